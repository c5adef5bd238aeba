#!/bin/bash
# Each folder includes only those below it, has one local.am and stays small; SQL stays in the store.
. "$top_srcdir/tests/support/cli.sh"
cd "$top_srcdir"

# layers ROOT FOLDER...: these, from the bottom up, are all the folders of ROOT.
layers() {
    local root=$1 folder above
    shift
    [ "$(cd "$root" && find . -name node_modules -prune -o -name local.am -path './*/*' -print | cut -c3- | sed 's|/local.am$||' | sort)" = \
        "$(printf '%s\n' "$@" | sort)" ] || fail "the folders of $root are not those listed here"
    while (($#)); do
        folder=$1
        shift
        grep -qF "\`$root/$folder/\`" docs/internals/architecture.md ||
            fail "the architecture page does not name $root/$folder"
        for above; do
            [ "$folder" != audiofile/parts ] || [ "$above" != audiofile ] || continue # one unit
            ! grep -sn "#include \"$above/[^/]*\"" "$root/$folder"/*.{c,h,cpp} | grep . ||
                fail "$root/$folder uses $above"
        done
    done
}

layers src base dsp voice/pitch voice xsx rough notes vocoder exemplar exemplar/packed curve \
    import/text import/pitch import/song import/table import store \
    models models/morph models/extreme models/angus models/loscos models/instrument engine
layers tools cli audiofile/parts audiofile plugin/core plugin/lv2 plugin/dpf plugin web \
    morph db-add db analyze resampler completion

for folder in src/*/; do
    folder=$(basename "$folder")
    [ "$folder" = base ] || ! grep -rn --include='*.[ch]' --include='*.cpp' "#include \"$folder/" tools ||
        fail "a tool goes behind eve.h"
done
! grep -rnE '#include "(store|import)/' src/models src/engine || fail "the audio path uses files"
! grep -rl 'sqlite3_' --include='*.[ch]' src tools | grep -v '^src/store/' || fail "SQL outside the store"
! grep -rlE '_WIN32|__APPLE__' --include='*.[ch]' --include='*.cpp' src tools samples | grep -v '^src/base/' ||
    fail "only src/base may ask which system it is on"

find src tools -name local.am | while read -r list; do
    folder=$(dirname "$list")
    (($(find "$folder" -maxdepth 1 -name '*.c' | wc -l) <= 13)) || fail "$folder has too many C files"
done
