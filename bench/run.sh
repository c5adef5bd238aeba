#!/bin/bash
# The benchmark; `make bench` runs it in the build folder. It times a staged installation, since
# the commands in the build folder start through libtool's scripts.
# Arguments: libdir, bindir, and a recording of singing (default: the synthetic phrase).
set -euo pipefail
export LC_ALL=C
build=$PWD
voice=$(realpath "${3:-samples/phrase.wav}")
command -v sox >/dev/null || { echo "make bench needs sox" >&2 && exit 1; }
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
"$MAKE" -s install DESTDIR="$scratch/root" >/dev/null 2>&1
export LD_LIBRARY_PATH=$scratch/root$1 PATH=$scratch/root$2:$PATH EVE_DB=$build/samples/exemplars.db
cd "$scratch"

# cost RUNS COMMAND... sets cpu_ms, elapsed_ms and peak_mb.
cost() {
    local figures
    figures=$("$build/bench/cost" "$@")
    read -r cpu_ms elapsed_ms peak_mb <<<"$figures"
}
calc() { awk "BEGIN { print $1 }"; }
sing() { sox -V1 "$voice" -b 16 -c 1 "$1" rate "$2" repeat - trim 0 "$3"; }
speed_row() { printf '%-24s %10.2f %10.0f\n' "$1" "$2" "$(calc "1000 / $2")"; }
peer_row() { printf '%-24s %10.0f %10.1f\n' "$1" "$cpu_ms" "$(calc "$2 / $cpu_ms")"; }
cost_row() { printf '%-46s %10.1f %10.1f\n' "$1" "$cpu_ms" "$peak_mb"; }

speeds() {
    local model
    printf '\nA minute of singing, 44.1 kHz mono, whole process\n'
    printf '%-24s %10s %10s\n' "" "ms per s" "x real time"
    for model in $(eve-morph --list-models | grep -o '^[a-z][a-z-]*'); do
        cost 5 eve-morph --model "$model" 60.wav out.wav
        speed_row "$model" "$(calc "$cpu_ms / 60")"
    done
    cost 5 eve-morph --live 60.wav out.wav
    speed_row "morph --live" "$(calc "$cpu_ms / 60")"
    cost 5 eve-morph --amount 0 60.wav out.wav
    speed_row "morph --amount 0" "$(calc "$cpu_ms / 60")"
    EVE_SIMD=off cost 5 eve-morph 60.wav out.wav
    speed_row "morph, portable loops" "$(calc "$cpu_ms / 60")"
    speed_row "the morph's FFTs alone" "$("$build/bench/blocks" --floor 60.wav)"
}

# Three minutes, so that start-up counts as little as it does in a song.
beside_rubber_band() {
    local peer start regions=()
    command -v rubberband >/dev/null || { echo "rubberband is not installed" && return; }
    for ((start = 10; start < 180; start += 30)); do regions+=(--at "$start-$((start + 3))"); done
    sing 180.wav 44100 180
    printf '\n%-24s %10s %10s\n' "Three minutes" "CPU ms" "x as fast"
    cost 3 rubberband -q -2 -F -p 2 180.wav out.wav
    peer=$cpu_ms
    peer_row "rubberband -2 -F -p 2" "$peer"
    cost 9 eve-morph 180.wav out.wav
    peer_row "morph" "$peer"
    cost 9 eve-morph "${regions[@]}" 180.wav out.wav
    peer_row "morph, a tenth growled" "$peer"
}

lengths() {
    local minutes
    for minutes in 1 10 60; do
        sing long.wav 44100 $((60 * minutes))
        cost 1 eve-morph long.wav out.wav
        cost_row "eve-morph, $minutes min"
    done
    awk 'BEGIN { for (i = 0; i < 1e6; i++) printf "%.4f,%.2f\n", i * 0.0036, i % 1000 / 1000 }' >curve.csv
    cost 1 eve-morph --curve curve.csv long.wav out.wav
    cost_row "the same with a curve of a million points"
    rm long.wav
}

start_up() {
    local i
    sox 60.wav empty.wav trim 0 0
    cost 21 eve-morph empty.wav out.wav
    cost_row "start-up"
    mkdir many
    sox growled.wav short.wav trim 0.5 0.4
    for ((i = 0; i < 1000; i++)); do ln short.wav "many/$i.wav"; done
    cp "$EVE_DB" many.db
    eve-db-add --db many.db --f0 none many/*.wav >/dev/null 2>&1
    cost 21 eve-morph --db many.db empty.wav out.wav
    cost_row "start-up with 1,000 more exemplars"
}

adding() {
    sox growled.wav 5.wav trim 0 5
    sox growled.wav 600.wav repeat 9
    cost 3 eve-db-add --db added.db --replace 5.wav
    cost_row "eve-db-add, 5 s"
    cost 1 eve-db-add --db added.db 600.wav
    cost_row "eve-db-add, 10 min"
}

resampler() {
    local alone
    sox 60.wav note.wav trim 0.5 0.5
    printf '#!/bin/sh\nexec cp "$1" "$2"\n' >copy
    chmod +x copy
    cost 21 ./copy note.wav out.wav
    alone=$elapsed_ms
    EVE_RESAMPLER=$scratch/copy cost 21 eve-resampler note.wav out.wav A3 100 Eg100 0 500 0 0 100 0 '!120' AA
    printf 'eve-resampler adds %.1f ms of elapsed time to a half-second note.\n' "$(calc "$elapsed_ms - $alone")"
}

sing 60.wav 44100 60
sing 48k.wav 48000 60
eve-morph --style throat 60.wav growled.wav
grep -m1 'model name' /proc/cpuinfo 2>/dev/null || true
speeds
beside_rubber_band
printf '\n%-46s %10s %10s\n' "" "CPU ms" "peak MB"
lengths
start_up
adding
resampler
printf '\nBlocks of 64 frames at 48 kHz, whose deadline is 1333 us\n'
"$build/bench/blocks" 48k.wav
if [ -x "$build/bench/lv2_blocks" ]; then
    printf '\nThe same in the plug-in\n'
    top_builddir=$build "$build/bench/lv2_blocks" 48k.wav
fi
if [ -x "$build/bench/clap_blocks" ]; then
    printf '\nThe same in the VST3 and CLAP plug-in\n'
    "$build/bench/clap_blocks" "$build/tools/plugin/dpf/eve.clap" 48k.wav
fi
