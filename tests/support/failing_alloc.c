#include "support/failing_alloc.h"

#include <errno.h>

#include "support/check.h"

/* The linker's names for both sides of a wrapped function are reserved in C. */
void *real_malloc(size_t size) __asm__("__real_malloc");
void *real_calloc(size_t count, size_t size) __asm__("__real_calloc");
void *real_realloc(void *block, size_t size) __asm__("__real_realloc");
void *real_aligned_alloc(size_t alignment, size_t size) __asm__("__real_aligned_alloc");
char *real_strdup(const char *text) __asm__("__real_strdup");
void real_free(void *block) __asm__("__real_free");
void *wrap_malloc(size_t size) __asm__("__wrap_malloc");
void *wrap_calloc(size_t count, size_t size) __asm__("__wrap_calloc");
void *wrap_realloc(void *block, size_t size) __asm__("__wrap_realloc");
void *wrap_aligned_alloc(size_t alignment, size_t size) __asm__("__wrap_aligned_alloc");
char *wrap_strdup(const char *text) __asm__("__wrap_strdup");
void wrap_free(void *block) __asm__("__wrap_free");

static struct {
    bool watching;
    size_t failing_at, n_allocations;
    void **live;
    size_t n_live, capacity;
} watch;

static bool
must_fail(void)
{
    if (!watch.watching || ++watch.n_allocations != watch.failing_at)
        return false;
    errno = ENOMEM;
    return true;
}

static void *
remember(void *block)
{
    if (!watch.watching || !block)
        return block;
    if (watch.n_live == watch.capacity) {
        watch.capacity = 2 * watch.capacity + 256;
        watch.live = real_realloc(watch.live, watch.capacity * sizeof *watch.live);
        if (!watch.live)
            abort();
    }
    return watch.live[watch.n_live++] = block;
}

static void
forget(const void *block)
{
    for (size_t i = watch.n_live; i-- > 0;) {
        if (watch.live[i] == block) {
            watch.live[i] = watch.live[--watch.n_live];
            return;
        }
    }
}

void *
wrap_malloc(size_t size)
{
    return must_fail() ? NULL : remember(real_malloc(size));
}

void *
wrap_calloc(size_t count, size_t size)
{
    return must_fail() ? NULL : remember(real_calloc(count, size));
}

void *
wrap_realloc(void *block, size_t size)
{
    if (must_fail())
        return NULL;
    forget(block);
    return remember(real_realloc(block, size));
}

void *
wrap_aligned_alloc(size_t alignment, size_t size)
{
    return must_fail() ? NULL : remember(real_aligned_alloc(alignment, size));
}

char *
wrap_strdup(const char *text)
{
    return must_fail() ? NULL : remember(real_strdup(text));
}

void
wrap_free(void *block)
{
    forget(block);
    real_free(block);
}

void
failing_alloc_start(size_t nth)
{
    watch.watching = true;
    watch.failing_at = nth;
    watch.n_allocations = watch.n_live = 0;
}

failing_alloc_tally
failing_alloc_stop(void)
{
    failing_alloc_tally tally = {watch.n_allocations, watch.n_live};
    watch.watching = false;
    watch.n_live = 0;
    return tally;
}

size_t
failing_alloc_sweep(failing_alloc_job *job, void *context, eve_status usual)
{
    for (size_t nth = 1;; nth++) {
        failing_alloc_start(nth);
        eve_status status = job(context);
        failing_alloc_tally tally = failing_alloc_stop();
        bool undisturbed = tally.n_allocations < nth;
        if (status != (undisturbed ? usual : EVE_ERR_NOMEM) || tally.n_leaked > 0)
            fail_msg("failing allocation %zu of %zu gave \"%s\" and leaked %zu blocks", nth,
                     tally.n_allocations, eve_status_text(status), tally.n_leaked);
        if (undisturbed)
            return tally.n_allocations;
    }
}
