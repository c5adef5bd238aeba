#!/bin/bash
# ardour.sh FORMAT CASE: the installed LV2 or VST3 plug-in in Ardour. One process saves a session,
# and another restores and exports it.
. "$top_srcdir/tests/support/audio.sh"
. "$top_srcdir/tests/tools/plugin/dpf/cases.sh"
needs ardour7-lua ardour7-export python3
here=$top_srcdir/tests/tools/plugin/hosts
format=$1

mkdir .lv2 .vst3
cp -r "$top_builddir/tools/plugin/lv2/eve.lv2" .lv2
export LV2_PATH=$scratch/.lv2:/usr/lib/lv2
if [ "$format" = vst3 ]; then
    cp -r "$top_builddir/tools/plugin/dpf/eve.vst3" .vst3
    export VST3=$scratch/.vst3/eve.vst3
fi

# Ardour's export rounds at about -156 dB.
alike() { within "$(change_db "$@")" -999 -140 "the change from $*"; }

# The voice begins at once, within what Ardour plays before time 0.
samples() {
    make_voices
    sox stereo.wav in.wav trim 0.6
    if [ "$format" = vst3 ]; then
        "$here/ardour_render.sh" in.wav got.wav sound=3 amount=0.75 take=4
        eve-morph --live --style scream --amount 0.75 --seed 4 in.wav wanted.wav
    else
        "$here/ardour_render.sh" in.wav got.wav style=6 amount=0.75 take=4
        eve-morph --style scream --amount 0.75 --seed 4 in.wav wanted.wav
    fi
    alike got.wav wanted.wav
}

write_lv2_preset() {
    mkdir .lv2/mine.lv2
    cat >.lv2/mine.lv2/manifest.ttl <<END
@prefix lv2: <http://lv2plug.in/ns/lv2core#> .
@prefix pset: <http://lv2plug.in/ns/ext/presets#> .
<urn:mine> a pset:Preset ; lv2:appliesTo <urn:eve:mono> ;
    <http://www.w3.org/2000/01/rdf-schema#label> "mine" ;
    lv2:port [ lv2:symbol "style" ; pset:value 1.0 ] ;
    <http://lv2plug.in/ns/ext/state#state> [ <urn:eve:parameter:database> <file://$1> ] .
END
}

# On a mono track. The style's file is gone by the time of the export.
own_style() {
    make_voices
    if [ "$format" = vst3 ]; then
        local file=.vst3/presets/eve/eve/mine.vstpreset
        make_project
        mkdir -p "$(dirname $file)"
        python3 "$here/vstpreset.py" project $file
        eve-morph --live --style scream --amount 0.75 mono.wav wanted.wav
    else
        local file=$scratch/rasp.wav
        eve-db export --out-dir . growl-186 >/dev/null && mv growl-186.wav "$file"
        write_lv2_preset "$file"
        eve-db-add --db rasp.db "$file" >/dev/null
        eve-morph --db rasp.db --style rasp mono.wav wanted.wav
    fi
    PRESET=mine REMOVE=$file "$here/ardour_render.sh" mono.wav got.wav
    within "$(change_db got.wav wanted.wav)" -999 -80 "the change from eve-morph"
}

# on_time WORD...: the effect is on from 1 to 2 s and from 2.5 to 3 s, to within 30 ms.
on_time() {
    local off=(enabled@{'0=1','2=1','2.001=0','2.5=0','2.501=1'}) end
    [ "$format" = lv2 ] || off=(amount@{'2=1','2.001=0','2.5=0','2.501=1'})
    tone low.wav 3.5
    sox low.wav -e float -b 32 note.wav
    "$here/ardour_render.sh" note.wav got.wav "$@" amount@0=0 amount@1=0 amount@1.001=1 "${off[@]}" \
        amount@3=1 amount@3.001=0
    alike note.wav got.wav trim 0 0.97
    growled note.wav got.wav trim 1.005 0.025
    growled note.wav got.wav trim 2.505 0.025
    for end in 2 3; do
        growled note.wav got.wav trim $((end - 1)).97 0.025
        alike note.wav got.wav trim $end.03 0.44
    done
}

"${@:2}"
