#!/bin/bash
# The installed library: its symbols, its header, and the README's example built through pkg-config.
. "$top_srcdir/tests/support/cli.sh"
needs pkg-config nm sox

env -u MAKEFLAGS "$MAKE" -s -C "$top_builddir" install-libLTLIBRARIES install-includeHEADERS \
    install-pkgconfigDATA install-pkgdataDATA DESTDIR="$scratch/root" >install.log 2>&1 ||
    fail "make install: $(cat install.log)"
library=$(find root -name libeve.so)
libdir=$scratch/$(dirname "$library")

# A name that leaves this list breaks programs built against an earlier release.
nm -D --defined-only "$library" | awk '$3 !~ /^_/ { print $3 }' | LC_ALL=C sort >exported
diff "$top_srcdir/tests/project/symbols.txt" exported || fail "the exported symbols have changed"
while read -r name; do
    grep -qw "$name" "$top_srcdir/man/eve.3" || fail "eve(3) does not describe $name"
done <exported

awk '/^```c$/ { on = 1; next } /^```/ { on = 0 } on' "$top_srcdir/README.md" >example.c
flags=$(PKG_CONFIG_PATH=$(dirname "$(find "$scratch/root" -name eve.pc)") \
    PKG_CONFIG_SYSROOT_DIR="$scratch/root" PKG_CONFIG_ALLOW_SYSTEM_CFLAGS=1 \
    PKG_CONFIG_ALLOW_SYSTEM_LIBS=1 pkg-config --cflags --libs eve)
# shellcheck disable=SC2086 # these are lists of words
$CC $CFLAGS $LDFLAGS -std=c11 -Wall -Wextra -Wpedantic -Werror example.c $flags -o example

# The example filters raw floats.
raw=(-t f32 -r 44100 -c 1)
sox "$top_builddir/samples/phrase.wav" -t f32 phrase.raw trim 0 4.2 vol 0.3
EVE_DB=$(find "$scratch/root" -name exemplars.db) LD_LIBRARY_PATH=$libdir ./example <phrase.raw >out.raw
sox "${raw[@]}" phrase.raw phrase.wav
eve-morph --db "$top_builddir/samples/exemplars.db" phrase.wav wanted.wav
sox -V1 wanted.wav -t f32 wanted.raw
rms_db() { sox -V1 "$@" -n stats 2>&1 | awk '/^RMS lev/ { print $4 == "-inf" ? -999 : $4 }'; }
[ "$(wc -c <out.raw)" = "$(wc -c <phrase.raw)" ] || fail "the example changed the length"
within "$(rms_db -m -v 1 "${raw[@]}" out.raw -v -1 "${raw[@]}" wanted.raw)" -999 -100 "its distance from eve-morph"
within "$(rms_db -m -v 1 "${raw[@]}" out.raw -v -1 "${raw[@]}" phrase.raw)" -55 0 "its change to the voice"
