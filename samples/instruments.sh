#!/bin/sh
# Usage, from the build folder: instruments.sh DATABASE
# Adds the synthetic trumpet and bass to a database.
set -eu
[ $# = 1 ] || { echo "usage: $0 DATABASE" >&2; exit 2; }
notes=$(mktemp -d)
trap 'rm -rf "$notes"' EXIT
trap 'exit 1' HUP INT TERM

samples/instruments "$notes" >"$notes/list"
while read -r style dynamics attack file; do
    tools/eve-db-add --db "$1" --instrument --style "$style" --dynamics "$dynamics" \
        --attack "$attack" --credit "Synthetic, from eve's instrument generators" "$file"
done <"$notes/list"
tools/eve-db set --db "$1" --style trumpet summary='A trumpet that plays the notes you sing'
tools/eve-db set --db "$1" --style bass summary='A plucked bass that plays the notes you sing'
