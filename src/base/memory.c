#include "base/memory.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include "base/system.h"

void *
eve_calloc_aligned(size_t count, size_t size)
{
    if (size > 0 && count > SIZE_MAX / size)
        return NULL;
    void *block = eve_allocate_aligned(count * size);
    return block ? memset(block, 0, count * size) : NULL;
}

void *
eve_duplicate(const void *items, size_t count, size_t size)
{
    void *copy = calloc(count > 0 ? count : 1, size);
    if (copy && count > 0)
        memcpy(copy, items, count * size);
    return copy;
}
