#!/bin/bash
# Files as other programs write them: those in $EVE_CORPUS/formats, with ffmpeg as the judge.
. "$top_srcdir/tests/support/audio.sh"
needs_corpus
needs ffmpeg

# The tags, then a digest of the samples.
contents() { ffmpeg -v error -i "$1" -f ffmetadata - -c:a pcm_f64le -f md5 - </dev/null | sort; }

for file in "$EVE_CORPUS"/formats/*; do
    out=out.${file##*.}
    case $file in
    *.m4a)
        eve-morph --amount 0 "$file" out.wav
        ffmpeg -nostdin -v error -y -i "$file" -c:a pcm_f32le wanted.wav
        same wanted.wav out.wav
        ;;
    *.opus | *adpcm* | *24in32* | *-be.wav) # lossy, or not read by ffmpeg as by libsndfile
        quietly eve-morph --amount 0 "$file" "$out"
        quietly eve-morph --amount 0 "$file" before.wav
        quietly eve-morph --amount 0 "$out" after.wav
        equal "$(shape after.wav)" "$(shape before.wav)" "$file"
        ;;
    *)
        quietly eve-morph --amount 0 "$file" "$out"
        equal "$(contents "$out")" "$(contents "$file")" "$file"
        ;;
    esac
done
