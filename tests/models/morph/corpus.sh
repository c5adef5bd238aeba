#!/bin/bash
# A real growl under real singing: the exemplar's roughness and order, and the singer's level.
. "$top_srcdir/tests/support/cli.sh"
needs sox jq
needs_corpus

rms_db() { sox -V1 "$1" -n stats 2>&1 | awk '/^RMS lev/ { print $4 }'; }
keeps_level() {
    within "$(jq -n "$(rms_db "$2") - ($(rms_db "$1"))")" -0.5 0.5 "the change of level $3"
}

export EVE_DB=real.db
eve-db-add --style throat --start 2.7 --end 6 --f0 148 "$EVE_CORPUS/rough/berklee_kargyraa_2.mp3"
wanted=$(eve-db show --json | jq -c '.[0].roughness_db')

for form in "" --live; do
    for voice in vocadito_10 sms_vignesh sms_singing-female; do
        eve-morph $form --style throat "$EVE_CORPUS/clean/$voice.wav" out.wav
        keeps_level "$EVE_CORPUS/clean/$voice.wav" out.wav "of $voice $form"
    done

    # Held notes at these pitches, half an octave below the exemplar's and one and a half above.
    for note in Low:104 High:419; do
        eve-morph $form --style throat "$EVE_CORPUS/clean/emvd_Singer2_ClearVoice_${note%:*}_a.wav" out.wav
        eve-analyze --json --f0 "${note#*:}" out.wav | jq '.[0].stretch' >found.json
        within "$(jq .order found.json)" 2 2 "the order at $note $form"
        within "$(jq "[.roughness_db, $wanted] | transpose | map(.[0] - .[1] | fabs) | add / 4" \
            found.json)" 0 1.5 "the distance in roughness at $note $form"
    done
done
