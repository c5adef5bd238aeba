/* Whole numbers of 1 to 8 bytes in a file's byte order. */
#ifndef EVE_TOOLS_BYTES_H
#define EVE_TOOLS_BYTES_H

#include <stddef.h>
#include <stdint.h>

typedef enum {
    BYTES_LITTLE,
    BYTES_BIG,
} byte_order;

static inline uint64_t
bytes_get(const unsigned char *at, size_t size, byte_order order)
{
    uint64_t value = 0;
    for (size_t i = 0; i < size; i++)
        value = value << 8 | at[order == BYTES_BIG ? i : size - 1 - i];
    return value;
}

/* Returns the position after the number. */
static inline unsigned char *
bytes_put(unsigned char *at, size_t size, byte_order order, uint64_t value)
{
    for (size_t i = 0; i < size; i++, value >>= 8)
        at[order == BYTES_BIG ? size - 1 - i : i] = (unsigned char)value;
    return at + size;
}

#endif
