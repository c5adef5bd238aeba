#!/bin/bash
# eve-analyze --resynth, and what it says of a voice out of range.
. "$top_srcdir/tests/support/cli.sh"
needs sox jq

measured() { eve-analyze --json --f0 210 "$1" | jq ".[0].stretch.$2"; }
minus() { LC_ALL=C awk -v a="$1" -v b="$2" 'BEGIN { print a - b }'; }

sox -R -n -r 22050 -b 16 -c 2 rough.wav synth 1.5 sawtooth 210 synth sine amod 70 30 vol 0.3 lowpass 4000
[ -z "$(eve-analyze --resynth same.wav rough.wav)" ] || fail "--resynth printed a report"
eve-analyze --resynth smooth.wav --roughness 0 rough.wav
[ "$(soxi -V1 -s same.wav) $(soxi -V1 -r same.wav)" = "33075 22050" ] || fail "the length or rate changed"
[ "$(measured same.wav order)" = 3 ] || fail "the order is $(measured same.wav order)"
before=$(measured rough.wav 'roughness_db[0]')
within "$(minus "$(measured same.wav 'roughness_db[0]')" "$before")" -2.5 2.5 "the change of roughness"
within "$(minus "$(measured smooth.wav 'roughness_db[0]')" "$before")" -300 -12 "the smoothing"
eve-analyze --resynth - --start 0.5 --end 1 rough.wav >part.wav
[ "$(soxi -V1 -s part.wav)" = 11025 ] || fail "--start and --end gave $(soxi -V1 -s part.wav) frames"

cp rough.wav kept.wav
refuses 2 "would overwrite the recording" eve-analyze --resynth ./rough.wav rough.wav
cmp rough.wav kept.wav
if script -qec true /dev/null </dev/null >/dev/null 2>&1; then
    ! echo n | script -qec 'eve-analyze --resynth rough.wav same.wav' /dev/null >screen || fail "no was yes"
    grep -q 'rough.wav exists; replace it' screen && cmp rough.wav kept.wav || fail "$(cat screen)"
fi
refuses 2 "goes with --resynth" eve-analyze --roughness 0.5 rough.wav
refuses 2 "--roughness" eve-analyze --resynth out.wav --roughness 2 rough.wav
refuses 2 "only WAV" eve-analyze --resynth out.mp3 rough.wav
refuses 2 "one recording" eve-analyze --resynth out.wav rough.wav kept.wav
refuses 1 "no pitch" eve-analyze --resynth out.wav --roughness 0 --f0 none rough.wav
[ ! -e out.wav ] || fail "a refusal left a file"

sox -R -n -r 44100 -b 16 whistle.wav synth 1 sine 1568 vol 0.3
refuses 0 "above 1400 Hz" eve-analyze --pitch whistle.csv whistle.wav
