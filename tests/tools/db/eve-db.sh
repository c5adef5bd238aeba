# shellcheck shell=bash
# The commands of eve-db, on a copy of the fixture.
# shellcheck source=tests/support/cli.sh
. "$top_srcdir/tests/support/cli.sh"
needs jq sqlite3
cat "$top_srcdir/tests/store/format-1.db" >good.db
cp good.db a.db
export EVE_DB=a.db

# gives WANTED FILTER ARGUMENT...: eve-db's JSON, put through jq.
gives() {
    local wanted=$1 filter=$2 got
    shift 2
    got=$(eve-db --json "$@" | jq -c "$filter")
    [ "$got" = "$wanted" ] || fail "eve-db $*: $got, not $wanted"
}

# prints PATTERN ARGUMENT...
prints() {
    local pattern=$1
    shift
    eve-db "$@" >printed
    grep -qE -- "$pattern" printed || fail "eve-db $*: no '$pattern' in: $(cat printed)"
}

# Listing and showing.
gives '[["pitchless","growl",null],["pitched","growl",180.506922],["note","tröte",252.095138]]' \
    'map([.name, .style, .f0_hz])' list
gives '[4,0.75,-0.741244435]' '.[0] | [.order, .instrument.dynamics, .roughness_db[3]]' show note
gives '[null,null]' 'map(.instrument)' list --style growl
prints '^growl +pitched +180.5 Hz +3 +0.50 s$' list
prints 'order 3, at 62.4 Hz' show pitched
prints '^ok: 3 exemplars$' check
refuses 1 "no exemplar 'purr'" eve-db show purr
refuses 1 "use --style" eve-db show growl
refuses 1 "no style 'purr'" eve-db check --style purr
refuses 1 "absent.db: no such database" eve-db list --db absent.db
refuses 2 "name a command" eve-db
refuses 2 "eve-db-add" eve-db add x.wav
refuses 2 "remove needs" eve-db remove
refuses 2 "export only" eve-db list --replace

# Exporting, and adding again: the same audio, loop and pitch track come back.
gives '[null,"out/pitched.f0.csv"]' 'map(.f0) | sort' export --style growl --out-dir out
[ "$(head -n 2 out/pitched.f0.csv)" = $'time,f0_hz\n0.000000,176.7089' ] || fail "the pitch table"
eve-db-add --db again.db --f0 out/pitched.f0.csv out/pitched.wav >/dev/null
eve-db export --db again.db >/dev/null
cmp pitched.wav out/pitched.wav
within "$(sed -n 's/^0.240000,//p' pitched.f0.csv)" 180.9 181.1 "the pitch added again"

# Exporting overwrites only when told to, and never through a link.
echo corrected >out/pitched.f0.csv
refuses 1 "--replace" eve-db export --out-dir out
[[ ! -e out/note.wav && $(cat out/pitched.f0.csv) = corrected ]] || fail "a refused export wrote"
eve-db export --out-dir out --replace >/dev/null
grep -q '^time' out/pitched.f0.csv || fail "--replace did not overwrite"
ln -sf ../elsewhere out/note.wav
if posix_only "a link, which Wine hides"; then
    refuses 1 "not a plain file" eve-db export --out-dir out --replace note
fi

# Odd names stay text, and inside the folder.
sqlite3 a.db "UPDATE exemplar SET name = CASE id WHEN 1 THEN '../../up' WHEN 2 THEN '-'
    ELSE CAST(x'2f61222728311b5b324aff' AS TEXT) END"
gives '["-","../../up",true]' '[.[0].name, .[1].name, .[2].name == "/a\"\u0027(1\u001b[2J\ufffd"]' list
prints '\(1\?\[2J\? ' list
mkdir -p deep/er
gives "[\"_._.._up.wav\",\"_.wav\",\"_a_'(1_[2J_.wav\"]" 'map(.audio[13:]) | sort' \
    export --out-dir deep/er/down
[ "$(find deep -type f | grep -c '^deep/er/down/[^/]*$')" = 5 ] || fail "files: $(find deep)"
sqlite3 a.db "UPDATE exemplar SET name = '.' WHERE id = 1"
refuses 1 "two exemplars" eve-db export --out-dir clash

# Removing is all or nothing, and leaves no trace of the recording.
cp good.db a.db
refuses 1 "nothing was removed" eve-db remove pitched purr
cmp a.db good.db
gives '["pitchless","pitched"]' 'map(.name)' remove --style growl
gives '["note"]' 'map(.name)' list
if grep -qa simulator a.db; then fail "a removed exemplar is still in the file"; fi
prints '^removed note$' remove note
gives '[]' . list

# Damage is reported, the rest can be rescued, and the file is left alone.
cp good.db a.db
sqlite3 a.db "UPDATE layer SET loop_end = 9999 WHERE exemplar_id = 2"
cp a.db before.db
refuses 1 "a.db: exemplar 'pitchless' is damaged (bad loop points)" eve-db check --json
[ "$(jq -c 'map(.problem != null)' .stdout)" = '[false,false,true]' ] || fail "$(cat .stdout)"
refuses 1 "pitchless" eve-db export --out-dir rescued
[ -s rescued/pitched.wav ] || fail "a sound exemplar was not exported"
cmp a.db before.db
sqlite3 a.db "UPDATE exemplar SET rate_hz = 0 WHERE id = 2"
refuses 1 "eve-db remove" eve-db list
eve-db remove pitchless >/dev/null
prints '^ok: 2 exemplars$' check
head -c 50000 good.db >cut.db
refuses 1 "cut.db: the database is damaged" eve-db check --db cut.db
refuses 1 "not an eve database" eve-db remove --db pitched.wav x
cmp pitched.wav out/pitched.wav
