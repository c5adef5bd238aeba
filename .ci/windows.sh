#!/bin/bash
# Builds the zip for Windows, and tests under Wine what is in it. Needs build/, from ./bootstrap check.
set -euo pipefail
cd "$(dirname "$0")/.."
build=$PWD/build-windows
source tests/tools/cross/steps.sh
export WINEPREFIX=$build/wine WINEDEBUG=-all,err+virtual
export WINEDLLOVERRIDES='mscoree,mshtml,winemenubuilder.exe='

SCRIPTS=(tests/tools/cross/{agreement,windows_commands,windows_zip}.sh tests/tools/db-add/{commands,faults}.sh
    tests/tools/db/eve-db.sh tests/tools/morph/{batch,mistakes,where}.sh
    tests/tools/audiofile/{formats,lengths,tags}.sh)
declare -A LEFT_OUT=(
    [tests/store/test_faults]="it forks; db-add/faults.sh stands in"
    [tests/samples/test_styles]="the zip's styles are made on Linux"
    [tests/samples/test_voice]="the same"
)
export EVE_KILLS=40 EVE_POSIX_CASES="odd_paths_are_plain_files the_environment_names_the_file"

strict() (
    cd "$build" && x86_64-w64-mingw32-gcc-posix -std=c11 -I. -I"$top/src" -D_XOPEN_SOURCE=700 \
        -fsyntax-only -Wall -Wextra -Wconversion -Werror "$top"/src/base/windows/*.c
)

resampler() {
    top_srcdir=$top top_builddir=$top/build bash tests/tools/resampler/windows.sh "$EVE_ZIP/OpenUtau"
}

./bootstrap packages wine wine64 unzip procps
./bootstrap windows
rm -rf "$build/results" "$build/歌 голос"
unzip -q build/dist/eve-*-windows-x64.zip -d "$build/歌 голос"
EVE_ZIP=$(echo "$build/歌 голос"/*)
export EVE_ZIP
# Debian's Wine has no preloader, so a randomly placed heap can take an address that it needs.
wine=(wine)
! setarch -R true || wine=(setarch -R wine)
wrap_commands "$EVE_ZIP" .exe env LC_ALL=C.UTF-8 "${wine[@]}"

programs=()
for name in $(unit_tests); do
    if [[ -v LEFT_OUT[$name] ]]; then record SKIP "$name" "${LEFT_OUT[$name]}"; else programs+=("$name.exe"); fi
done
# -static spares libtool from compiling a wrapper for each.
cross_make "${programs[@]}" LDFLAGS=-static CPPFLAGS="-include tools/cross/windows_shim.h"
check strict-warnings strict

# One server for all the runs. It and its helpers must not hold a test's pipes.
mkdir -p "$WINEPREFIX"
trap 'wineserver -k' EXIT
{ wineserver -p && wineboot -i; } </dev/null &>"$build/wine.log"
echo "The scripts on signals, permissions and the user's folders run on Linux alone."
run_tests "${wine[*]}" "${SCRIPTS[@]}" "${programs[@]}"
check resampler resampler
