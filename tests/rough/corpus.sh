#!/bin/bash
# Real rough voices: their pitch is found, also when transposed, and each one roughens a clean voice.
. "$top_srcdir/tests/support/cli.sh"
needs_corpus
needs sox
export EVE_DB=$scratch/mine.db LC_ALL=C

# finds HZ SPEED FILE: within 5% of HZ times SPEED, or pitchless for 0.
finds() {
    local found
    found=$(eve-analyze "$3" | awk -v speed="$2" '$1 == "pitch" { print $2 / speed }')
    within "$found" $(($1 * 95 / 100)) $(($1 * 105 / 100)) "the pitch of $3 at speed $2"
}

while read -r file start end f0_hz _; do
    eve-morph --model angus --amount 0 "$EVE_CORPUS/rough/$file" whole.wav 2>/dev/null
    for speed in 0.84 1 1.12; do
        sox -R -V1 whole.wav "${file%.*}.wav" trim "$start" "=$end" speed "$speed"
        finds "$f0_hz" "$speed" "${file%.*}.wav"
    done
done < <(tail -n +2 "$EVE_CORPUS/exemplars.tsv")

sox -R -n -r 44100 -b 16 clean.wav synth 1.5 sawtooth 220 vol 0.3 lowpass 4000
for file in "$EVE_CORPUS"/rough/*; do
    length=$(eve-db-add --replace --name any --style any "$file" | awk '$1 == "loop" { print $4 - $2 }')
    within "$length" 0.3 4 "the length of the loop of $file"
    eve-morph --style any clean.wav rough.wav
    roughness=$(eve-analyze --f0 220 rough.wav | awk '$1 == "roughness" { print $4 }')
    within "$roughness" -12 0 "the roughness at 2-4 kHz that $file gives"
done
