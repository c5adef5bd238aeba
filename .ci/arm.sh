#!/bin/bash
# Builds for 64-bit ARM Linux, and runs the tests of the signal processing in an emulator. Needs
# build/, from ./bootstrap check.
set -euo pipefail
cd "$(dirname "$0")/.."
build=$PWD/build-arm
source tests/tools/cross/steps.sh

uses_neon() {
    aarch64-linux-gnu-objdump -d "$build"/src/dsp/.libs/vector*.o | grep -E 'fm(ul|la).*\.4s' >/dev/null
}

./bootstrap packages gcc-aarch64-linux-gnu libc6-dev-arm64-cross qemu-user
mkdir -p "$build"
[[ -f $build/Makefile ]] || (cd "$build" && ../tools/cross/configure arm --enable-assertions)
libraries=$(tools/cross/libraries arm)/usr/lib/aarch64-linux-gnu
qemu=(qemu-aarch64 -L /usr/aarch64-linux-gnu -E "LD_LIBRARY_PATH=$build/src/.libs:$libraries")
mapfile -t programs < <(unit_tests | grep -E '^tests/(dsp|voice)/')

cross_make
cross_make "${programs[@]}"
check neon uses_neon
wrap_commands "$build/tools/.libs" "" "${qemu[@]}"
echo "The other tests are not run here, since the emulator is slow."
EVE_SECONDS=1.5 run_tests "${qemu[*]}" tests/tools/cross/agreement.sh "${programs[@]}"
