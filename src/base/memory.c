#include "base/memory.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>

enum {
    ALIGNMENT = 64
};

void *
eve_calloc_aligned(size_t count, size_t size)
{
    if (size > 0 && count > (SIZE_MAX - ALIGNMENT) / size)
        return NULL;
    size_t n_bytes = (count * size / ALIGNMENT + 1) * ALIGNMENT;
    void *block = aligned_alloc(ALIGNMENT, n_bytes);
    return block ? memset(block, 0, n_bytes) : NULL;
}

void *
eve_duplicate(const void *items, size_t count, size_t size)
{
    void *copy = calloc(count > 0 ? count : 1, size);
    if (copy && count > 0)
        memcpy(copy, items, count * size);
    return copy;
}
