#!/bin/bash
# window.sh FORMAT [PICTURE]: the window of the clap or the vst3 under Xvfb, worked with the pointer.
# Each step waits for what the host or the screen shows.
# With PICTURE it only takes the guide's screenshot.
. "$top_srcdir/tests/support/audio.sh"
. "$top_srcdir/tests/tools/plugin/dpf/cases.sh"
. "$top_srcdir/tests/tools/plugin/hosts/screen.sh"

plugin=$top_builddir/tools/plugin/dpf/eve.$1
[ -f "$plugin" ] || plugin=$(echo "$plugin"/Contents/*/eve.so)
host() { env -u EVE_DB "$top_builddir/tests/tools/plugin/dpf/host" "$plugin" "$@"; }
make_voices

if (($# > 1)); then
    sox "$top_builddir/samples/phrase.wav" stereo.wav trim 0 2.7
    open_window 2 follow=level amount=0.8 effort=0.35 --rehearse
    import -window root -crop 1320x760+0+0 -strip "$2"
    close_window
    exit
fi

# The file dialog begins in this folder.
choose_only_file() {
    click 470 30
    await xdotool search --onlyvisible --name 'Load a growl'
    xdotool search --name 'Load a growl' windowfocus --sync
    xdotool key Down Return
}

eve-db export --out-dir . growl-186 >/dev/null
env -u EVE_DB eve-db-add --style 'my rasp' growl-186.wav >/dev/null

open_window 1 --rehearse
eventually shows 240 78 290 128 "$GROWL_TRACE"
drag 120 200 0 50 && told 'Amount 0.75'
drag 278 275 0 -25 && told 'Depth 1.5'
click 520 282 && told 'Follow 1'
wheel 606 275 && told 'Take 2'
click 594 30 && told 'Bypass 1'
click 594 30 && told 'Bypass 0'

# A model has no Effort: its knob loses its colour, and sends nothing.
click 250 30 && click 520 101 && told 'Sound 10'
eventually lacks 319 240 76 70 "$GROWL"
drag 357 275 0 -25
click 520 258 && told 'Follow 0'
! grep Effort host.log || fail "a disabled knob moved"

click 250 30 && click 340 101 && told 'Sound 9'
drag 651 371 330 190 && told 'size 990 570'
close_window
eve-morph --live --db "$XDG_DATA_HOME/eve/exemplars.db" --style 'my rasp' --amount 0.75 \
    --set depth=1.5 --seed 2 stereo.wav wanted.wav
same got.wav wanted.wav

# At twice the size: a file that will not do, and then one that will.
rm -r "$XDG_DATA_HOME"
sox -n -r 44100 growls/silence.wav trim 0 1
open_window 2
choose_only_file
eventually shows 0 340 640 36 "$ALARM"
! grep Sound host.log || fail "a file that was refused changed the sound"
rm growls/silence.wav
eve-db export --out-dir . distortion-186 >/dev/null && cp distortion-186.wav growls
choose_only_file && told 'Sound 9'
close_window
eve-db-add --db loaded.db distortion-186.wav >/dev/null
eve-morph --live --db loaded.db --style distortion-186 stereo.wav wanted.wav
same got.wav wanted.wav

# The project opens without the file.
rm growls/* got.wav
mv saved project
open_window 1 --load=../project
close_window
same got.wav wanted.wav
