/* Numbers in binary files, at any alignment. */
#ifndef EVE_BASE_BYTES_H
#define EVE_BASE_BYTES_H

#include <stdint.h>
#include <string.h>

typedef enum {
    EVE_LITTLE_ENDIAN,
    EVE_BIG_ENDIAN,
} eve_byte_order;

static inline uint64_t
eve_bytes_get(const void *at, size_t n_bytes, eve_byte_order order)
{
    uint64_t value = 0;
    for (size_t i = 0; i < n_bytes; i++)
        value =
            value << 8 | ((const unsigned char *)at)[order == EVE_BIG_ENDIAN ? i : n_bytes - 1 - i];
    return value;
}

/* Returns the position after the number. */
static inline unsigned char *
eve_bytes_put(unsigned char *at, size_t n_bytes, eve_byte_order order, uint64_t value)
{
    for (size_t i = 0; i < n_bytes; i++, value >>= 8)
        at[order == EVE_BIG_ENDIAN ? n_bytes - 1 - i : i] = (unsigned char)value;
    return at + n_bytes;
}

static inline double
eve_bytes_double(const void *at, eve_byte_order order)
{
    uint64_t bits = eve_bytes_get(at, sizeof bits, order);
    double value;
    memcpy(&value, &bits, sizeof value);
    return value;
}

#endif
