#!/bin/bash
# The plug-ins where `make check` cannot take them: in Ardour, on a screen, and under Wine. Needs
# build/, from ./bootstrap check, and for Wine build-windows/, from .ci/windows.sh.
set -euo pipefail
cd "$(dirname "$0")/.."
export top_srcdir=$PWD top_builddir=$PWD/build CONFIG_SHELL=/bin/sh MAKE=make
windows=$PWD/build-windows results=$PWD/build/hosts

# check NAME SCRIPT ARGUMENT...: the result is left as automake leaves it, for .ci/run to count.
check() {
    local status=0 result
    timeout 600 bash "tests/tools/plugin/$2" "${@:3}" &>"$results/$1.log" </dev/null || status=$?
    case $status in 0) result=PASS ;; 77) result=SKIP ;; *) result=FAIL ;; esac
    echo ":test-result: $result" >"$results/$1.trs"
    echo "$result: $1"
    [[ $result == PASS ]] || tail -n 30 "$results/$1.log"
}

build() {
    make -s -C "$1" -j"$(nproc)" LIBTOOLFLAGS=--silent "${@:2}"
}

in_ardour() {
    local case
    for case in samples own_style on_time; do
        check "ardour-$1-$case" hosts/ardour.sh "$1" "$case"
    done
}

./bootstrap packages dpf-source g++ libgl-dev libx11-dev libgl1-mesa-dri ardour python3 xvfb xdotool \
    imagemagick wine wine64
[[ -f build/tools/plugin/dpf/eve.clap ]] || rm -f build/Makefile # so that configure looks for DPF again
./bootstrap build
build build tests/tools/plugin/dpf/host
[[ ! -f $windows/Makefile ]] || build "$windows" tests/tools/plugin/dpf/host.exe
rm -rf "$results"
mkdir "$results"

{
    in_ardour lv2
    check ardour-lv2-live-on_time hosts/ardour.sh lv2 on_time quality=1
    check window-clap hosts/window.sh clap
    check window-vst3 hosts/window.sh vst3
} &
in_ardour vst3
grep -qs PASS build/tests/tools/plugin/dpf/formats.trs || check formats dpf/formats.sh
WINEPREFIX=$windows/wine check wine hosts/wine.sh "$windows"
wait

count() { cat "$results"/*.trs | grep -c "$1" || true; }
echo "hosts: $(count PASS) passed, $(count FAIL) failed, $(count SKIP) skipped"
(($(count FAIL) == 0))
