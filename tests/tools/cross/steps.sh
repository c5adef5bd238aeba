# shellcheck shell=bash
# Sourced by the steps of CI for other systems, from the top folder. $build is the step's own folder.
# Results are left there as automake leaves them, for .ci/run to count.
top=$PWD
jobs=$(nproc)
export CONFIG_SHELL=/bin/sh LC_ALL=C.UTF-8
unset EVE_CORPUS # to save time

# record RESULT NAME [WHY]
record() {
    mkdir -p "$build/results"
    echo ":test-result: $1" >"$build/results/${2//\//-}.trs"
    echo "$1: $2${3:+ ($3)}"
    [[ $1 != FAIL ]]
}

# check NAME COMMAND...
check() {
    if "${@:2}"; then record PASS "$1"; else record FAIL "$1"; fi
}

cross_make() {
    make -s -C "$build" -j"$jobs" LIBTOOLFLAGS=--silent VERBOSE=1 \
        PREBUILT_DB="$top/build/samples/exemplars.db" noinst_DATA= "$@"
}

# unit_tests: their names, with no ending.
unit_tests() {
    make -s -C "$build" print-unit-tests | tail -n 1 | tr ' ' '\n' | sed 's/\.exe$//'
}

# wrap_commands FOLDER ENDING RUNNER...: make $build/commands, whose scripts run those in FOLDER.
wrap_commands() {
    local name
    mkdir -p "$build/commands"
    for name in eve-{morph,db,db-add,analyze,resampler}; do
        printf '#!/bin/bash\nexec %s"$@"\n' "$(printf '%q ' "${@:3}" "$1/$name$2")" >"$build/commands/$name"
        chmod +x "$build/commands/$name"
    done
}

# run_tests RUNNER TEST...: scripts get the wrapped commands, and the native build's samples.
run_tests() {
    EVE_COMMANDS=$build/commands cross_make check-TESTS check_PROGRAMS= check_LTLIBRARIES= \
        LOG_COMPILER="$1" TESTS="${*:2}" TESTS_ENVIRONMENT="top_builddir='$top/build'"
}
