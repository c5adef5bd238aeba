# shellcheck shell=bash
# Sourced by every script test: the built commands on PATH, an empty scratch folder as the
# working directory, and no database of the user's within reach.
set -euo pipefail
: "${top_builddir:?run this through make check}" "${top_srcdir:?}"
export PATH="$top_builddir/tools:$PATH"
# Libtool's wrapper scripts take longer than most runs of the commands, so do here what they do.
if grep -qs "program='eve-db'" "$top_builddir/tools/eve-db"; then
    export PATH="$top_builddir/tools/.libs:$PATH"
    export LD_LIBRARY_PATH="$top_builddir/src/.libs${LD_LIBRARY_PATH:+:$LD_LIBRARY_PATH}"
fi
# EVE_COMMANDS names a folder of commands to test instead, such as wrappers that start Wine.
export PATH="${EVE_COMMANDS:+$EVE_COMMANDS:}$PATH"
scratch=$(mktemp -d)
trap 'chmod -R u+w "$scratch"; rm -rf "$scratch"' EXIT
cd "$scratch"
export HOME="$scratch" XDG_DATA_HOME="$scratch/data" XDG_CONFIG_HOME="$scratch/config"
unset EVE_DB
# Fontconfig, under cairo, keeps its configuration until the program ends.
export LSAN_OPTIONS="suppressions=$top_srcdir/tests/support/leaks.txt:print_suppressions=0"

fail() {
    echo "FAIL: $*" >&2
    exit 1
}

skip() {
    echo "SKIP: $*"
    exit 77
}

needs() {
    for program; do command -v "$program" >/dev/null || skip "$program is not installed"; done
}

# posix_only WHAT: false, aloud, if the commands are those for Windows.
posix_only() {
    [ -z "${EVE_ZIP:-}" ] || { echo "SKIP on Windows: $*" && false; }
}

needs_corpus() {
    [ -n "${EVE_CORPUS:-}" ] || skip "EVE_CORPUS is not set"
}

# refuses STATUS TEXT COMMAND...: the command exits with STATUS and its message holds TEXT.
refuses() {
    local wanted=$1 text=$2 status=0
    shift 2
    "$@" >"$scratch/.stdout" 2>"$scratch/.stderr" || status=$?
    [ "$status" = "$wanted" ] || fail "$* exited $status, not $wanted: $(cat "$scratch/.stderr")"
    grep -qF -- "$text" "$scratch/.stderr" || fail "$*: no '$text' in: $(cat "$scratch/.stderr")"
}

# within VALUE LOW HIGH WHAT
within() {
    LC_ALL=C awk -v x="$1" -v lo="$2" -v hi="$3" 'BEGIN { exit !(x != "" && x >= lo && x <= hi) }' ||
        fail "$4 is $1, not within $2 to $3"
}
