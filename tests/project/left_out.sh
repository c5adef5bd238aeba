#!/bin/bash
# Tests that need a library which configure did not find are not even built. This counts them as a skip.
. "$top_srcdir/tests/support/cli.sh"

[ -z "${LEFT_OUT// /}" ] || skip "the tests that need these are not built: $LEFT_OUT"
grep -q '^#define HAVE_CMOCKA 1' "$top_builddir/config.h" || fail "cmocka is missing, and nothing says so"
