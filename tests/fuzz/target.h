/* What every target needs. */
#ifndef EVE_FUZZ_TARGET_H
#define EVE_FUZZ_TARGET_H

#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static inline void
require(bool holds)
{
    if (!holds)
        abort();
}

/* The input and a zero, in a block of just that size. Free it. */
static inline char *
copy_text(const uint8_t *data, size_t size)
{
    char *text = calloc(size + 1, 1);
    require(text);
    memcpy(text, data, size);
    return text;
}

#endif
