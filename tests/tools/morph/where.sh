#!/bin/bash
# The options of eve-morph that say where to growl. The readers have their own tests.
. "$top_srcdir/tests/support/audio.sh"
tone in.wav 2

# only FROM TO OPTION...: the growl lies between these times, and not a bit changes outside.
only() {
    quietly eve-morph "${@:3}" in.wav out.wav
    same in.wav out.wav trim 0 "$1"
    growled in.wav out.wav trim "$1" "=$2"
    same in.wav out.wav trim "$2"
}

only 0.5 1 --at 0.5:1
cp out.wav wanted.wav
printf '0.500000\t1.000000\t\n' >labels.txt
quietly eve-morph --curve labels.txt in.wav out.wav
cmp wanted.wav out.wav
quietly eve-morph --at 0:00.5-0:01=Growl in.wav out.wav
cmp wanted.wav out.wav
only 1 1.5 --curve labels.txt --offset 0.5
only 0.25 0.75 --curve - --offset -250ms < <(cat labels.txt)
only 0.2 1.8 --at 1.4:1.8 --at 0.2:0.6
same in.wav out.wav trim 0.6 =1.4
printf '\xef\xbb\xbfTime;Amount\r\n0,5;0\r\n0,51;100%%\r\n0,99;1\r\n1;0\r\n' >table.csv
for model in $(eve-morph --list-models | grep -o '^[a-z][a-z-]*'); do
    quietly eve-morph --model "$model" --curve table.csv in.wav out.wav
    same in.wav out.wav trim 0 =0.5 =1
    within "$(change_db in.wav out.wav trim 0.5 =1)" -50 -5 "the change by $model"
done

# --amount scales the curve.
quietly eve-morph --at 0.5:1 --amount 50% in.wav scaled.wav
quietly eve-morph --at 0.5:1 --amount ０.５ in.wav out.wav
cmp scaled.wav out.wav
quietly eve-morph --at 0.5:1=0.5 in.wav out.wav
within "$(change_db scaled.wav out.wav)" -999 -80 "the gap between two ways to halve"
within "$(change_db wanted.wav out.wav trim 0.5 =1)" -45 -15 "the effect of halving"

# Two styles in one pass. "halves" has a strong line at half the pitch, and "thirds" at a third.
for pair in halves:110 thirds:73.333; do
    sox -n -r 44100 -b 16 "${pair%:*}.wav" synth 1 sawtooth 220 synth 1 sine amod "${pair#*:}" gain -9
done
eve-db-add --db two.db --f0 220 halves.wav thirds.wav >/dev/null
printf '0.1\t0.9\thalves\n1.1\t1.9\tThirds 100%%\n' >styles.txt
quietly eve-morph --db two.db --curve styles.txt in.wav out.wav
line_db() { level_db out.wav sinc -t 10 $(($2 - 8))-$(($2 + 8)) trim "$1" 0.4; }
within "$(line_db 0.3 330)" -40 -15 "the halves in the first region"
within "$(line_db 0.3 293)" -999 -50 "the thirds in the first region"
within "$(line_db 1.3 293)" -40 -15 "the thirds in the second region"
within "$(line_db 1.3 330)" -999 -50 "the halves in the second region"
printf '0.5\t1\tchorus\n' >words.txt
warns "chorus" eve-morph --curve words.txt in.wav out.wav
cmp wanted.wav out.wav
refuses 1 "halves, thirds" eve-morph --db two.db --at 0:1=chorus in.wav out.wav

# A song: 0.5 s at 120 beats a minute, then a beat at 60 with the growl.
printf '%s\r\n' '[#SETTING]' Tempo=120 '[#0000]' Length=480 Lyric=a NoteNum=57 \
    '[#0001]' Length=480 Lyric=a NoteNum=57 Tempo=60 Flags=g-5Eg100 '[#TRACKEND]' >song.ust
only 0.5 1.5 --curve song.ust
refuses 1 "no growl" eve-morph --curve - in.wav out.wav < <(grep -v Flags song.ust)
if grep -q 'define HAVE_YAML' "$top_builddir/config.h"; then
    cat >song.ustx <<'END'
ustx_version: "0.6"
tempos: [{position: 0, bpm: 120}]
expressions:
  evgr: {name: eve growl amount, abbr: evgr, type: Numerical, min: 0, max: 100, default_value: 0, flag: Eg}
tracks: [{track_name: Lead}, {track_name: Echo}]
voice_parts:
- track_no: 0
  position: 0
  notes: [{position: 480, duration: 480, lyric: a, phoneme_expressions: [{index: 0, abbr: evgr, value: 100}]}]
- track_no: 1
  position: 480
  notes: [{position: 480, duration: 480, lyric: a, phoneme_expressions: [{index: 0, abbr: evgr, value: 100}]}]
END
    only 0.5 1 --curve song.ustx --track Lead
    only 1 1.5 --curve song.ustx --track 2
    refuses 1 "Echo" eve-morph --curve song.ustx in.wav out.wav
fi

# At 120 beats a minute: the wheel is up from 0.5 to 1 s, and the breath controller from 1 to 1.5 s.
printf 'MThd\0\0\0\6\0\0\0\1\0\140MTrk\0\0\0\24%b' \
    '\x60\xb0\x01\x7f\x60\xb0\x01\x00\x00\xb0\x02\x7f\x60\xb0\x02\x00\x00\xff\x2f\x00' >song.mid
only 0.45 1.05 --curve song.mid
only 0.95 1.55 --curve song.mid --controller 2
refuses 2 "--curve file" eve-morph --controller 2 in.wav out.wav
refuses 2 "0 to 119" eve-morph --controller 120 --curve song.mid in.wav out.wav

# The second note is 20 dB louder and an octave higher.
tone low.wav 1 150
tone high.wav 1 300
sox -v 0.1 low.wav high.wav two.wav
for follow in level:-32:-22 pitch:200:280; do
    quietly eve-morph --follow $follow two.wav out.wav
    same two.wav out.wav trim 0 0.9
    growled two.wav out.wav trim 1.2
done
quietly eve-morph --follow level two.wav out.wav
growled two.wav out.wav trim 1.2
warns "never gets past" eve-morph --follow pitch:500:600 two.wav out.wav

# A given pitch replaces the tracker, voicing included.
printf 'time,f0_hz\n0,0\n0.7,0\n0.71,220\n1.3,220\n1.31,0\n' >f0.csv
only 0.6 1.4 --f0 f0.csv

warns "check its times" eve-morph --at 1:00-1:10 in.wav out.wav
sox in.wav late.wav pad 3 0
warns "nothing voiced was found where" eve-morph --at 0.5-1 late.wav out.wav
warns "never gets past" eve-morph --at 3.5-4 --follow pitch:500:600 late.wav out.wav
printf 'time,amount\n0,0\n1,80\n' >bad.csv
refuses 1 "line 3" eve-morph --curve bad.csv in.wav out.wav
refuses 2 "--at" eve-morph --at 2:1 in.wav out.wav
refuses 2 "either" eve-morph --at 1:2 --curve labels.txt in.wav out.wav
refuses 2 "only one of" eve-morph --curve - - out.wav
refuses 2 "--track" eve-morph --track 1 in.wav out.wav
refuses 2 "--follow" eve-morph --follow level:-30 in.wav out.wav
