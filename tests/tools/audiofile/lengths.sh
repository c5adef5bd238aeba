#!/bin/bash
# All of a file's audio is read, whatever its header says, and nothing else is.
. "$top_srcdir/tests/support/audio.sh"
sox -n -r 16000 -b 16 in.wav synth 1 sine 150-900 gain -6

size() { wc -c <"$1"; }
find_at() { LC_ALL=C grep -abo -m1 "$2" "$1" | sed -n '1s/:.*//p'; }
# number ORDER BYTES VALUE, as escapes.
number() {
    local i
    for ((i = 0; i < $2; i++)); do
        if [ "$1" = le ]; then printf '\\x%02x' $(($3 >> 8 * i & 255)); else
            printf '\\x%02x' $(($3 >> 8 * ($2 - 1 - i) & 255))
        fi
    done
}
put() { patch "$1" "$2" "$(number "${@:3}")"; }

# declare_bytes FILE N: make every size say that N bytes of samples end the file.
declare_bytes() {
    local at
    case $1 in
    *.wav) at=$(find_at "$1" data) && put "$1" 4 le 4 $((at + $2)) && put "$1" $((at + 4)) le 4 "$2" ;;
    *.rifx) at=$(find_at "$1" data) && put "$1" 4 be 4 $((at + $2)) && put "$1" $((at + 4)) be 4 "$2" ;;
    *.rf64) put "$1" 20 le 8 $(($(find_at "$1" data) + $2)) && put "$1" 28 le 8 "$2" && put "$1" 36 le 8 $(($2 / 2)) ;;
    *.w64) at=$(find_at "$1" data) && put "$1" 16 le 8 $((at + 24 + $2)) && put "$1" $((at + 16)) le 8 $((24 + $2)) ;;
    *.aiff)
        at=$(find_at "$1" SSND) && put "$1" 4 be 4 $((at + 8 + $2)) && put "$1" $((at + 4)) be 4 $((8 + $2))
        put "$1" $(($(find_at "$1" COMM) + 10)) be 4 $(($2 / 2))
        ;;
    *.caf) put "$1" $(($(find_at "$1" data) + 4)) be 8 $((4 + $2)) ;;
    *.au) put "$1" 8 be 4 "$2" ;;
    *.flac) put "$1" 22 be 4 $(($2 / 2)) ;;
    esac
}

# holds WANTED FILE: the same samples, and no more.
holds() { cmp <(sox "$1" -t s32 -) <(sox "$2" -t s32 -) || fail "$2 is not $1: ${3:-}"; }
reads() { quietly eve-morph --amount 0 "$1" out.wav && holds "${2:-in.wav}" out.wav "$1"; }
pipes() { quietly sh -c "cat $1 | eve-morph --amount 0 - out.wav" && holds "${2:-in.wav}" out.wav "$1, piped"; }
outgrows() { warns "more audio than its header" eve-morph --amount 0 "$1" out.wav && holds in.wav out.wav "$1"; }
# keeps TEXT FILE: a warning, and the file is not replaced by its output.
keeps() {
    cp "$2" before
    warns "$1" eve-morph --amount 0 "$2" out.wav
    refuses 1 "not replaced" eve-morph "$2" "$2"
    cmp before "$2"
}

printf 'TAG%-125s' Title >id3v1
{ printf 'ID3\4\0\0\0\0\10\0' && head -c 1024 /dev/zero | tr '\0' '\233'; } >id3v2
{
    printf 'APETAGEX\320\7\0\0\40\4\0\0\1\0\0\0\0\0\0\240\0\0\0\0\0\0\0\0'
    head -c 1024 /dev/zero | tr '\0' '\233'
    printf 'APETAGEX\320\7\0\0\40\4\0\0\1\0\0\0\0\0\0\200\0\0\0\0\0\0\0\0'
} >ape
tail -c +33 ape >footed && patch footed 1047 '\0' && cat id3v1 >>footed
printf 'LYRICSBEGININD0000210000021LYRICS200' | cat - id3v1 >lyrics
printf 'LIST\22\0\0\0INFOINAM\6\0\0\0Title\0' >chunk.wav
{ printf 'id3 \12\4\0\0' && cat id3v2; } | tee chunk.rf64 >>chunk.wav
printf 'ANNO\0\0\0\6Title\0' >chunk.aiff
printf 'LIST\0\0\0\4INFO' >chunk.rifx
printf 'info\0\0\0\0\0\0\0\16\0\0\0\1title\0abc\0' >chunk.caf
printf 'list%012d\34\0\0\0\0\0\0\0INFO\0\0\0\0' 0 >chunk.w64
cp id3v2 chunk.au
cp id3v2 chunk.flac

