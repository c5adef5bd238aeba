#!/bin/bash
# eve-db-add and eve-analyze, as a user runs them.
. "$top_srcdir/tests/support/cli.sh"
needs sox
export EVE_DB=$scratch/mine.db LC_ALL=C

# growl FILE SECONDS HZ MACRO_HZ
growl() {
    sox -R -n -r 22050 -b 16 "$1" synth "$2" sawtooth "$3" tremolo "$4" 80 vol 0.4 lowpass 3000
}

# field LABEL N FILE: the Nth word of each line with this label.
field() {
    awk -v label="$1" -v n="$2" '$1 == label { print $n }' "$3"
}

has() {
    grep -qF -- "$1" "$2" || fail "no '$1' in: $(cat "$2")"
}

growl low.wav 1 210 70
growl high.wav 1 315 63
sox low.wav "my growl.wav" pad 0.5 0.5
sox -R -n -r 22050 -b 16 clean.wav synth 1 sawtooth 220 vol 0.4 lowpass 3000
sox -R -n -r 22050 -b 16 noise.wav synth 1 pinknoise vol 0.4
sox -R -n -r 22050 -b 16 silence.wav trim 0 1

# With no options: silence is trimmed, and pitch and order are found and stored.
eve-db-add "my growl.wav" >said
within "$(field stretch 2 said)" 0.45 0.6 "the start"
within "$(field stretch 4 said)" 1.4 1.55 "the end"
within "$(field pitch 2 said)" 209 211 "the pitch"
has "order 3, at 70.0 Hz" said
eve-db show "my growl" >shown
for label in pitch pattern roughness jitter shimmer; do
    has "$(grep "^  $label" said)" shown
done
eve-morph --style "my growl" clean.wav morphed.wav
eve-analyze morphed.wav >said
within "$(field pitch 2 said)" 219 221 "the pitch of the morph"
has "order 3" said

eve-db-add noise.wav clean.wav >said
[ "$(field pitch 2 said | xargs)" = "none 220.0" ] || fail "noise and a clean note: $(cat said)"
[ "$(grep -c "hardly rough" said)" = 1 ] || fail "only one is hardly rough: $(cat said)"

# The named alternative is what its flag picks.
sox -R -n -r 22050 -b 16 upper.wav synth 1 sawtooth 260 vol 0.3
sox -R -n -r 22050 -b 16 lower.wav synth 1 sawtooth 130 vol 0.3
sox -m -v 0.15 upper.wav -v 0.6 lower.wav doubled.wav lowpass 3000
eve-db-add doubled.wav >said
other=$(sed -n 's/.*; --f0 \([0-9]*\) picks that.*/\1/p' said)
within "$(($(field pitch 2 said | cut -d. -f1) + ${other:-0}))" 388 391 "the sum of both readings"
eve-db-add --replace --f0 "$other" doubled.wav >said
within "$(field pitch 2 said)" $((other - 2)) $((other + 2)) "the other pitch"

sox low.wav high.wav two.wav
eve-db-add --split --style rasp two.wav >said
has "Added 'two-2' to the style 'rasp'" said
[ "$(field pitch 2 said | xargs printf '%.0f ')" = "210 315 " ] || fail "the split: $(cat said)"

# An export comes back with its own loop, and with the pitch as corrected.
eve-db-add --name looped --loop 0.3:0.7 --start 0 --end 1 --f0 200 low.wav >said
has "0.300 to 0.700 s" said
eve-db export looped >/dev/null
awk -F, 'NR > 1 { $2 /= 3 } 1' OFS=, looped.f0.csv >corrected.csv
eve-db-add --replace --f0 corrected.csv looped.wav >said
has "0.000 to 1.000 s of" said
has "0.300 to 0.700 s, the file's own" said
within "$(field pitch 2 said)" 69.9 70.1 "the corrected pitch"
eve-db-add --replace --loop 0.2:0.8 looped.wav >said
grep -q "0.200 to 0.800 s$" said || fail "--loop should beat the file's own: $(cat said)"

# A refusal gives its reason, and stores nothing of the call.
cp "$EVE_DB" before.db
sox low.wav short.wav trim 0 0.1
refuses 1 "silence.wav: there is only silence" eve-db-add low.wav silence.wav
refuses 1 "too short" eve-db-add short.wav
refuses 1 "--replace" eve-db-add low.wav clean.wav
refuses 1 "missing.csv" eve-db-add --f0 missing.csv low.wav
refuses 1 "past the end" eve-db-add --start 1:00 low.wav
refuses 2 "--end must come after" eve-db-add --start 2 --end 1 low.wav
refuses 2 "--f0" eve-db-add --f0 5000 low.wav
refuses 2 "--split" eve-db-add --split --loop 0:1 low.wav
refuses 2 "need --instrument" eve-db-add --attack 1 low.wav
refuses 2 "--name" eve-db-add - <low.wav
cmp "$EVE_DB" before.db
eve-db check >/dev/null

name='a "b".wav'
posix_only "quotes in a file's name" || name=a.wav
cp high.wav "$name"
eve-analyze --json "$name" silence.wav | tr -d ' \n' >json
for text in "\"file\":\"$(sed 's/ //; s/"/\\"/g' <<<"$name")\"" '"order":5' '"f0_hz":31' '"stretch":null' '"notes":[]'; do
    has "$text" json
done
eve-analyze - <clean.wav >said
has " A3 " said
eve-analyze --midi clean.mid clean.wav
[ "$(head -c 4 clean.mid)" = MThd ] || fail "clean.mid is not a MIDI file"

eve-analyze --pitch clean.csv clean.wav
[ "$(head -1 clean.csv)" = time,f0_hz ] || fail "the pitch table has no header"
within "$(awk -F, '$1 > 0.1 && $1 < 0.9 { n++; good += $2 > 219 && $2 < 221 }
    END { print (n >= 80) * good / n }' clean.csv)" 1 1 "the share of right rows"

# An output's name forgotten must not cost the recording.
cp clean.wav kept.wav
refuses 2 "would overwrite a recording" eve-analyze --pitch clean.wav low.wav
cmp clean.wav kept.wav
refuses 2 "one recording" eve-analyze --pitch f0.csv clean.wav low.wav
refuses 1 "missing.wav" eve-analyze missing.wav

# The picture's width is in its header.
png_width() {
    [ "$(head -c 4 "$1" | tail -c 3)" = PNG ] || fail "$1 is not a PNG file"
    od -An -j18 -N2 -tu1 "$1" | awk '{ print 256 * $1 + $2 }'
}

if grep -q "define HAVE_CAIRO" "$top_builddir/config.h" && posix_only pictures; then
    sox clean.wav empty.wav trim 0 0
    eve-analyze --plot one.png empty.wav
    eve-analyze --plot two.png clean.wav morphed.wav
    within "$(png_width two.png)" "$(($(png_width one.png) + 200))" 4000 "the width for two files"
else
    refuses 1 "needs cairo" eve-analyze --plot one.png clean.wav
fi
