/* Arrays as blobs: little-endian on any machine. */
#ifndef EVE_EXEMPLAR_PACKED_BLOB_H
#define EVE_EXEMPLAR_PACKED_BLOB_H

#include "exemplar/exemplar.h"

_Static_assert(sizeof(float) == 4 && sizeof(eve_gain) == 4 && sizeof(eve_harmonic) == 8,
               "arrays are stored as they lie in memory");

/* The stored value of a 16-bit sample at full scale. */
#define EVE_BLOB_FULL_SCALE 32768.0f

/* Between the machine's byte order and the file's, either way and in place. */
void eve_blob_reorder(void *words, size_t n_bytes, size_t word_bytes);

/* malloc, for a block that is about to be filled whole. */
void *eve_blob_allocate(size_t n_bytes);

#endif
