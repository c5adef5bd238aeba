#!/bin/bash
# A program built against release 1.0 runs with this library. released/eve.h is that release's
# header, and never changes.
. "$top_srcdir/tests/support/cli.sh"
released=$top_srcdir/tests/engine/released
library=$top_builddir/src/.libs/libeve.so.0
[ -e "$top_builddir/src/.libs/libeve.so" ] || skip "there is no shared ELF library"
[ -e "$library" ] || fail "programs that ask for libeve.so.0 would not find it"
export EVE_DB=$top_builddir/samples/exemplars.db LD_LIBRARY_PATH=$top_builddir/src/.libs

# shellcheck disable=SC2086 # these are lists of words
build() { $CC $CFLAGS $LDFLAGS -std=c11 -Werror "$@" "$library" -lm; }

# From the old header, a program that prints each constant and each field's place, size and kind.
# It also declares each function again, which fails if its type has changed, and needs its symbol.
{
    cat <<'END'
#include <eve.h>
#include <stdio.h>
#define FIELD(type, name) printf(#type "." #name " %zu %zu %d\n", offsetof(type, name), \
    sizeof ((type *)0)->name, __builtin_classify_type(((type *)0)->name));
#define SIZE(type) printf(#type " %zu\n", sizeof(type));
#define VALUE(name) printf(#name " %g\n", (double)(name));
#define FUNCTION(name) { void (*volatile address)(void) = (void (*)(void))name; (void)address; }
END
    awk '/^EVE_API /, /;/' "$released/eve.h"
    echo 'int main(void) { SIZE(eve_error) SIZE(eve_region) SIZE(eve_status)'
    awk '
        { sub(/ *\/\*.*/, "") }
        /^#define EVE_.* [0-9]/ { print "VALUE(" $2 ")" }
        /^ +EVE_[A-Z0-9_]+ = / { print "VALUE(" $1 ")" }
        /^EVE_API / && match($0, /eve_[a-z0-9_]+\(/) { print "FUNCTION(" substr($0, RSTART, RLENGTH - 1) ")" }
        /^}/ { sub(/;/, ""); for (i = 1; i <= n; i++) print "FIELD(" $2 ", " field[i] ")"; n = inside = 0 }
        inside && /;$/ {
            gsub(/\[.*\]|\*/, "")
            for (i = 1; i <= NF; i++) if (sub(/[,;]$/, "", $i)) field[++n] = $i
        }
        /^typedef struct \{/ { inside = 1 }' "$released/eve.h"
    echo '}'
} >layouts.c
within "$(grep -c '^FIELD' layouts.c)" 58 58 "the number of fields"
within "$(grep -c '^FUNCTION' layouts.c)" "$(grep -c '^EVE_API ' "$released/eve.h")" 999 "the number of functions"
build -I"$released" layouts.c -o old
build -I"$top_srcdir/src" layouts.c -o new
./old >old.txt
./new >new.txt
diff old.txt new.txt || fail "a structure or a constant has changed"

build "$released/program.c" -o program
./program || fail "the program of release 1.0 failed"
