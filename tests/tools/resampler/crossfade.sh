#!/bin/bash
# An editor joins notes by a linear cross-fade, at whose middle two unrelated sounds lose 3 dB. With
# the default style, two takes must be alike enough to lose less than 1 dB on average. With
# EVE_CORPUS, this is also measured on real singing.
. "$top_srcdir/tests/support/audio.sh"
cat >cutter <<'END'
#!/bin/sh
exec sox "$1" -c 1 -b 16 "$2" rate 44100 trim "$(($6 * 441 / 10))s" "$(($7 * 441 / 10))s"
END
chmod +x cutter
export EVE_RESAMPLER=$scratch/cutter

# dip_db FILE START_MS: two notes of 400 ms overlap by 100 ms, in phase, as OpenUtau lines them up.
# Gives the level of the middle 30 ms of the fade, against the mean power of the two notes there.
dip_db() {
    eve-resampler "$1" first.wav C4 100 Eg100 "$2" 400
    eve-resampler "$1" second.wav C4 100 Eg100 $(($2 + 300)) 400
    sox first.wav out.wav trim 0.3 fade t 0 0.1 0.1
    sox second.wav in.wav trim 0 0.1 fade t 0.1
    echo "$(measure -m -v 1 out.wav -v 1 in.wav -n trim 0.035 0.03)" \
        "$(level_db first.wav trim 0.335 0.03) $(level_db second.wav trim 0.035 0.03)" |
        awk '{ print 10 * log((10 ^ ($2 / 10) + 10 ^ ($3 / 10)) / 2) / log(10) - $1 }'
}

# check WHAT FILE...
check() {
    local what=$1 file start mean
    shift
    for file; do
        for start in 200 330 460 590; do dip_db "$file" $start; done
    done >dips
    mean=$(awk '{ sum += $1 } END { printf "%.2f", sum / NR }' dips)
    echo "$what: $mean dB on average, and $(sort -g dips | tail -n 1) at worst"
    within "$mean" 0 1 "the mean dip of $what"
}

export LC_ALL=C
for hz in 131 220 330 523; do tone $hz.wav 1.3 $hz; done
check "synthetic tones" ./*[0-9].wav
# An open vowel, whose power lies around 1 kHz.
sox 220.wav open.wav gain -20 equalizer 1000 300h 24 gain -n -9
check "an open vowel" open.wav
[ -n "${EVE_CORPUS:-}" ] || exit 0
check "real voices" "$EVE_CORPUS"/clean/{emvd,hadzifia,nitech,sms_si,sms_v,voc}*.wav
sox "$EVE_CORPUS/control/a.wav" held.wav trim 0.04 0.15 tempo -s 0.11
check "a voicebank's sample" held.wav
