#!/bin/bash
# What libsndfile cannot read goes through ffmpeg, which opens that one file and nothing else.
. "$top_srcdir/tests/support/audio.sh"
needs ffmpeg
tone in.wav 1
encode() { ffmpeg -nostdin -v error -y "$@"; }
sox in.wav -e float float.wav
quietly eve-morph float.wav wanted.wav

encode -i in.wav -c:a alac -metadata title=Голос memo.m4a
quietly eve-morph memo.m4a out.wav
quietly eve-morph --out-dir batch memo.m4a
cmp out.wav batch/memo.wav
same wanted.wav out.wav
equal "$(shape out.wav)" "$(shape wanted.wav)" "the decoded file"
grep -qaF Голос out.wav || fail "the title was lost"
encode -f lavfi -i color=size=16x16:duration=1 -i in.wav -c:v mpeg4 -c:a aac -movflags +faststart film.mp4
quietly eve-morph film.mp4 out.flac
within "$(sox --i -D out.flac)" 1 1.03 "the length of the film"
growled in.wav out.flac trim 0 1

eve-analyze --pitch memo.csv memo.m4a >/dev/null
eve-analyze --pitch in.csv in.wav >/dev/null
cmp in.csv memo.csv
eve-db-add --db own.db --f0 220 memo.m4a >/dev/null

# A name is only a name.
for name in '-i.m4a' 'concat:in.wav|in.wav' 'pipe:0' '$(touch ran) %d 歌.m4a'; do
    cp memo.m4a "./$name"
    quietly eve-morph -- "$name" out.wav
    same wanted.wav out.wav
done
[ ! -e ran ] || fail "a file's name was run"

# Lists of other files are not followed, though ffmpeg by itself does follow these.
encode -i in.wav -c:a aac piece.ts
printf '#EXTM3U\n#EXT-X-TARGETDURATION:1\n#EXTINF:1,\npiece.ts\n#EXT-X-ENDLIST\n' >list.m3u8
printf 'ffconcat version 1.0\nfile in.wav\n' >list.m4a
for list in list.m3u8 list.m4a; do
    encode -i $list followed.wav
    refuses 1 "nor through ffmpeg" eve-morph $list out.wav
done

encode -f lavfi -i color=size=16x16:duration=1 -c:v mpeg4 silent.mp4
refuses 1 "cannot read as audio" eve-morph silent.mp4 out.wav
head -c $(($(wc -c <film.mp4) * 3 / 4)) film.mp4 >cut.mp4
warns "cut short" eve-morph cut.mp4 out.wav
within "$(sox --i -D out.wav)" 0.4 0.9 "the seconds read of a cut film"

# The picture would be lost.
cp film.mp4 film.wav
refuses 1 "not replaced" eve-morph film.wav film.wav
cmp film.mp4 film.wav
refuses 1 "cannot write this kind" eve-morph memo.m4a memo.m4a

refuses 1 "ffmpeg -i memo.m4a memo.wav" env PATH="$scratch" "$(command -v eve-morph)" memo.m4a out.wav
no_drafts
