# shellcheck shell=bash
# ./bootstrap as a new user meets it. The real configure runs, but nothing is compiled or installed.
# shellcheck source=tests/support/cli.sh
. "$top_srcdir/tests/support/cli.sh"
needs pkg-config
pkg-config --exists cmocka || skip "cmocka is not installed"
unset EVE_BUILD MAKEFLAGS CFLAGS LDFLAGS

mkdir clone fakes
for name in bootstrap configure Makefile.in config.h.in scaffold src; do
    cp -R "$top_srcdir/$name" clone
done
chmod -R u+w clone
fake() {
    printf '#!/bin/sh\n%s\n' "$2" >"fakes/$1"
    chmod +x "fakes/$1"
}
fake make "echo \"\$*\" >>'$scratch/made'; case \$* in *distclean) rm -f '$scratch/clone/config.status'; esac"
fake pkg-config "case \$* in *cmocka*) test -e '$scratch/has-cmocka' || exit 1; esac
exec '$(command -v pkg-config)' \"\$@\""
fake dpkg-query "echo installed"
fake brew "echo \"\$*\" >>'$scratch/brewed'; case \$* in list*fftw) exit 1; esac"
# One cache for all the runs of configure, but for what pkg-config says.
echo "cache_file='$scratch/config.cache'; sed -i.old /^pkg_cv/d \$cache_file 2>/dev/null || :" >site
export PATH="$scratch/fakes:$PATH" CONFIG_SITE="$scratch/site" MAKE=make
cd clone

./configure --quiet >/dev/null
./bootstrap check >../log || fail "after a build in the source folder: $(cat ../log)"
grep -q distclean ../made || fail "the source folder was not cleaned"
grep -q 'Not every test has run.*cmocka' ../log || fail "it is silent about cmocka: $(cat ../log)"

touch ../has-cmocka
./bootstrap check >../log
! grep cmocka ../log || fail "it did not find cmocka once that was installed"
grep -qF 'HAVE_CMOCKA_TRUE"]=""' build/config.status || fail "the unit tests are not built"

OSTYPE=darwin23 bash ./bootstrap packages >../log
grep -qx 'install --quiet fftw' ../brewed || fail "on macOS, brew got: $(cat ../brewed)"
