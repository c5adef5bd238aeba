/* Numbers in binary files, at any alignment. */
#ifndef EVE_CONTROL_BYTES_H
#define EVE_CONTROL_BYTES_H

#include <stdint.h>
#include <string.h>

typedef enum {
    EVE_LITTLE_ENDIAN,
    EVE_BIG_ENDIAN,
} eve_byte_order;

static inline uint64_t
eve_bytes_integer(const char *at, size_t n_bytes, eve_byte_order order)
{
    uint64_t value = 0;
    for (size_t i = 0; i < n_bytes; i++)
        value = value << 8 | (unsigned char)at[order == EVE_BIG_ENDIAN ? i : n_bytes - 1 - i];
    return value;
}

static inline double
eve_bytes_double(const char *at, eve_byte_order order)
{
    uint64_t bits = eve_bytes_integer(at, sizeof bits, order);
    double value;
    memcpy(&value, &bits, sizeof value);
    return value;
}

#endif
