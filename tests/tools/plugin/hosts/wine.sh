#!/bin/bash
# wine.sh BUILD: the eve.vst3 and eve.clap of that build for Windows, in its test host under Wine.
# The reference is this system's eve-morph, whose maths library rounds otherwise.
. "$top_srcdir/tests/support/audio.sh"
. "$top_srcdir/tests/tools/plugin/dpf/cases.sh"
. "$top_srcdir/tests/tools/plugin/hosts/screen.sh"
needs wine wineserver
program=$1/tests/tools/plugin/dpf/host.exe
[ -f "$program" ] || skip "there is no build for Windows"
export WINEDEBUG=-all WINEDLLOVERRIDES='mscoree,mshtml,winemenubuilder.exe='
export WINEPREFIX=${WINEPREFIX:-$scratch/wine}

# One server for all the runs. It and its helpers must not hold the test's pipes.
mkdir -p "$WINEPREFIX"
trap 'wineserver -k || :; kill $screen || :; wait; rm -rf "$scratch"' EXIT
{ wineserver -p && wineboot -i; } </dev/null &>wine.log

host() { EVE_DB=nowhere wine "$program" "$plugin" "$@"; }
# Wine draws a child's OpenGL in a window at -1,-1, and under Xvfb that never reaches the screen.
canvas() {
    local id
    for id in $(xdotool search --name '' 2>/dev/null); do
        [[ $(xdotool getwindowgeometry "$id" 2>&1) != *-1,-1*660x380* ]] || { echo "$id" && return; }
    done
    echo root
}
alike() { within "$(change_db "$@")" -999 -80 "the change from $*"; }
make_voices
mkdir '歌 голос'
cp -r "$1"/tools/plugin/dpf/eve.{vst3,clap} '歌 голос'

for plugin in "$scratch/歌 голос"/{eve.vst3/Contents/x86_64-win/eve.vst3,eve.clap}; do
    echo "$plugin"
    gives_the_commands_samples
    keeps_the_users_style_in_the_project
    automates_on_time
    open_window 1
    drag 120 200 0 50 && told 'Amount 0.75'
    click 250 30 && click 160 176 && told 'Sound 3'
    close_window
    eve-morph --live --style scream --amount 0.75 stereo.wav wanted.wav
    alike got.wav wanted.wav
done
