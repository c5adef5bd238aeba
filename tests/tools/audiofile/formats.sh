#!/bin/bash
# eve-morph keeps what a file is, and gives the effect to a voice however it was recorded.
. "$top_srcdir/tests/support/audio.sh"
ogg=ogg
grep -q 'define HAVE_OGG' "$top_builddir/config.h" || { ogg= && echo "SKIP: Ogg, without libogg"; }
tone in.wav 0.4
quietly eve-morph in.wav wanted.wav
growled in.wav wanted.wav

# Amount 0 gives back every bit. The gain fills the low ones.
while read -r name options; do
    # shellcheck disable=SC2086 # a list of words
    sox in.wav $options "$name" gain -1.234 trim 0 0.1
    quietly eve-morph --amount 0 "$name" "kept-$name"
    equal "$(shape "kept-$name")" "$(shape "$name")" "$name"
    cmp <(sox "$name" -t s32 -) <(sox "kept-$name" -t s32 -) || fail "$name has changed"
done <<'END'
8k.wav -r 8000 -b 8
192k.wav -r 192000 -b 24
eight.wav -c 8 -b 32
float.wav -e float -b 32
double.wav -e float -b 64
law.wav -e mu-law
stereo.flac -c 2 -b 24
歌.AIFF -t aiff -b 24
sun.au -b 16
END

for frames in 0 1 300; do
    sox in.wav short.wav trim 0 "${frames}s"
    eve-morph short.wav out.wav 2>/dev/null
    equal "$(shape out.wav)" "$(shape short.wav)" "$frames frames"
done

# The extension picks the container, and the samples do not depend on it.
for pair in flac:fLaC aif:FORM caf:caff w64:riff rf64:RF64; do
    quietly eve-morph in.wav "out.${pair%:*}"
    equal "$(head -c 4 "out.${pair%:*}")" "${pair#*:}" "the start of out.${pair%:*}"
    quietly eve-morph --amount 0 "out.${pair%:*}" back.wav
    same wanted.wav back.wav
done
quietly eve-morph in.wav out.ogg
quietly eve-morph in.wav again.ogg
[ -z "$ogg" ] || cmp out.ogg again.ogg
equal "$(sox --i -s out.ogg)" 17640 "the frames in Ogg"
within "$(change_db wanted.wav out.ogg)" -70 -35 "the loss in Ogg"
warns "rounded to the 24 bits" eve-morph --amount 0 double.wav out.flac
refuses 1 "Opus takes only" eve-morph in.wav out.opus
refuses 1 "ffmpeg -i - out.m4a" eve-morph in.wav out.m4a
printf '\0\0\0\x18ftypM4A \0\0\0\0M4A mp42' >"it's.m4a"
quoted="'it'\\''s.m4a' 'it'\\''s.wav'"
[ -z "${EVE_ZIP:-}" ] || quoted="\"it's.m4a\" \"it's.wav\"" # for cmd
refuses 1 "ffmpeg -i $quoted" eve-morph "it's.m4a" out.wav
sox in.wav -r 4000 slow.wav
refuses 1 "4000 Hz" eve-morph slow.wav out.wav
sox in.wav -c 9 nine.wav
refuses 1 "9 channels" eve-morph nine.wav out.wav

# The image: each output channel stays the same multiple of the other.
for right in 0 -1 0.5; do
    sox in.wav -e float pair.wav remix 1 "1v$right"
    quietly eve-morph pair.wav out.wav
    growled pair.wav out.wav remix 1
    within "$(level_db out.wav remix "1v$right,2v-1")" -999 -90 "the image's error at $right"
done
sox in.wav -e float offset.wav dcshift 0.4
quietly eve-morph offset.wav out.wav
growled offset.wav out.wav
sox in.wav -e float quiet.wav gain -40
quietly eve-morph quiet.wav out.wav
growled quiet.wav out.wav gain 40

# At full scale, 16 bits are limited: nothing wraps or is cut off.
sox in.wav full.wav gain -n -0.001
quietly eve-morph full.wav out.wav
within "$(sox out.wav -n stats 2>&1 | awk '/^Flat/ { print $3 }')" 0 0 "the flatness of the peaks"
growled full.wav out.wav gain -10

