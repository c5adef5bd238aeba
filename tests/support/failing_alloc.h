/* Failing each allocation in turn. The linker's --wrap diverts malloc, calloc, realloc,
 * aligned_alloc, strdup and free in the test and in libcore, but not in shared libraries.
 * Sanitizers still see every block. For one thread only. In the .am file:
 *
 *     tests_AREA_test_NAME_LDADD = $(FAILING_ALLOC_LIBS)
 *     tests_AREA_test_NAME_LDFLAGS = $(FAILING_ALLOC_WRAP)
 */
#ifndef EVE_TEST_FAILING_ALLOC_H
#define EVE_TEST_FAILING_ALLOC_H

#include "eve.h"

/* Does the same work each time, frees all that it got, and gives the first failure. */
typedef eve_status failing_alloc_job(void *context);

/* Run the job with its first allocation failing, then its second, and so on. The test fails unless
 * each run gives EVE_ERR_NOMEM, a last undisturbed one gives `usual`, and none leaks. Returns the
 * number of allocations. */
size_t failing_alloc_sweep(failing_alloc_job *job, void *context, eve_status usual);

typedef struct {
    size_t n_allocations; /* attempts, the failed one included */
    size_t n_leaked;      /* blocks from these that are not freed yet */
} failing_alloc_tally;

/* Watch allocations until failing_alloc_stop, and fail the nth, counting from 1; 0 fails none. */
void failing_alloc_start(size_t nth);
failing_alloc_tally failing_alloc_stop(void);

#endif
