# shellcheck shell=bash
# eve-db-add itself under kills, a limit on file size and rivals. test_faults.c aims the same at
# single writes.
# shellcheck source=tests/support/cli.sh
. "$top_srcdir/tests/support/cli.sh"
needs sqlite3 timeout
export EVE_DB=a.db
eve-db export --db "$top_srcdir/tests/store/format-1.db" pitched >/dev/null
cp pitched.wav twin.wav
# Two exemplars in one call, replacing the last two.
add=(eve-db-add --replace --f0 181 pitched.wav twin.wav --style)

now_us() {
    echo "${EPOCHREALTIME//[^0-9]/}"
}

# The kills close in on the end of a run, where it writes: later after each that came too early,
# and earlier after each that came too late.
start=$(now_us)
"${add[@]}" round0 >/dev/null
aim_us=$(($(now_us) - start))
RANDOM=9
stored=round0
for round in $(seq "${EVE_KILLS:-100}"); do
    delay_us=$((aim_us * (80 + RANDOM % 41) / 100))
    printf -v delay '%d.%06d' $((delay_us / 1000000)) $((delay_us % 1000000))
    status=0
    timeout --foreground -s KILL "$delay" "${add[@]}" "round$round" >/dev/null || status=$?
    eve-db check >/dev/null || fail "round $round left damage"
    styles=$(sqlite3 a.db "SELECT group_concat(style) FROM exemplar")
    if [ "$styles" = "round$round,round$round" ]; then
        stored=round$round aim_us=$((aim_us * 90 / 100 + 100))
    elif [[ $styles = "$stored,$stored" && $status != 0 ]]; then
        aim_us=$((aim_us * 105 / 100))
    else
        fail "round $round exited $status and left: $styles"
    fi
done

cp a.db before.db
for kilobytes in 1 $(($(wc -c <a.db) / 1024 + 4)); do
    posix_only "a limit on file size" || break
    (
        ulimit -f "$kilobytes"
        refuses 1 "a.db" eve-db-add --f0 none --name more pitched.wav
    )
    eve-db check >/dev/null
    cmp a.db before.db
done

rivals=()
for n in {1..8}; do
    eve-db-add --f0 181 --name "rival$n" pitched.wav >/dev/null &
    rivals+=($!)
    eve-db check >/dev/null &
    rivals+=($!)
done
for rival in "${rivals[@]}"; do wait "$rival" || fail "a writer or reader failed"; done
[ "$(eve-db check)" = "ok: 10 exemplars" ] || fail "additions were lost: $(eve-db list)"
