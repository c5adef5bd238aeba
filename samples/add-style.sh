#!/bin/sh
# Usage, from the build folder: add-style.sh DATABASE RECIPE
# Sings a recipe and adds the recordings to a database, as a style named after the recipe.
set -eu
[ $# = 2 ] || { echo "usage: $0 DATABASE RECIPE" >&2; exit 2; }
style=$(basename "$2" .txt)
sung=$(mktemp -d)
trap 'rm -rf "$sung"' EXIT
trap 'exit 1' HUP INT TERM

samples/simulate "$2" "$sung/$style" >"$sung/list"
while read -r pitch seconds file; do
    [ "$pitch" != set ] || continue
    # The pitch is known, so give it as a table: a tracker could be drawn to a strong sub-harmonic.
    if [ "$pitch" != none ]; then
        printf 'time,f0_hz\n0,%s\n%s,%s\n' "$pitch" "$seconds" "$pitch" >"$sung/pitch.csv"
        pitch=$sung/pitch.csv
    fi
    tools/eve-db-add --db "$1" --style "$style" --f0 "$pitch" --start 0 --end "$seconds" \
        --credit "Synthetic, from eve's voice simulator" "$file"
done <"$sung/list"
sed -n 's/^set //p' "$sung/list" | while read -r setting; do
    tools/eve-db set --db "$1" --style "$style" "$setting"
done
