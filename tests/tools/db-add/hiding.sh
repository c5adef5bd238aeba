#!/bin/bash
# A user's style over the installed one. The commands look for that in the build's prefix.
. "$top_srcdir/tests/support/cli.sh"
needs jq

growls() { eve-db list --json | jq -c '[.[] | select(.style == "growl") | .name]'; }
add() { eve-db-add "$@" "$top_builddir/samples/phrase.wav" 2>&1; }

installed=$(growls)
[ "$installed" != "[]" ] || skip "make install has not been run"

said=$(add --name first --style growl)
[[ $said == *"'growl' now hides the installed one"* ]] || fail "no warning in: $said"
said=$(add --name second --style growl && add --name third --style mine)
[[ $said != *hides* ]] || fail "a warning, though nothing more was hidden: $said"
[ "$(growls)" = '["first","second"]' ] || fail "the style holds $(growls)"

eve-db remove --style growl >/dev/null
[ "$(growls)" = "$installed" ] || fail "the installed style did not come back: $(growls)"
