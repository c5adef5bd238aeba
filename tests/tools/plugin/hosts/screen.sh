# shellcheck shell=bash
# A screen of the test's own, and a hand for the plug-in's window, in the window's own units. The
# caller sources audio.sh and defines `host IN OUT WORD...`.
needs Xvfb xdotool import convert
# shellcheck disable=SC2034 # for the caller
GROWL='#ff7a2e' GROWL_TRACE='#ffc15e' ALARM='#ff8f85'

Xvfb -displayfd 3 -screen 0 1400x800x24 -nolisten tcp -noreset 3>display &>xvfb.log &
screen=$!
mkdir growls
trap 'touch "$scratch/growls/close"; kill $screen || :; wait; rm -rf "$scratch"' EXIT
await test -s display
DISPLAY=:$(cat display)
export DISPLAY LP_NUM_THREADS=0

canvas() { echo root; }

# shows X Y WIDTH HEIGHT COLOUR, and lacks: whether that part of the screen has the colour.
count_colour() {
    import -silent -window "$(canvas)" -crop "$(($3 * scale))x$(($4 * scale))+$(($1 * scale))+$(($2 * scale))" ppm:- |
        convert - -fuzz 8% -fill black +opaque "$5" -fill white +opaque black -format '%[fx:ceil(mean*w*h)]' info:
}
shows() { [[ $(count_colour "$@") == [1-9]* ]]; }
lacks() { [[ $(count_colour "$@") == 0 ]]; }

# As await, but by the clock, since a look at the screen is slow.
eventually() {
    local until=$((SECONDS + 60))
    until "$@"; do
        ((SECONDS < until)) || fail "waited a minute for: $*"
        sleep 0.1
    done
}

# open_window SCALE WORD...: the host works in growls/, and then saves and exports got.wav.
open_window() {
    scale=$1
    rm -f growls/close host.log
    (cd growls && host ../stereo.wav ../got.wav "${@:2}" --window="$scale" --save=../saved) >host.log &
    window=$!
    told open
    eventually shows 20 15 60 30 "$GROWL"
}

close_window() {
    touch growls/close
    wait "$window" || fail "the host failed"
}

told() { await grep -qsx "$1"$'\r\\?' host.log; }

point() { xdotool mousemove $(($1 * scale)) $(($2 * scale)) "${@:3}"; }
click() { point "$1" "$2" click 1; }
wheel() { point "$1" "$2" click 4; }
drag() { point "$1" "$2" mousedown 1 && point $(($1 + $3)) $(($2 + $4)) mouseup 1; }
