#!/bin/bash
# The installed bundle, in the tools that come with LV2 and lilv.
. "$top_srcdir/tests/support/cli.sh"
[ -f "$top_builddir/tools/plugin/lv2/eve.lv2/eve.so" ] || skip "the plug-in is not built"
needs lv2_validate sord_validate lv2apply lv2info nm sox

env -u MAKEFLAGS "$MAKE" -s -C "$top_builddir" install-bundleDATA lv2dir="$scratch/lv2" >install.log 2>&1 ||
    fail "make install: $(cat install.log)"
export LV2_PATH=$scratch/lv2 EVE_DB=$top_builddir/samples/exemplars.db

lv2_validate lv2/eve.lv2/*.ttl >report 2>&1 && grep -q 'Found 0 errors' report || fail "$(cat report)"
[ "$(nm -D --defined-only lv2/eve.lv2/eve.so | awk '$3 !~ /^_/ { print $3 }')" = lv2_descriptor ] ||
    fail "the plug-in exports more than lv2_descriptor"
lv2info urn:eve:mono | grep -c 'Has latency: *yes' >/dev/null || fail "hosts see no latency"
case $CFLAGS in *-fsanitize*) exit 0 ;; esac # lv2apply cannot load an instrumented plug-in

# lv2apply offers no features, runs one frame at a time and leaves the latency in. The input starts
# off zero, so the silence before it in the output is that latency.
for channels in 1 2; do
    [ $channels = 1 ] && uri=urn:eve:mono || uri=urn:eve:stereo
    sox "$top_builddir/samples/phrase.wav" -e float -b 32 -c $channels in.wav trim 0 2 dcshift 0.01 pad 0 1
    lv2apply -i in.wav -o dry.wav -c amount 0 $uri
    latency=$(sox -V1 dry.wav -t f32 - remix 1 | od -An -v -tx4 -w4 | awk '$1 != "00000000" && !n { n = NR } END { print n - 1 }')
    lv2apply -i in.wav -o late.wav $uri
    sox -V1 late.wav plugin.wav trim "${latency}s" 2
    eve-morph in.wav whole.wav
    sox -V1 whole.wav wanted.wav trim 0 2
    cmp plugin.wav wanted.wav || fail "$uri in lv2apply differs from eve-morph"
    ! cmp -s dry.wav late.wav || fail "$uri leaves the voice as it is"
done