sox in.wav in.wav in.wav thrice.wav
sox in.wav -B -t wav whole.rifx
for type in wav rifx rf64 w64 aiff caf au flac; do
    [ $type = rifx ] || eve-morph --amount 0 in.wav whole.$type
    for state in stale unsaid; do cp whole.$type $state.$type; done
    declare_bytes stale.$type 8000
    declare_bytes unsaid.$type 0
    outgrows stale.$type
    reads unsaid.$type
    for tag in chunk.$type id3v1 id3v2 ape footed lyrics; do
        cat whole.$type $tag >tagged.$type && reads tagged.$type
        cat unsaid.$type $tag >tagged.$type && reads tagged.$type
    done
    cat stale.$type chunk.$type id3v1 >tagged.$type && outgrows tagged.$type
    cat unsaid.$type id3v1 whole.$type whole.$type >joined.$type && reads joined.$type thrice.wav
    head -c 3000 /dev/zero | cat whole.$type - >padded.$type && reads padded.$type
done

# All ones stand for a length that is not known.
cp whole.caf endless.caf && put endless.caf $(($(find_at whole.caf data) + 4)) be 8 -1 && reads endless.caf
cp whole.au endless.au && put endless.au 8 be 4 -1 && reads endless.au
cp whole.w64 endless.w64 && put endless.w64 $(($(find_at whole.w64 data) + 16)) le 8 -1 && reads endless.w64

# The file is replaced whole, and a tag after the samples is kept.
cat stale.wav chunk.wav >own.wav
warns "using all 1.00 s" eve-morph --amount 0 own.wav own.wav
holds in.wav own.wav
grep -qa Title own.wav || fail "the tag was lost"

# A pipe gives what a file does.
for tag in chunk.wav id3v1 ape; do cat unsaid.wav $tag >tagged.wav && pipes tagged.wav; done
pipes joined.wav thrice.wav
warns "more audio than its header" sh -c 'cat stale.wav | eve-morph --amount 0 - out.wav'
holds in.wav out.wav
warns "write to a file" sh -c 'cat stale.wav | eve-morph --amount 0 - - | cat >out.wav'

# Samples may spell a tag's name, and a byte of padding is no sample.
cp unsaid.wav spelt.wav && patch spelt.wav 9000 'LIST\4\0\0\0abcdTAG' && patch spelt.wav 20000 'ID3\4\0\0\0\0\0\1'
cp spelt.wav wanted.wav && declare_bytes wanted.wav 32000
reads spelt.wav wanted.wav
pipes spelt.wav wanted.wav
sox in.wav -b 8 odd.wav trim 0 1001s
cat odd.wav chunk.wav >tagged.wav && declare_bytes tagged.wav 0
reads tagged.wav odd.wav
pipes tagged.wav odd.wav

# What cannot be read as one recording is not replaced.
sox in.wav -r 8000 slow.wav
cat in.wav slow.wav >mixed.wav && keeps "another format" mixed.wav
sox in.wav -e ima-adpcm blocks.wav && declare_bytes blocks.wav 1024 && keeps damaged blocks.wav

# Chained Ogg and joined MP3 give their parts, one after another.
sox in.wav other.wav reverse
types=()
if grep -q 'define HAVE_OGG' "$top_builddir/config.h"; then types+=(ogg opus); else
    eve-morph --amount 0 in.wav a.ogg && keeps libogg a.ogg
fi
if eve-morph --amount 0 in.wav a.mp3 2>/dev/null; then types+=(mp3); else echo "SKIP: no MP3"; fi
for type in "${types[@]}"; do
    for name in in other slow; do
        eve-morph --amount 0 $name.wav $name.$type
        quietly eve-morph --amount 0 $name.$type $name-$type.wav
    done
    equal "$(sox --i -s in-$type.wav)" 16000 "the frames of $type"
    sox in-$type.wav other-$type.wav in-$type.wav -e signed -b 32 wanted.wav
    cat in.$type other.$type in.$type >joined.$type && reads joined.$type wanted.wav
    cat in.$type ape id3v1 id3v2 other.$type in.$type id3v1 >tagged.$type
    reads tagged.$type wanted.wav
    for tag in id3v1 ape footed lyrics; do cat in.$type $tag >tagged.$type && reads tagged.$type in-$type.wav; done
    cat in.$type slow.$type >mixed.$type && keeps "another format" mixed.$type
    cat in.$type in.wav in.$type >mixed.$type && keeps "another format" mixed.$type
    head -c $(($(size joined.$type) - 700)) joined.$type >cut.$type && keeps "cut short" cut.$type
    quietly eve-morph joined.$type joined.$type
    quietly eve-morph --amount 0 joined.$type out.wav
    equal "$(sox --i -s out.wav)" 48000 "the frames of a replaced $type"
done
if [ -e in.mp3 ]; then
    cp in.mp3 stale.mp3 && put stale.mp3 $(($(find_at in.mp3 'Xing\|Info') + 8)) be 4 5
    warns "more audio than its header" eve-morph --amount 0 stale.mp3 out.wav
    holds in-mp3.wav out.wav
fi

# The other commands read the same way.
tone note.wav 1 && cp note.wav stale-note.wav && declare_bytes stale-note.wav 2000
eve-analyze --pitch whole.csv note.wav >/dev/null
eve-analyze --pitch stale.csv stale-note.wav >/dev/null 2>&1
cmp whole.csv stale.csv
no_drafts
