#!/bin/bash
# --out-dir and -j. In a build with -fsanitize=thread, a data race fails this test.
. "$top_srcdir/tests/support/audio.sh"
export TSAN_OPTIONS="halt_on_error=1 exitcode=66 ${TSAN_OPTIONS:-}"

mkdir in other
tone in/a.wav 0.6 150
tone "in/b 歌.wav" 0.5 330
sox in/a.wav -c 2 -r 48000 -b 24 in/c.flac
sox in/a.wav -r 22050 in/d.aiff
if grep -q 'define HAVE_OGG' "$top_builddir/config.h"; then sox in/a.wav in/e.ogg; else sox in/a.wav in/e.au; fi
sox in/a.wav -r 96000 -e float in/f.wav
printf '0\t0.25\tgrowl 80%%\n0.3\t0.6\t\n' >labels.txt

# Neither the number of threads nor the company of other files changes a byte.
quietly eve-morph --curve labels.txt -j 1 --out-dir one in/*
quietly eve-morph --curve labels.txt -j 4 --out-dir made/four in/*
equal "$(ls one)" "$(ls in)" "the outputs"
diff -r one made/four
quietly eve-morph --curve labels.txt in/f.wav alone.wav
cmp alone.wav one/f.wav
growled in/a.wav one/a.wav

for model in $(eve-morph --list-models | grep -o '^[a-z][a-z-]*'); do
    eve-morph --model "$model" -j 3 --out-dir "$model" in/a.wav in/c.flac in/d.aiff
    eve-morph --model "$model" in/d.aiff alone.aiff
    cmp alone.aiff "$model/d.aiff"
done

# Bad files are named, and the rest are still done.
echo "not audio" >other/text.wav
echo "nor this" >other/more.flac
refuses 1 "3 of 9 files failed" eve-morph --curve labels.txt -j 4 --out-dir mixed other/* missing.wav in/*
for name in text.wav more.flac missing.wav; do
    grep -qF "$name: cannot read" .stderr || fail "$name was not named"
done
diff -r one mixed

cp in/a.wav other/a.wav
refuses 2 "in/a.wav" eve-morph --out-dir clash in/* other/a.wav
[ ! -e clash ] || fail "a refused batch wrote something"
refuses 2 "would be replaced" eve-morph --out-dir other/../in in/a.wav
cmp in/a.wav other/a.wav
no_drafts

# Progress shows on a terminal once the work takes a while, which the late input sees to.
if posix_only "a terminal" && script -qec true /dev/null </dev/null >/dev/null 2>&1; then
    mkfifo late.wav
    (exec >late.wav && sleep 0.3 && exec cat in/a.wav) &
    script -qec 'eve-morph -j 2 --out-dir shown late.wav in/c.flac in/f.wav' /dev/null </dev/null >screen
    grep -q 'of 3 files done' screen || fail "no progress in: $(cat screen)"
fi

# Many processes and one read-only database, as docs/reference/files.md has it.
if [[ $(parallel --version 2>/dev/null) == *GNU* ]]; then
    mkdir shelf spread
    cp "$EVE_DB" shelf/styles.db
    chmod a-w shelf shelf/styles.db
    parallel -j 3 eve-morph --db shelf/styles.db --curve labels.txt {} 'spread/{/}' ::: in/*
    diff -r one spread
    equal "$(ls -A shelf)" styles.db "the database's folder"
    cmp "$EVE_DB" shelf/styles.db
fi
