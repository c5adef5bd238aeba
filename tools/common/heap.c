/* For madvise. NOLINTNEXTLINE(bugprone-reserved-identifier) */
#define _DEFAULT_SOURCE

#include "common/heap.h"

#include <stdint.h>
#include <stdlib.h>
#include <sys/mman.h>

#if defined(__GLIBC__) && defined(MADV_HUGEPAGE)
#include <malloc.h>

enum {
    HUGE_PAGE_BYTES = 2 << 20,
    PREPARED_BYTES = 3 * HUGE_PAGE_BYTES, /* a style and a stream */
    KEPT_BYTES = 2 * PREPARED_BYTES,      /* blocks up to this size stay in the heap */
};

/* In a virtual machine, faulting a style's memory in page by page costs more than growling a note.
 * A block is advised and given back, but for its part before the first huge page. */
void
heap_prepare(void)
{
    static void *volatile gap;
    mallopt(M_MMAP_THRESHOLD, KEPT_BYTES);
    mallopt(M_TRIM_THRESHOLD, KEPT_BYTES);
    char *block = malloc(HUGE_PAGE_BYTES + PREPARED_BYTES);
    if (!block)
        return;
    size_t gap_bytes = HUGE_PAGE_BYTES - (uintptr_t)block % HUGE_PAGE_BYTES;
    madvise(block + gap_bytes, PREPARED_BYTES, MADV_HUGEPAGE);
    if (!(gap = realloc(block, gap_bytes)))
        free(block);
}
#else
void
heap_prepare(void)
{
}
#endif
