/* For madvise. NOLINTNEXTLINE(bugprone-reserved-identifier) */
#define _DEFAULT_SOURCE

#include "store/blob.h"

#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

void *
eve_blob_allocate(size_t n_bytes)
{
    char *block = malloc(n_bytes);
#ifdef MADV_POPULATE_WRITE
    /* In a virtual machine, a fault for each fresh page costs more than all the reading does. If
     * the kernel declines, the pages come by faults after all. */
    size_t page_bytes = (size_t)sysconf(_SC_PAGESIZE);
    size_t skipped = (page_bytes - (uintptr_t)block % page_bytes) % page_bytes;
    if (block && n_bytes >= skipped + 2 * page_bytes)
        madvise(block + skipped, n_bytes - skipped, MADV_POPULATE_WRITE);
#endif
    return block;
}

void
eve_blob_reorder(void *words, size_t n_bytes, size_t word_bytes)
{
    const uint16_t one = 1;
    if (*(const unsigned char *)&one == 1)
        return;
    unsigned char *bytes = words;
    for (size_t start = 0; start < n_bytes; start += word_bytes) {
        for (size_t low = start, high = start + word_bytes - 1; low < high; low++, high--) {
            unsigned char kept = bytes[low];
            bytes[low] = bytes[high];
            bytes[high] = kept;
        }
    }
}
