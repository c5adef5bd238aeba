# shellcheck shell=bash
# The commands under Wine, in what is peculiar to Windows.
# shellcheck source=tests/support/audio.sh
. "$top_srcdir/tests/support/audio.sh"
tone in.wav 1
eve-morph in.wav wanted.wav
growled in.wav wanted.wav

# Paths.
mkdir -p "歌 の/голос"
cp in.wav "歌 の/голос/あ я.wav"
eve-morph '歌 の\голос\あ я.wav' "$(winepath -w "$PWD")\\歌 の\\𠮷.wav"
cmp wanted.wav "歌 の/𠮷.wav"
refuses 1 'нет\歌.wav' eve-morph 'нет\歌.wav' out.wav
eve-analyze '歌 の\𠮷.wav' >report
grep -qF '𠮷.wav' report || fail "eve-analyze does not name the file"
refuses 1 "cairo" eve-analyze --plot out.png in.wav
EVE_DB='歌 の\база.db' eve-db-add --f0 220 --style рык '歌 の\𠮷.wav' >/dev/null
eve-db export --db '歌 の\база.db' --style рык --out-dir '歌 の\вывод' >/dev/null
[ -s "歌 の/вывод/𠮷.wav" ] || fail "the export is missing"

# Wildcards, twice, since the second batch replaces files.
for name in a B 歌; do cp in.wav "歌 の/голос/$name.wav"; done
cp in.wav "歌 の/голос/other.wave"
for _ in 1 2; do
    eve-morph --out-dir "out\\new\\" '歌*\го?ос\*.WAV'
    equal "$(cd out/new && LC_ALL=C && echo *)" "B.wav a.wav あ я.wav 歌.wav" "the batch's files"
    cmp wanted.wav out/new/歌.wav
done
refuses 2 "would be replaced" eve-morph --out-dir OUT/NEW 'out\new\*.wav'
refuses 1 '*.flac' eve-morph '*.flac' out.wav
cp in.wav over.wav
eve-morph over.wav over.wav
cmp wanted.wav over.wav

# Pipes: those of Unix, which Wine passes through, and cmd's own.
sox in.wav -t wav - | eve-morph - - | cat >piped.wav
same wanted.wav piped.wav
WINEPATH=$EVE_ZIP wine cmd /c 'eve-morph --amount 0 in.wav - | eve-morph - - >piped.wav'
same wanted.wav piped.wav
quietly eve-morph in.wav NUL

for format in flac ogg mp3; do
    eve-morph --amount 0 in.wav "歌.$format"
    eve-morph --amount 0 "歌.$format" back.wav
    equal "$(sox --i -s back.wav)" 44100 "the length through $format"
    within "$(change_db in.wav back.wav)" -999 -35 "the change through $format"
done

tone long.wav 8
for choice in ust:1 ustx:1 vsqx:リード; do
    song=$top_srcdir/tests/fuzz/seeds/${choice%:*}/song.${choice%:*}
    cp "$song" "песня.${song##*.}"
    eve-morph --curve "песня.${song##*.}" --track "${choice#*:}" long.wav there.wav
    PATH=${PATH#*:} eve-morph --curve "$song" --track "${choice#*:}" long.wav here.wav
    growled long.wav there.wav
    within "$(change_db here.wav there.wav)" -999 -75 "the difference with $song"
done

# Wine turns SIGINT into Ctrl-C. The input stalls, so that the draft is there when it comes.
mkfifo stalled
cp in.wav kept.wav
set -m
eve-morph - kept.wav <stalled &
set +m
exec 3>stalled
tone endless.wav 60
head -c 4000000 endless.wav >&3
await compgen -G '.eve-*'
kill -INT $!
! wait $! || fail "Ctrl-C did not stop it"
exec 3>&-
cmp in.wav kept.wav
no_drafts
