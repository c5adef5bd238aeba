#!/bin/bash
# eve-resampler around a stand-in, which notes its arguments and copies its input.
. "$top_srcdir/tests/support/audio.sh"
needs ps iconv
settings=$XDG_CONFIG_HOME/eve/resampler.conf
mkdir -p "${settings%/*}" "音源 \$(x)" cache
real="$scratch/音源 \$(x)/real #1; 'a'"
cat >"$real" <<'END'
#!/bin/sh
printf '%s|' "$1" "$3" "$4" "$5" "$6" "$7" "$8" "$9" "${10}" "${11}" "${12}" "${13}" $# >"$HOME/arguments"
case $ACT in
fail) exit 3 ;;
half) head -c 9000 "$1" >"$2"; exit 1 ;;
crash) echo model >"$2.llsm"; head -c 9000 "$1" >"$2"; kill -KILL $$ ;;
hang) cp "$1" "$2"; sleep 100 & echo $$ $! >"$HOME/pids"; wait ;;
side) cp "$1" "$2"; echo model >"$2.llsm"; echo pitch >"${2%.wav}_wav.frq" ;;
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
for flags in '' Eg0 g-5Es5Eg0; do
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
printf '#!/bin/sh\r\ncp "$1" "$2"\r\n' >crlf.sh
echo '#!/no/such/shell' >orphan.sh
chmod +x crlf.sh orphan.sh
EVE_RESAMPLER=./crlf.sh refuses 1 "CR LF" sing Eg50
EVE_RESAMPLER=./orphan.sh refuses 1 "'#!/no/such/shell' is missing" sing Eg50
EVE_RESAMPLER=$scratch/missing refuses 1 "check its path" sing Eg50
EVE_RESAMPLER="wine x.exe" refuses 1 "need a script" sing Eg50
EVE_RESAMPLER=eve-resampler refuses 1 "its own real resampler" sing Eg50

# The real resampler and its children end with the wrapper. One that nobody has reaped is a zombie.
have_ended() { ! ps -o stat= -p "$(tr ' ' , <pids)" | grep -v Z; }
for signal in TERM KILL; do
    equal "$(ls -A cache)" "" "what the failures left"
    rm -f pids
    ACT=hang eve-resampler あ.wav cache/out.wav A3 100 Eg50 &
    await test -s pids
    ! have_ended >/dev/null || fail "the stand-in is not seen to run"
    kill -$signal $!
    wait $! 2>/dev/null && fail "it outlived its signal"
    await have_ended
    [ ! -e cache/out.wav ] || fail "the note appeared before it was finished"
done
rm -f cache/.eve-*

for flags in Eg0 Eg80; do
    ACT=side quietly sing $flags
    equal "$(ls -A cache | LC_ALL=C sort | xargs)" "out.wav out.wav.llsm out_wav.frq" "the side files"
done

# A style by name is the style by number. No value stops a render.
quietly sing Eg100 default.wav
quietly sing Eg100Es5 scream.wav
! cmp -s default.wav scream.wav || fail "Es5 is the default style"
for flags in 'g1Es[scream]Eg100Es2b' 'g1Ｅｇ１００Es[Scream]b'; do
    quietly sing "$flags"
    cmp scream.wav cache/out.wav
    equal "$(cut -d'|' -f4 arguments)" g1b "the flags passed on"
done
for flag in Es12 Es99 'Es[purr]'; do
    warns default sing "Eg100$flag"
    cmp default.wav cache/out.wav
done
warns "does nothing without Eg" sing Es5
cmp あ.wav cache/out.wav

# The manifest offers the amount and the styles, and lets the real resampler's flags through.
manifest=$top_srcdir/tools/resampler/eve.yaml
equal "$(sed -n 's/^ *flag: //p' "$manifest")" Eg "the manifest's flag"
grep -qx 'expression_filter: false' "$manifest" || fail "the manifest filters flags"
options=$(sed -n 's/^ *- "\(Es.*\)"/\1/p' "$manifest")
grep -qx "    max: $(wc -l <<<"$options" | xargs)" "$manifest" || fail "the options are miscounted"
while read -r option; do
    quietly sing "Eg100$option"
    ! cmp -s あ.wav cache/out.wav || fail "$option left the note clean"
done <<<"$options"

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
for encoding in UTF-8 UTF-16LE UTF-16BE UTF-32LE; do
    printf '\xef\xbb\xbf%s' "${text//$'\n'/$'\r\n'}" | iconv -f UTF-8 -t $encoding >"$settings"
    quietly sing Eg100Es9
    cmp wanted.wav cache/out.wav
done
iconv -f UTF-8 -t CP932 <<<"$text" >"$settings"
quietly sing 'Es[自分]Eg100'
cmp wanted.wav cache/out.wav
warns "the note stays clean" sing Eg100Es5
cmp あ.wav cache/out.wav
printf 'resampler = cp\nmodel = subharmonic\n' >"$settings"
EVE_RESAMPLER=$real warns "ignores styles" sing Eg100Es5
growled あ.wav cache/out.wav
printf '\nresamplr = x\n' >"$settings"
refuses 1 "line 2: no setting 'resamplr'" sing Eg50
no_drafts

# A copy in the editor's folder takes the settings of its own name, and a resampler beside it.
mkdir Resamplers
cp "$(command -v eve-resampler)" Resamplers/rough
cp "$real" Resamplers/plain
cp "$top_srcdir/tools/resampler/eve-resampler.conf" Resamplers/rough.conf
refuses 1 Resamplers/rough.conf Resamplers/rough あ.wav cache/out.wav A3 100 Eg100
echo 'resampler = plain' >>Resamplers/rough.conf
quietly Resamplers/rough あ.wav cache/out.wav A3 100 Eg100 "${rest[@]}"
cmp default.wav cache/out.wav
