# shellcheck shell=bash
# A user's styles over the installed ones, in an install that has been moved.
# shellcheck source=tests/support/cli.sh
. "$top_srcdir/tests/support/cli.sh"
needs jq
[ -e "$top_builddir/src/.libs/libeve.so" ] || skip "this build has no libeve.so to move"
mkdir moved
cp -P "$top_builddir"/src/.libs/libeve.so* moved
cat "$top_srcdir/tests/store/format-2.db" >moved/exemplars.db
export LD_LIBRARY_PATH=$PWD/moved

growl_is() {
    local got
    got=$(eve-db list --json --style growl | jq -c '[map(.name), .[0].installed, .[0].settings]')
    [ "$got" = "$1" ] || fail "the style is $got, not $1"
}
installed='[["pitchless","pitched"],true,{"effort":0.1,"formant":-1.5}]'
growl_is "$installed"
refuses 1 "eve-db copy" eve-db rename --style growl rasp

# Adding under an installed style's name hides it, with one warning.
eve-db export pitched >/dev/null
add() { eve-db-add --f0 180 "$@" pitched.wav 2>&1; }
said=$(add --name first --style growl)
[[ $said == *"'growl' now hides the installed one"* ]] || fail "no warning in: $said"
said=$(add --name second --style growl && add --name third --style mine)
[[ $said != *hides* ]] || fail "a warning, though nothing more was hidden: $said"
growl_is '[["first","second"],false,{}]'
eve-db remove --style growl >/dev/null
growl_is "$installed"

# A setting goes to a copy of the style, which keeps the others.
rm -r "$XDG_DATA_HOME"
refuses 0 "copied to your database" eve-db set --style growl effort=1
growl_is '[["pitchless","pitched"],false,{"effort":1,"formant":-1.5}]'
eve-db rename --style growl pushed >/dev/null
growl_is "$installed"
refuses 1 "eve-db rename" eve-db set --style growl effort=2
eve-db remove --style pushed >/dev/null

refuses 0 "hides the installed one" eve-db copy --style growl
growl_is "${installed/true/false}"
cmp moved/exemplars.db "$top_srcdir/tests/store/format-2.db"
