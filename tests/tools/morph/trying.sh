#!/bin/bash
# Finding a sound: --list-styles, --audition and --sample.
. "$top_srcdir/tests/support/audio.sh"
tone in.wav 1
for pair in halves:110 thirds:73.333; do
    sox -n -r 44100 -b 16 "${pair%:*}.wav" synth 1 sawtooth 220 synth 1 sine amod "${pair#*:}" gain -9
done
sox in.wav note.wav fade h 0.02 1 0.04 pad 0.1 0.1
export EVE_DB=$scratch/own.db
eve-db-add halves.wav thirds.wav >/dev/null
eve-db-add --style ../clean --name up halves.wav >/dev/null
eve-db-add --style Clean --name same thirds.wav >/dev/null
eve-db-add --instrument --style horn note.wav >/dev/null
eve-db set --style halves summary='An octave below' effort=1 >/dev/null

eve-morph --list-styles >list
equal "$(cut -d' ' -f1 list | xargs)" "../clean Clean halves thirds horn" "the styles"
grep -qx 'halves  *An octave below' list || fail "no summary in: $(cat list)"
grep -q '^horn.*--model instrument' list || fail "the instrument is not marked"

# A style's settings hold until --set overrides them.
quietly eve-morph --style halves in.wav styled.wav
quietly eve-morph --sample halves.wav in.wav plain.wav
within "$(change_db styled.wav plain.wav)" -45 -10 "the effect of the style's setting"
quietly eve-morph --style halves --set effort=0 in.wav out.wav
cmp plain.wav out.wav
quietly eve-morph --sample halves.wav --set effort=1 in.wav out.wav
cmp styled.wav out.wav

# --sample is eve-db-add and --style in one, and needs no database.
quietly eve-morph --style thirds in.wav wanted.wav
quietly eve-morph --db missing.db --sample thirds.wav in.wav out.wav
cmp wanted.wav out.wav
quietly eve-morph --style thirds --at 0-0.4 --at 0.5-1=halves in.wav wanted.wav
quietly eve-morph --sample - --at 0-0.4 --at 0.5-1=halves in.wav out.wav <thirds.wav
cmp wanted.wav out.wav
sox -n -r 44100 -b 16 silence.wav trim 0 1
refuses 1 "silence.wav" eve-morph --sample silence.wav in.wav out.wav
warns "hardly rough" eve-morph --sample in.wav in.wav out.wav
refuses 2 "either" eve-morph --sample thirds.wav --style halves in.wav out.wav

# The excerpt is where the singing is, not where the noise is.
sox -n -r 44100 -b 16 noise.wav synth 8 whitenoise gain -8
tone line.wav 6
sox noise.wav line.wav silence.wav song.wav
eve-morph --audition try song.wav >said
equal "$(LC_ALL=C && cd try && echo *)" "Clean-2.wav _._clean.wav clean.wav halves.wav thirds.wav" "the audition"
grep -q 'at 8-14$' said || fail "the excerpt is $(cat said)"
cmp line.wav try/clean.wav
growled line.wav try/halves.wav

eve-morph --audition at --at 9-9.5 --amount 0.8 song.wav >/dev/null
quietly eve-morph --style thirds --at 9-9.5 --amount 0.8 song.wav out.wav
cmp <(sox out.wav -t raw - trim 9 0.5) <(sox at/thirds.wav -t raw -)
eve-morph --audition notes --model instrument in.wav >/dev/null
equal "$(cd notes && echo *)" "clean.wav horn.wav" "the instruments"
refuses 1 "nothing sung" eve-morph --audition none noise.wav
refuses 1 "ends at 1.0 s" eve-morph --audition none --at 5-6 in.wav
refuses 2 "would be replaced" eve-morph --audition try try/clean.wav
refuses 2 "name none" eve-morph --audition try --style halves in.wav
no_drafts
