# shellcheck shell=bash
# What the VST3 and the CLAP must do in the test host. The caller sources audio.sh and defines
# `host IN OUT WORD...`, and `alike A B`, which holds two renderings to be the same.

make_voices() {
    sox "$top_builddir/samples/phrase.wav" -e float -b 32 -r 48000 mono.wav trim 0 2.5 gain -n -15
    sox mono.wav stereo.wav remix 1 1v-0.4
}

# matches 'WORD...' 'OPTION...': the plug-in with those gives what eve-morph gives with these.
matches() {
    # shellcheck disable=SC2086 # both are lists of words
    host stereo.wav got.wav $1 && eve-morph --live $2 stereo.wav wanted.wav || fail "could not render $1"
    within "$(change_db stereo.wav got.wav)" -60 -5 "the change that $1 makes"
    alike got.wav wanted.wav
}

# A project as DPF saves it, that holds the style `scream` under the name `mine`.
make_project() {
    eve-db export --replace --style scream mine.evestyle >/dev/null
    printf '__dpf_state_begin__\0own-style\0%s\0__dpf_state_end__\0__dpf_parameters_begin__\0%b\376\0' \
        "$(cat <(printf 'mine\0') mine.evestyle | base64 -w0)" \
        'sound\00009\0amount\00000.75\0__dpf_parameters_end__\0' >project
}

gives_the_commands_samples() {
    matches '' ''
    matches '--block=61 sound=scream amount=0.75 depth=1.5 formant=-3 follow=level take=7' \
        '--style scream --amount 0.75 --set depth=1.5 --set formant=-3 --follow level --seed 7'
    matches '--block=8192 sound=eve-rattle depth=1.5' '--model eve-rattle --set filters=1.5'
}

keeps_the_users_style_in_the_project() {
    make_project
    EVE_DB=nowhere host stereo.wav first.wav --load=project take=3 --save=saved
    matches --load=saved '--style scream --amount 0.75 --seed 3'
    same first.wav got.wav
}

plays_every_sound() {
    local name
    for name in growl distortion yell scream rattle grunt fry throat breathy; do
        matches "sound=$name" "--style $name"
    done
    for name in eve-{growl,distortion,scream,rattle,grunt} angus octave-rough subharmonic; do
        matches "sound=$name" "--model $name"
    done
}

adjusts_the_styles_settings() {
    local effort
    effort=$(eve-db show --style scream --json | jq ".[0].settings.effort")
    within "$effort" 0.5 2 "the effort of scream"
    matches 'sound=scream effort=-0.5' "--style scream --set effort=$(jq -n "$effort - 0.5")"
    matches 'sound=scream effort=-2' '--style scream --set effort=0'
}

takes_mono_tracks() {
    eve-morph --live mono.wav wanted.wav
    host mono.wav got.wav
    within "$(change_db wanted.wav got.wav)" -999 -80 "the change with a voice on both sides"
    sox mono.wav left.wav remix 1 0
    host left.wav both.wav
    sox both.wav got.wav remix 1
    within "$(change_db wanted.wav got.wav)" -999 -80 "the change with a voice on one side"
}

follows_the_transport() {
    matches --rehearse ''
    # From a later place in the song, and from a count-in before it.
    sox stereo.wav late.wav pad 3
    eve-morph --live late.wav whole.wav
    sox whole.wav wanted.wav trim 3
    host stereo.wav got.wav --rehearse --at=3
    alike got.wav wanted.wav
    sox stereo.wav stereo.wav twice.wav
    eve-morph --live stereo.wav wanted.wav
    host twice.wav both.wav --at=-2.5
    sox both.wav got.wav trim 2.5
    alike got.wav wanted.wav
    # A loop leaves no hole.
    host stereo.wav got.wav bypass=1 --block=480 --loop=0.7
    same stereo.wav got.wav
}

# To within 30 ms, at a usual block size.
automates_on_time() {
    tone low.wav 3
    sox low.wav -e float -b 32 note.wav
    host note.wav got.wav amount=0 amount@1=1 bypass@2=1
    same note.wav got.wav trim 0 0.97
    growled note.wav got.wav trim 1.005 0.025
    growled note.wav got.wav trim 1.94 0.03
    same note.wav got.wav trim 2.03
}

# The note has nothing above 3 kHz and no sound adds much above 19, so what is there is a click.
automates_without_clicks() {
    local words=() step=0 change
    sox -r 48000 -n -e float -b 32 note.wav synth 5 sawtooth 211 gain -12 sinc -3000 fade 0.1 5 0.1
    for change in amount=0 amount=1 depth=0 depth=4 depth=1 effort=2 effort=-2 formant=6 formant=-6 \
        formant=0 follow=pitch follow=nothing take=9 bypass=1 bypass=0 sound={yell,grunt,eve-growl} \
        formant=12 formant=-12 depth=2 sound={angus,subharmonic,octave-rough,growl}; do
        words+=("${change%=*}@$((++step * 173 + 200))e-3=${change#*=}")
    done
    host note.wav got.wav "${words[@]}"
    within "$(sox got.wav -n sinc 20.5k trim 0.2 4.6 stats 2>&1 | awk '/^Pk lev/ { print $4 }')" -200 -60 \
        "the loudest click"
}

says_why_it_plays_something_else() {
    make_project
    LC_ALL=C sed 's/AAAA/AAAB/' project >damaged
    warns 'the style in this project cannot be read' host stereo.wav got.wav --load=damaged amount=1
    eve-morph --live stereo.wav wanted.wav
    alike got.wav wanted.wav
    warns 'passes unchanged' host stereo.wav got.wav --rate=384000
    same stereo.wav got.wav
}
