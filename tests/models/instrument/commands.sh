#!/bin/bash
# eve-db-add --instrument, eve-morph --model instrument, and the notes and MIDI of eve-analyze.
. "$top_srcdir/tests/support/cli.sh"
needs sox

# note FILE SECONDS HZ GAIN_DB
note() { sox -R -n -r 22050 -b 16 "$1" synth "$2" triangle "$3" fade h 0.02 "$2" 0.04 gain "$4" pad 0.2 0.1; }

# field KEY N: the Nth value of that key in the JSON on standard input.
field() { grep -o "\"$1\": [-0-9.e]*" | sed -n "$2s/.* //p"; }

# The channel events of a file of one track, a line each: ticks, status, data.
events() {
    od -An -v -tu1 "$1" | awk '
        { for (i = 1; i <= NF; i++) b[n++] = $i }
        END {
            if (((b[18] * 256 + b[19]) * 256 + b[20]) * 256 + b[21] != n - 22) exit 1
            for (i = 22; i < n;) {
                for (delta = 0; b[i] > 127; i++) delta = (delta + b[i] - 128) * 128
                now += delta + b[i++]
                status = b[i++]
                if (status == 255) { ended = b[i] == 47; i += 2 + b[i + 1] }
                else if (status == 208) print now, status, b[i++]
                else { print now, status, b[i], b[i + 1]; i += 2 }
            }
            exit !ended
        }'
}

# ---- A note is measured, or described by flags.
note low.wav 0.8 220 -6
note high.wav 0.8 440 -26
eve-db-add --db my.db --instrument --style reed low.wav high.wav >added
grep -q 'pitch  *220.0 Hz' added || fail "no pitch in: $(cat added)"
eve-db show --db my.db --json low >low.json
within "$(field dynamics 1 <low.json)" 0.96 1 "the dynamics at -10.8 dB"
within "$(eve-db show --db my.db --json high | field dynamics 1)" 0.46 0.5 "the dynamics at -30.8 dB"
within "$(field sustain_s 1 <low.json)" 0.02 0.2 "the sustain point"
within "$(field release_s 1 <low.json)" 0.7 0.8 "the release point"

eve-db-add --db my.db --instrument --name given --dynamics 0.25 --attack 0.75 --sustain 0.5 \
    --release 900ms low.wav >added
for line in 'dynamics  *0.25' 'attack  *0.75' 'sustain  *0.500 s' 'release  *0.900 s'; do
    grep -q "$line" added || fail "no '$line' in: $(cat added)"
done

refuses 2 "--instrument" eve-db-add --db my.db --attack 1 low.wav
refuses 2 "--dynamics" eve-db-add --db my.db --instrument --dynamics 2 low.wav
refuses 2 "--release" eve-db-add --db my.db --instrument --sustain 0.6 --release 0.5 low.wav
refuses 1 "within the note" eve-db-add --db my.db --instrument --name early --sustain 0.05 low.wav

# ---- A3, a quieter C4 that is 30 cents sharp, and E4.
note 1.wav 0.4 220 -10
note 2.wav 0.4 266.2 -22
note 3.wav 0.4 329.63 -10
sox 1.wav 2.wav 3.wav tune.wav
eve-analyze --json tune.wav | sed -n '/"notes"/,$p' >tune.json
[ "$(field key 1,\$ <tune.json | xargs)" = "57 60 64" ] || fail "the keys in: $(cat tune.json)"
within "$(field start_s 2 <tune.json)" 0.88 0.92 "the second onset"
within "$(field brightness_hz 1 <tune.json)" 225 260 "the brightness of a triangle wave"
eve-analyze tune.wav >report
grep -q ' C4  *266\.2 ' report || fail "the report does not name C4"

eve-analyze --midi tune.mid tune.wav
[ "$(head -c 14 tune.mid | od -An -tx1 | xargs)" = "4d 54 68 64 00 00 00 06 00 00 00 01 01 f4" ] ||
    fail "the header is not that of one track at 500 ticks a beat"
events tune.mid >list || fail "the track's length or end is wrong"
[ "$(awk '$2 == 144 || $2 == 128 { print $2, $3 }' list | xargs)" = \
    "144 57 128 57 144 60 128 60 144 64 128 64" ] || fail "the notes in: $(cat list)"
grep -qx '0 176 6 2' list || fail "the range of the bend is not 2 semitones"
within "$(awk '$2 == 144 && $3 == 60 { print $1 }' list)" 880 920 "C4's start in ms"
within "$(awk '$2 == 128 && $3 == 60 { print $1 }' list)" 1270 1320 "C4's end in ms"
within "$(awk '$2 == 144 && $3 == 57 { print $4 }' list)" 110 114 "the velocity at -14.8 dB"
within "$(awk '$2 == 144 && $3 == 60 { print $4 }' list)" 72 76 "the velocity at -26.8 dB"
within "$(awk '$2 == 224 && $1 < 1100 { c = ($3 + 128 * $4 - 8192) / 40.96 } END { print c }' list)" \
    28 32 "the bend in cents"
within "$(awk '$2 == 208 && $1 < 1100 { p = $3 } END { print p }' list)" 72 76 "the aftertouch"

sox -n -r 22050 -b 16 silence.wav trim 0 0.5
eve-analyze --midi silence.mid silence.wav
events silence.mid >list || fail "silence gave a damaged file"
! grep -q ' 144 ' list || fail "silence has a note"
refuses 1 "missing/tune.mid" eve-analyze --midi missing/tune.mid tune.wav

# ---- The tune, played. keys_of ARGUMENT...
keys_of() {
    eve-morph --model instrument "$@" tune.wav out.wav
    eve-analyze --json out.wav | field key 1,\$ | xargs
}
installed=$top_builddir/samples/exemplars.db
[ "$(keys_of --db my.db --style reed)" = "57 60 64" ] || fail "the user's instrument is out of tune"
[ "$(keys_of --db "$installed" --style bass)" = "45 48 52" ] || fail "the bass is not an octave down"
[ "$(keys_of --db "$installed" --set octave=1 --set scale=major-chord --set key=A)" = "69 73 76" ] ||
    fail "the trumpet does not play the chord of A major, an octave up"
