# shellcheck shell=bash
# An install that has been moved uses its own library and styles, and not those at its old place.
# shellcheck source=tests/support/cli.sh
. "$top_srcdir/tests/support/cli.sh"
eve-db list --db "$top_srcdir/tests/store/format-1.db" | awk '{ print $1 }' >wanted
unset LD_LIBRARY_PATH

env -u MAKEFLAGS "$MAKE" -s -C "$top_builddir" install DESTDIR="$scratch/root" >install.log 2>&1 ||
    fail "make install: $(cat install.log)"
mv root "новое место"
morph=$(find "$PWD/новое место" -name eve-morph -type f -perm -u+x)
bin=$(dirname "$morph")
cp "$top_srcdir/tests/store/format-1.db" "$(find "новое место" -name exemplars.db -print -quit)"

"$bin/eve-db" list | awk '{ print $1 }' | diff wanted - || fail "it lists other styles than its own"
ln -s "$bin/eve-db" linked
./linked list | awk '{ print $1 }' | diff wanted - || fail "through a link, it lists other styles"
