/* In place of failing_alloc.c, where the linker cannot divert allocations. */
#include "support/failing_alloc.h"

#include "support/check.h"

void
failing_alloc_start(size_t nth)
{
    (void)nth;
    skip();
}

failing_alloc_tally
failing_alloc_stop(void)
{
    return (failing_alloc_tally){0};
}

size_t
failing_alloc_sweep(failing_alloc_job *job, void *context, eve_status usual)
{
    (void)job, (void)context, (void)usual;
    skip();
    return 0;
}
