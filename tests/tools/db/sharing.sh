# shellcheck shell=bash
# eve-db set, copy, rename and the export of a style, on copies of the fixtures.
# shellcheck source=tests/support/cli.sh
. "$top_srcdir/tests/support/cli.sh"
needs jq sqlite3
cat "$top_srcdir/tests/store/format-1.db" >old.db
cat "$top_srcdir/tests/store/format-2.db" >friend.db

# holds WANTED FILTER ARGUMENT...: the JSON of eve-db list, put through jq.
holds() {
    local wanted=$1 filter=$2 got
    shift 2
    got=$(eve-db list --json "$@" | jq -c "$filter")
    [ "$got" = "$wanted" ] || fail "eve-db list $*: $got, not $wanted"
}

# leaves FILE STATUS TEXT COMMAND...: the command is refused, and the file is as it was.
leaves() {
    cp "$1" before.db
    refuses "${@:2}"
    cmp "$1" before.db
}

same_style() {
    eve-db export --replace --db "$1" --style growl one.evestyle >/dev/null
    eve-db export --replace --db "$2" --style growl two.evestyle >/dev/null
    cmp one.evestyle two.evestyle
}

# Setting is all or nothing, and so is the migration of a format 1 file.
holds '["",{}]' '.[0] | [.summary, .settings]' --db old.db
setting=(eve-db set --db old.db --style growl)
leaves old.db 2 "no parameter 'efort'" "${setting[@]}" efort=1
leaves old.db 2 "no parameter 'efort'" "${setting[@]}" efort=
leaves old.db 2 "effort" "${setting[@]}" formant=1 effort=99
leaves old.db 2 "KEY=VALUE" "${setting[@]}" effort
leaves old.db 1 "one line" "${setting[@]}" effort=1 summary=$'a\nb'
leaves old.db 1 "no style 'purr'" eve-db set --db old.db --style purr effort=1
refuses 2 "set needs --style" eve-db set effort=1
refuses 1 "no such database" eve-db set --db absent.db --style growl effort=1
"${setting[@]}" tilt=1 effort=0.1 formant=-1.5 'summary=Für Bässe, "tief"' >/dev/null
"${setting[@]}" tilt= >/dev/null
same_style old.db friend.db
eve-db show --db old.db pitched >printed
grep -qx '  settings   effort=0.1 formant=-1.5' printed || fail "show printed: $(cat printed)"
sqlite3 old.db "INSERT INTO setting VALUES ('growl', 'newer', 1)"
"${setting[@]}" newer= >/dev/null
sqlite3 old.db "INSERT INTO setting VALUES ('tröte', 'tilt', 'damaged')"
refuses 1 "summary=" eve-db list --db old.db
eve-db set --db old.db --style tröte summary= >/dev/null
same_style old.db friend.db

# A copy is whole, and goes to the user's own database unless told otherwise.
own=$XDG_DATA_HOME/eve/exemplars.db
eve-db copy --db friend.db >/dev/null 2>&1
cmp <(eve-db list --json --db "$own") <(eve-db list --json --db friend.db)
same_style "$own" friend.db
recordings="SELECT name, hex(audio), hex(f0_track) FROM recording, exemplar ON id = exemplar_id"
cmp <(sqlite3 "$own" "$recordings ORDER BY 1") <(sqlite3 friend.db "$recordings ORDER BY 1")
rm "$own"
eve-db copy --db friend.db --to part.db pitched >/dev/null
holds '[["pitched",0.1]]' 'map([.name, .settings.effort])' --db part.db
leaves part.db 1 "--replace" eve-db copy --db friend.db --to part.db
leaves part.db 1 "already" eve-db copy --db part.db --to ./part.db --replace
refuses 2 "copy needs" eve-db copy
refuses 2 "copy only" eve-db list --to part.db

# A style that is there keeps its own settings, unless it is to be replaced.
eve-db set --db part.db --style growl effort=1 formant= tilt=1 >/dev/null
refuses 0 "keeps its effort=1" eve-db copy --db friend.db --to part.db pitchless
holds '{"effort":1,"formant":-1.5,"tilt":1}' '.[0].settings' --db part.db
eve-db copy --db friend.db --to part.db --replace --style growl >/dev/null
same_style part.db friend.db

# Renaming changes the name alone.
cp friend.db a.db
export EVE_DB=a.db
leaves a.db 1 "already" eve-db rename pitched note
leaves a.db 1 "already" eve-db rename --style growl tröte
leaves a.db 1 "cannot be empty" eve-db rename --style growl ''
leaves a.db 1 "use --style" eve-db rename growl rasp
refuses 2 "OLD NEW" eve-db rename pitched
eve-db set --style tröte summary=Brass >/dev/null
eve-db rename note "it's" >/dev/null
holds "[[\"it's\",\"Brass\"]]" 'map([.name, .summary])' --style tröte
eve-db rename --style growl rasp >/dev/null
holds "$(eve-db list --json --db friend.db --style growl | jq -c 'map(.style = "rasp")')" . \
    --style rasp
[ "$(sqlite3 a.db "SELECT DISTINCT style FROM setting")" = rasp ] || fail "settings were left behind"

# A style file is not overwritten unasked, nor taken for a database.
leaves one.evestyle 1 "--replace" eve-db export --style rasp one.evestyle
refuses 2 "FILE.evestyle" eve-db export --style rasp a.db
refuses 1 "holds no recordings" eve-db copy --db one.evestyle

# No command hands a database's text to the terminal.
sqlite3 a.db "UPDATE exemplar SET name = name || char(27, 155), credit = char(7),
    style = char(27) || 'c'"
{
    eve-db show
    eve-db check
    eve-db set --style $'\ec' effort=1
    eve-db copy --to odd.db
    eve-db export --out-dir odd
    eve-db rename --style $'\ec' $'\ed'
    eve-db remove --style $'\ed'
} >printed 2>&1
if LC_ALL=C grep -q $'[\a\e\x9b]' printed; then fail "control codes in: $(cat -v printed)"; fi
