/* cmocka, with the headers it needs and assertions on measurements. */
#ifndef EVE_TEST_CHECK_H
#define EVE_TEST_CHECK_H

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>

#include <cmocka.h>

#include "eve.h"

static inline void
check_between(double value, double low, double high, const char *what, const char *file, int line)
{
    if (value >= low && value <= high)
        return;
    print_error("%s is %g, not within %g to %g\n", what, value, low, high);
    _fail(file, line);
}

#define assert_between(value, low, high) check_between(value, low, high, #value, __FILE__, __LINE__)
#define assert_near(value, wanted, tolerance)                                                      \
    assert_between(value, (wanted) - (tolerance), (wanted) + (tolerance))
#define assert_ok(call) assert_int_equal(call, EVE_OK)

#endif
