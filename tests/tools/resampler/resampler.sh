#!/bin/bash
# eve-resampler around a stand-in, which notes its arguments and copies its input.
. "$top_srcdir/tests/support/audio.sh"
settings=$XDG_CONFIG_HOME/eve/resampler.conf
mkdir -p "${settings%/*}" "音源 \$(x)" cache
real="$scratch/音源 \$(x)/real #1; 'a'"
cat >"$real" <<'END'
#!/bin/sh
printf '%s|' "$1" "$3" "$4" "$5" "$6" "$7" "$8" "$9" "${10}" "${11}" "${12}" "${13}" $# >"$HOME/arguments"
case $ACT in
fail) exit 3 ;;
half) head -c 9000 "$1" >"$2"; exit 1 ;;
crash) head -c 9000 "$1" >"$2"; kill -KILL $$ ;;
hang) cp "$1" "$2"; echo $$ >"$HOME/pid"; exec sleep 100 ;;
sulk) cp "$1" "$2"; exit 1 ;;
*) [ "$2" = nul ] || cp "$1" "$2" ;;
esac
END
chmod +x "$real"
tone あ.wav 0.5
rest=(12.5 500 50 -300 100 0 '!120' 'AA#95#')
# sing FLAGS [OUT [IN]]
sing() { eve-resampler "${3:-あ.wav}" "${2:-cache/out.wav}" A3 100 "$1" "${rest[@]}"; }

refuses 2 "IN OUT NOTE VELOCITY" eve-resampler あ.wav
refuses 1 "$settings" sing Eg50
export EVE_RESAMPLER=$real

# At amount 0 nothing is touched, not even a format that editors would convert.
sox あ.wav -r 48000 -c 2 -b 24 wide.wav
for flags in '' Eg0 g-5Es5; do
    quietly sing "$flags" cache/out.wav wide.wav
    cmp wide.wav cache/out.wav
done
quietly eve-resampler あ.wav cache/out.wav A3 100
equal "$(cat arguments)" "あ.wav|A3|100||||||||||4|" "the shortest call"
quietly sing Eg100 nul
[ ! -e nul ] || fail "a file named nul was made"

quietly sing g-5NEg100e5Es1B50 cache/歌.wav
equal "$(cat arguments)" 'あ.wav|A3|100|g-5Ne5B50|12.5|500|50|-300|100|0|!120|AA#95#|13|' "the arguments"
equal "$(shape cache/歌.wav)" "$(shape あ.wav)" "the note"
equal "$(wc -c <cache/歌.wav)" $((44 + 2 * 22050)) "the size with a plain header"
growled あ.wav cache/歌.wav
growled あ.wav cache/歌.wav trim 0.02 0.05
growled あ.wav cache/歌.wav trim -0.05
quietly sing Eg20
full_db=$(change_db あ.wav cache/歌.wav)
within "$(change_db あ.wav cache/out.wav)" -60 "$((${full_db%.*} - 6))" "the change at Eg20"
quietly sing Eg100 cache/out.wav wide.wav
equal "$(shape cache/out.wav)" "$(shape あ.wav)" "a note from 48 kHz stereo"
growled あ.wav cache/out.wav

pids=()
for i in 1 2 3 4 5 6; do
    quietly sing Eg100 "cache/$i.wav" &
    pids+=($!)
done
for i in 1 2 3 4 5 6; do
    wait "${pids[i - 1]}"
    cmp cache/歌.wav "cache/$i.wav"
done

# Editors cache whatever file they find, so a failure leaves none.
ACT=sulk quietly sing Eg100
rm cache/*
ACT=fail refuses 1 "exit status 3" sing Eg50
ACT=half refuses 1 "made no note" sing Eg0
ACT=crash refuses 1 "died" sing Eg0
refuses 1 "Es19" sing Eg50Es19
EVE_RESAMPLER=$scratch/missing refuses 1 "check its path" sing Eg50
EVE_RESAMPLER="wine x.exe" refuses 1 "need a script" sing Eg50
EVE_RESAMPLER=eve-resampler refuses 1 "its own real resampler" sing Eg50
ACT=hang eve-resampler あ.wav cache/out.wav A3 100 Eg50 &
await test -s pid
[ ! -e cache/out.wav ] || fail "the note appeared before it was finished"
kill $!
wait $! 2>/dev/null && fail "it outlived its signal"
! kill -0 "$(cat pid)" 2>/dev/null || fail "the real resampler was left running"
equal "$(ls -A cache)" "" "what the failures left"

# The settings, however they are saved. Paths count from the file.
unset EVE_RESAMPLER
sox -n -r 44100 -b 16 own.wav synth 1 sawtooth 220 synth 1 sine amod 110 gain -9
eve-db-add --db "${settings%/*}/own.db" --style 自分 --f0 220 own.wav >/dev/null
text="# mine
 Resampler = \"~/${real#"$scratch/"}\" # the real one

db=own.db　
style.9 = 自分   # recorded at home"
echo "$text" >"$settings"
quietly sing Eg100Es9 wanted.wav
within "$(level_db wanted.wav sinc -t 20 315-345 trim 0.1 0.3)" -40 -15 "the style's sub-harmonic"
for encoding in UTF-8 UTF-16LE UTF-16BE; do
    printf '\xef\xbb\xbf%s' "${text//$'\n'/$'\r\n'}" | iconv -f UTF-8 -t $encoding >"$settings"
    quietly sing Eg100Es9
    cmp wanted.wav cache/out.wav
done
printf '\nresamplr = x\n' >"$settings"
refuses 1 "line 2: no setting 'resamplr'" sing Eg50
no_drafts

# The manifest offers the two flags, and lets the real resampler's through.
manifest=$top_srcdir/tools/resampler/eve.yaml
equal "$(sed -n 's/^ *flag: //p' "$manifest" | xargs)" "Eg Es" "the manifest's flags"
grep -qx 'expression_filter: false' "$manifest" || fail "the manifest filters flags"
