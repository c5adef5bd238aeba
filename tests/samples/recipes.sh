#!/bin/bash
# Recipes as users write them, and the way from a recipe to a style.
# shellcheck source=tests/support/cli.sh
. "$top_srcdir/tests/support/cli.sh"
simulate=$top_builddir/samples/simulate

printf 'seconds 0.5\nvocal.rate 200 300  # two notes\n\nturbulence 0.2\n' >plain.txt
[ "$("$simulate" plain.txt a)" = $'200 0.5 a-200.wav\n300 0.5 a-300.wav' ] || fail "wrong list of recordings"
within "$(wc -c <a-200.wav)" 24000 24200 "the size of half a second of 16-bit audio"

printf '\xef\xbb\xbfseconds\t0.5\r\nturbulence 0.2 0.2\r\nvocal.rate 200 300' >windows.txt
"$simulate" windows.txt b >/dev/null
cmp a-300.wav b-300.wav || fail "a byte-order mark, tabs or CRLF changed the sound"
"$simulate" --seed 2 plain.txt c >/dev/null
! cmp -s a-300.wav c-300.wav || fail "the seed changed nothing"

bad() {
    printf '%b\n' "$2" >bad.txt
    refuses 1 "$1" "$simulate" bad.txt bad
}
bad "bad.txt, line 2: there is no setting 'vocal.pitch'" 'seconds 1\nvocal.pitch 200'
bad "from 40 to 1000, not '5000'" 'vocal.rate 5000'
bad "not '0,5'" 'seconds 0,5'
bad "not 'nan'" 'lungs nan'
bad "lungs needs a value" 'lungs'
bad "give 1, or 2" 'vocal.rate 100 200\nlungs 1 1 1'
bad "more than 32 values" "vocal.rate $(seq -s ' ' 100 140)"
bad "too long" "#$(printf '%2000s' '')"
bad "pitchless takes no value" 'pitchless 0'
bad "set takes KEY=VALUE" 'set'
bad "set takes KEY=VALUE" 'set effort 1'
bad "more than 16 rows of set" "$(printf 'set depth=%s\n' {1..17})"
bad "two columns have a vocal.rate of 220" 'seconds 0.1 0.2'
refuses 1 "missing.txt" "$simulate" missing.txt out
refuses 2 "give a recipe" "$simulate"

cat "$top_srcdir/samples/recipes/throat.txt" >"my drone.txt"
# shellcheck disable=SC2016 # the dollar must stay text
printf 'seconds 0.6\nset formant=-2 # longer\r\nset summary=Low, "dark" $HOME \r\n' >>"my drone.txt"
(cd "$top_builddir" && sh "$top_srcdir/samples/add-style.sh" "$scratch/own.db" "$scratch/my drone.txt") >added
[ "$(grep -c "to the style 'my drone'" added)" = 7 ] || fail "not every recording was added: $(cat added)"
eve-db show --db own.db --style "my drone" >shown
grep -q 'formant=-2' shown || fail "the setting was lost: $(cat shown)"
grep -q 'Low, "dark" [$]HOME$' shown || fail "the summary was changed: $(cat shown)"
