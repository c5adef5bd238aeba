#include "exemplar/packed/blob.h"

#include <stdlib.h>

#include "base/system.h"

void *
eve_blob_allocate(size_t n_bytes)
{
    char *block = malloc(n_bytes);
    if (block)
        eve_prefault(block, n_bytes);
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
