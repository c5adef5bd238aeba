#!/bin/bash
# Commands that are allowed but do not do what they seem to: each is told, and loses nothing.
. "$top_srcdir/tests/support/audio.sh"
tone in.wav 1

# ---- eve-morph: a style's name and a choice may be in any case.
quietly eve-morph --style fry in.wav wanted.wav
quietly eve-morph --style Fry in.wav out.wav
cmp wanted.wav out.wav
quietly eve-morph --model instrument --set scale=major --set key=Eb in.wav wanted.wav
quietly eve-morph --model instrument --set scale=Major --set key=eb in.wav out.wav
cmp wanted.wav out.wav
refuses 2 "--style" eve-morph --model scream in.wav out.wav

# A style that was made for another model.
warns "--model instrument plays it" eve-morph --style trumpet in.wav out.wav
warns "'bass' is an instrument" eve-morph --model angus --at 0-1=bass in.wav out.wav
warns "'fry' is a voice" eve-morph --model instrument --style fry in.wav out.wav
quietly eve-morph --model instrument --style bass in.wav out.wav

# Settings that come to nothing.
printf '0.2\t0.8\tscream\n' >labels.txt
warns "'scream' are passed over" eve-morph --model eve-growl --curve labels.txt in.wav out.wav
quietly eve-morph --model eve-growl --at 0.2-0.8 in.wav wanted.wav
cmp wanted.wav out.wav
warns "'fry' is passed over" eve-morph --model eve-growl --style fry --at 0.2-0.8 in.wav out.wav
cmp wanted.wav out.wav
warns "'fry' is passed over" eve-morph --model eve-growl --at 0.2-0.8=fry in.wav out.wav
cmp wanted.wav out.wav
quietly eve-morph --model angus --style throat in.wav wanted.wav
for setting in modulators=9 depth=0.1 highpass=3000 noise_amp=9 noise_smooth=200 wander=9; do
    warns "${setting%=*} has no effect" \
        eve-morph --model angus --style throat --set $setting in.wav out.wav
    cmp wanted.wav out.wav
done
quietly eve-morph --model angus --style throat --set mix=0.5 in.wav out.wav
warns "without a scale" eve-morph --model instrument --set key=E in.wav out.wav
warns "starts at 62.0 s" eve-morph --at 0.2-0.8 --at 1:02-1:10 in.wav out.wav
quietly eve-morph --at 0.2-9 in.wav out.wav

# ---- eve-analyze: a forgotten output name costs no recording, even one that it cannot read.
printf '\0\0\0\034ftypM4A ' >memo.m4a
cp memo.m4a kept.m4a
for option in --pitch --midi; do
    refuses 2 "would overwrite" eve-analyze $option memo.m4a in.wav
    quietly eve-analyze $option "again$option" in.wav
    quietly eve-analyze $option "again$option" in.wav
done
cmp memo.m4a kept.m4a
refuses 2 "a file each" eve-analyze --pitch both --midi both in.wav
refuses 2 "only PNG" eve-analyze --plot picture.svg in.wav

# ---- eve-db-add: a correction keeps the style and the credit, unless they are given.
export EVE_DB=$scratch/mine.db
stored() { eve-db show take | awk -v label="$1" '$1 == label { print $2 }'; }
eve-db-add --name take --style rasp --credit CC0 --f0 220 in.wav >/dev/null
eve-db export --out-dir new/folder take >/dev/null
eve-db-add --replace --f0 new/folder/take.f0.csv new/folder/take.wav >/dev/null
equal "$(stored style) $(stored credit)" "rasp CC0" "after a correction"
eve-db-add --replace --style other --credit '' --f0 220 new/folder/take.wav >/dev/null
equal "$(stored style) $(stored credit)" "other " "after giving both"

sox in.wav note.wav fade h 0.02 1 0.04 pad 0.1 0.1
warns "mixes voices" eve-db-add --instrument --style other note.wav
refuses 1 "give --instrument" eve-db-add --replace note.wav
tone high.wav 1 330
sox in.wav high.wav two.wav
eve-db-add --split two.wav >/dev/null
warns "'two-2' and any after it" eve-db-add --split --replace --end 1 two.wav

# ---- eve's own files, where a recording or an exemplar's name belongs.
eve-db export --style other other.evestyle >/dev/null
refuses 1 "is a style file" eve-morph --sample other.evestyle in.wav out.wav
refuses 1 "give it with --db" eve-morph --sample mine.db in.wav out.wav
refuses 1 "give it with --db" eve-db-add --db new.db mine.db
refuses 1 "use --db" eve-db copy friend.db
