#!/bin/bash
# Each folder includes only those below it, has one local.am and stays small; SQL stays in the store.
. "$top_srcdir/tests/support/cli.sh"
cd "$top_srcdir"

# layers ROOT FOLDER...: these, from the bottom up, are all the folders of ROOT.
layers() {
    local root=$1 folder above
    shift
    [ "$(cd "$root" && find . -name local.am -path './*/*' | cut -c3- | sed 's|/local.am$||' | sort)" = \
        "$(printf '%s\n' "$@" | sort)" ] || fail "the folders of $root are not those listed here"
    while (($#)); do
        folder=$1
        shift
        grep -qF "\`$root/$folder/\`" docs/internals/architecture.md ||
            fail "the architecture page does not name $root/$folder"
        for above; do
            ! grep -sn "#include \"$above/[^/]*\"" "$root/$folder"/*.{c,h,cpp} | grep . ||
                fail "$root/$folder uses $above"
        done
    done
}

layers src base dsp voice/pitch voice xsx rough notes exemplar curve \
    import/text import/pitch import/song import/table import store \
    models models/morph models/extreme models/angus models/loscos models/instrument engine
layers tools cli audiofile plugin/lv2 plugin morph db-add db analyze resampler completion

for folder in src/*/; do
    folder=$(basename "$folder")
    [ "$folder" = base ] || ! grep -rn "#include \"$folder/" tools || fail "a tool goes behind eve.h"
done
! grep -rnE '#include "(store|import)/' src/models src/engine || fail "the audio path uses files"
! grep -rl 'sqlite3_' --include='*.[ch]' src tools | grep -v '^src/store/' || fail "SQL outside the store"

for list in $(find src tools -name local.am); do
    folder=$(dirname "$list")
    (($(find "$folder" -maxdepth 1 -name '*.c' | wc -l) <= 15)) || fail "$folder has too many C files"
done
