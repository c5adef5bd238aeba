/* Allocation helpers. Release their results with free(). */
#ifndef EVE_BASE_MEMORY_H
#define EVE_BASE_MEMORY_H

#include <stddef.h>

#define EVE_COUNT(array) (sizeof(array) / sizeof *(array))

/* Like calloc, but aligned for the FFT, to 16 bytes or more. A count of 0 is not a failure. */
void *eve_calloc_aligned(size_t count, size_t size);

/* A copy of count items; NULL only when out of memory. */
void *eve_duplicate(const void *items, size_t count, size_t size);

#endif
