#!/bin/bash
# Tags, time stamps and loops pass through eve-morph.
. "$top_srcdir/tests/support/audio.sh"
ogg=ogg
grep -q 'define HAVE_OGG' "$top_builddir/config.h" || { ogg= && echo "SKIP: Ogg, without libogg"; }
tone plain.wav 0.3

little() { for shift in 0 8 16 24; do printf '\\x%02x' $(($1 >> shift & 255)); done; }
# chunk ID: wrap standard input.
chunk() {
    local body size
    body=$(mktemp -p .)
    cat >"$body"
    size=$(wc -c <"$body")
    printf '%s%b' "$1" "$(little "$size")"
    cat "$body"
    head -c $((size % 2)) /dev/zero
}
hex() { od -An -v -tx1 "$1" | tr -d '\n'; }
holds() { [[ $(hex "$1") == *"$(hex "$2")"* ]]; }

# A broadcast WAV as a workstation saves it: padding first, an odd chunk, and tags after the samples.
{ printf 'Take 3%0332d' 0 && printf '\x78\x56\x34\x12\x01\0\0\0' && head -c 256 /dev/zero; } |
    chunk bext >bext.chunk
printf '<BWFXML><SCENE>1</SCENE></BWFXML>' | chunk iXML >ixml.chunk
{ printf INFO && printf 'Голос\0' | chunk INAM && printf 'Zoë\0' | chunk IART; } | chunk LIST >list.chunk
for word in 0 0 22675 57 0 0 0 1 0 0 0 1000 8999 0 0; do printf '%b' "$(little $word)"; done |
    chunk smpl >smpl.chunk
printf 'overview of the old samples' | chunk ovwf >stale.chunk
{
    printf WAVE
    head -c 92 /dev/zero | chunk JUNK
    cat bext.chunk ixml.chunk
    tail -c +13 plain.wav
    cat stale.chunk smpl.chunk list.chunk
} | chunk RIFF >in.wav

quietly eve-morph in.wav out.wav
equal "$(shape out.wav)" "$(shape plain.wav)" "the broadcast WAV"
for name in bext ixml list smpl; do holds out.wav $name.chunk || fail "$name was lost"; done
! holds out.wav stale.chunk || fail "an overview of the old samples was kept"
quietly sh -c 'cat in.wav | eve-morph - - >piped.wav'
holds piped.wav bext.chunk || fail "the time stamp was lost in a pipe"

for type in flac $ogg aiff caf; do
    quietly eve-morph --amount 0 in.wav "out.$type"
    quietly eve-morph --amount 0 "out.$type" back.wav
    grep -qaF Голос back.wav && grep -qaF Zoë back.wav || fail "the tags were lost through $type"
done

# Comments that libsndfile has no name for, one longer than a page of Ogg.
printf 'TITLE=歌\nCOMPOSER=Zoë\nCOVER=%070000d\n' 1 >comments
for from in flac $ogg; do
    sox plain.wav --comment-file comments in.$from
    for to in flac $ogg; do
        quietly eve-morph in.$from out.$to
        cmp comments <(sox --i -a out.$to) || fail "the comments changed from $from to $to"
        growled plain.wav out.$to
    done
done

# An ID3 tag, where libsndfile can write MP3.
if eve-morph in.wav first.mp3 2>refusal; then
    quietly eve-morph first.mp3 second.mp3
    equal "$(head -c 3 second.mp3)" ID3 "the start of the MP3"
    grep -qaF Голос second.mp3 || fail "the title was lost in MP3"
else
    grep -q "cannot write" refusal || fail "$(cat refusal)"
fi
