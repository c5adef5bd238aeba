#!/bin/bash
# Each folder includes only those below it, and SQL stays in the store.
. "$top_srcdir/tests/support/cli.sh"
cd "$top_srcdir"

folders=(base dsp analysis exemplar control store models engine)
for ((i = 0; i < ${#folders[@]}; i++)); do
    [ -d "src/${folders[i]}" ] || fail "there is no src/${folders[i]}"
    for above in "${folders[@]:i+1}"; do
        ! grep -rn "#include \"$above/" "src/${folders[i]}" || fail "${folders[i]} uses $above"
    done
    ! grep -rn "#include \"${folders[i]}/" tools || fail "a tool goes behind eve.h"
done
! grep -rn '#include "store/' src/models src/engine || fail "the audio path uses the store"
! grep -rl 'sqlite3' --include='*.[ch]' src tools | grep -v '^src/store/' || fail "SQL outside the store"
