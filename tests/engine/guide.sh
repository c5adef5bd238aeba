#!/bin/bash
# The examples of the guide to embedding are built, and give what eve-morph gives.
. "$top_srcdir/tests/support/audio.sh"
[ -e "$top_builddir/src/.libs/libeve.so" ] || skip "there is no shared ELF library"
export LD_LIBRARY_PATH=$top_builddir/src/.libs${LD_LIBRARY_PATH:+:$LD_LIBRARY_PATH}

awk '/^```c$/ { on = 1; n++; next } /^```/ { on = 0 } on { print >("example" n ".c") }' \
    "$top_srcdir/docs/guides/embedding.md"
equal "$(echo example*.c)" "example1.c example2.c example3.c example4.c" "the examples"

# shellcheck disable=SC2086 # these are lists of words
build() {
    $CC $CFLAGS $LDFLAGS -std=c11 -Wall -Wextra -Wpedantic -Werror -I"$top_srcdir/src" -I. "$@" \
        -L"$top_builddir/src/.libs" -leve
}

# like_the_command INPUT OPTION...: got.raw is growled, and is what eve-morph makes of the input.
like_the_command() {
    sox -t f32 -r 44100 -c 1 got.raw got.wav
    eve-morph "${@:2}" "$1" wanted.wav
    equal "$(shape got.wav)" "$(shape wanted.wav)" "the shape"
    within "$(change_db got.wav "$1")" -55 -20 "the change with ${*:2}"
    within "$(change_db got.wav wanted.wav)" -999 -100 "the distance from eve-morph ${*:2}"
}

tone tone.wav 4
sox tone.wav -e float -b 32 in.wav gain -12 # clear of the ceiling, which eve-morph lifts for floats
sox in.wav -t f32 in.raw

build example1.c -o whole
./whole <in.raw >got.raw
like_the_command in.wav

build "$top_srcdir/tests/engine/guide_host.c" example[234].c -o host
./host regions <in.raw >got.raw
like_the_command in.wav --at 1-2 --at '2.5-3.5=scream 80%'
./host blocks <in.raw >got.raw
like_the_command in.wav --live
./host notes <in.raw >got.raw
echo 0,220 >f0.csv
like_the_command in.wav --f0 f0.csv
