# shellcheck shell=bash
# The commands of another system, in $EVE_COMMANDS, against this one's: sound and databases.
# shellcheck source=tests/support/audio.sh
. "$top_srcdir/tests/support/audio.sh"
native() { PATH=${PATH#"${EVE_COMMANDS:?}":} "$@"; }
sox "$top_builddir/samples/phrase.wav" -e float -b 32 in.wav trim 0 "${EVE_SECONDS:-5}"

# agree WHAT A B: B is within -60 dB of A, and A is not the input.
agree() {
    local db
    db=$(awk -v a="$(change_db "$2" "$3")" -v b="$(level_db "$2")" 'BEGIN { print a - b }')
    echo "$1: $db dB"
    within "$db" -2000 -60 "the difference in $1"
    within "$(change_db in.wav "$2")" -70 0 "the change by $1"
}

for model in $(native eve-morph --list-models | awk '/^[a-z][a-z-]*( \(|$)/ { print $1 }'); do
    native eve-morph --model "$model" in.wav here.wav 2>/dev/null ||
        native eve-morph --model "$model" --style "${style:=trumpet}" in.wav here.wav
    eve-morph --model "$model" ${style:+--style "$style"} in.wav there.wav
    agree "$model" here.wav there.wav
    unset style
done
[ -f there.wav ] || fail "no model was listed"

eve-morph in.wav growl.wav
sox growl.wav sample.wav trim 0.3 1
eve-db-add --db there.db --style mine sample.wav >/dev/null
native eve-db-add --db here.db --style mine sample.wav >/dev/null
for db in here.db there.db; do
    eve-db check --db $db && native eve-db check --db $db
    native eve-morph --db $db --style mine in.wav here.wav
    eve-morph --db $db --style mine in.wav there.wav
    agree $db here.wav there.wav
done
