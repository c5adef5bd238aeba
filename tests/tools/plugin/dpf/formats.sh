#!/bin/bash
# The VST3 and the CLAP as they are installed, in the test host.
. "$top_srcdir/tests/support/audio.sh"
. "$top_srcdir/tests/tools/plugin/dpf/cases.sh"
[ -f "$top_builddir/tools/plugin/dpf/eve.clap" ] || skip "the VST3 and CLAP plug-in is not built"
needs jq nm

env -u MAKEFLAGS "$MAKE" -s -C "$top_builddir" install-clapDATA install-vst3binaryDATA \
    libdir="$scratch/lib" >install.log 2>&1 || fail "make install: $(cat install.log)"
host() { EVE_DB=nowhere "$top_builddir/tests/tools/plugin/dpf/host" "$plugin" "$@"; }
alike() { within "$(change_db "$@")" -999 -140 "the change from $*"; } # sox rounds as it trims
make_voices

for plugin in "$scratch"/lib/vst3/eve.vst3/Contents/*/eve.so "$scratch/lib/clap/eve.clap"; do
    echo "$plugin"
    nm -D "$plugin" >symbols
    ! grep fftw symbols || fail "it shares FFTW with the host"
    gives_the_commands_samples
    keeps_the_users_style_in_the_project
    follows_the_transport
    automates_on_time
done
plays_every_sound
adjusts_the_styles_settings
takes_mono_tracks
automates_without_clicks
says_why_it_plays_something_else
# A CLAP's automation is exact at any block size.
host stereo.wav small.wav --block=32 amount@0.7=0 amount@1.31=1
host stereo.wav large.wav --block=8192 amount@0.7=0 amount@1.31=1
same small.wav large.wav
