/* Arrays as blobs: little-endian on any machine. */
#ifndef EVE_STORE_BLOB_H
#define EVE_STORE_BLOB_H

#include "exemplar/exemplar.h"

_Static_assert(sizeof(float) == 4 && sizeof(eve_gain) == 4 && sizeof(eve_harmonic) == 8,
               "arrays are stored as they lie in memory");

/* The stored value of a 16-bit sample at full scale. */
#define EVE_BLOB_FULL_SCALE 32768.0f

/* Between the machine's byte order and the file's, either way and in place. */
static inline void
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

#endif