# Floats are not limited: 18 dB more goes in, and the same comes out 18 dB louder. sox holds nothing
# above full scale, so the gain is made in the exponents.
times_8() {
    head -c -70560 "$1"
    printf '%b' "$(tail -c 70560 "$1" | od -An -v -tu4 -w4 | awk -v step="$2" '{
        x = $1 % 2 ^ 31 ? $1 + step * 3 * 2 ^ 23 : $1
        for (i = 0; i < 4; i++) { printf "\\x%02x", x % 256; x = int(x / 256) } }')"
}
sox in.wav -e float low.wav
times_8 low.wav 1 >hot.wav
quietly eve-morph low.wav low-out.wav
quietly eve-morph hot.wav hot-out.wav
times_8 hot-out.wav -1 >out.wav
within "$(change_db low-out.wav out.wav)" -999 -60 "the error of hot audio"
warns ".wav keeps" eve-morph hot.wav out.flac
warns ".wav keeps its level" eve-morph hot.wav out.ogg

# A NaN and an infinity count as two zeros.
sox in.wav -e float zeros.wav
at=$(($(wc -c <zeros.wav) - 4 * 9000))
patch zeros.wav $at '\0\0\0\0\0\0\0\0'
cp zeros.wav nan.wav
patch nan.wav $at '\0\0\xc0\x7f\0\0\x80\x7f'
quietly eve-morph zeros.wav zeros-out.wav
warns "NaN" eve-morph nan.wav out.wav
cmp zeros-out.wav out.wav

sox -n -r 44100 -b 16 noise.wav synth 0.3 whitenoise gain -20
warns "nothing voiced" eve-morph noise.wav out.wav
same noise.wav out.wav
sox -n -r 44100 -b 16 whistle.wav synth 1 sine 1568 gain -12
warns "above 1400 Hz" eve-morph whistle.wav out.wav
same whistle.wav out.wav

# Pipes, with a length and without.
quietly sh -c 'cat in.wav | eve-morph - - | cat >out.wav'
cmp wanted.wav out.wav
for type in wav aiff flac; do
    sox in.wav -t s16 - | sox -t s16 -r 44100 - -t $type - | quietly eve-morph - out.wav
    equal "$(shape out.wav)" "$(shape in.wav)" "$type of unknown length"
    same wanted.wav out.wav
done
for size in '\xff\xff\xff\xff' '\0\0\0\0'; do
    cp in.wav endless.wav
    patch endless.wav 4 "$size"
    patch endless.wav 40 "$size"
    quietly sh -c 'cat endless.wav | eve-morph - - | eve-morph --amount 0 - out.wav'
    same wanted.wav out.wav
    quietly eve-morph endless.wav out.wav
    cmp wanted.wav out.wav
done

# Festival sends the true header last. It is no audio, wherever it falls among the blocks.
for frames in 1 8170 8180 8192; do
    sox in.wav part.wav trim 0 ${frames}s
    cat part.wav <(head -c 44 part.wav) >stray.wav
    patch stray.wav 4 '\x24\0\0\0'
    patch stray.wav 40 '\0\0\0\0'
    quietly eve-morph --amount 0 stray.wav out.wav
    cmp part.wav out.wav
    quietly sh -c 'cat stray.wav | eve-morph --amount 0 - out.wav'
    cmp <(sox part.wav -t raw -) <(sox out.wav -t raw -)
done

# A recording that is cut short goes as far as it can.
tone long.wav 2
for type in wav aiff flac $ogg caf w64 au; do
    eve-morph --amount 0 long.wav "whole.$type"
    head -c $(($(wc -c <"whole.$type") * 3 / 4)) "whole.$type" >"cut.$type"
    warns "cut short" eve-morph --amount 0 "cut.$type" out.wav
    within "$(sox --i -D out.wav)" 0.9 1.6 "the seconds read from cut.$type"
    [ $type = ogg ] || same long.wav out.wav trim 0 0.9
done
warns "standard input: cut short" sh -c 'cat cut.wav | eve-morph - out.wav'
no_drafts
