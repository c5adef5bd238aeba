#include "dsp/vector.h"

#include <stdlib.h>

#define WIDTH 4
#define TARGET
#define FUSED(a, b, c) ((a) * (b) + (c))
#include "dsp/loops.h"

const eve_vector_ops *
eve_vector_ops_portable(void)
{
    return &ops;
}

const eve_vector_ops *
eve_vector_ops_get(void)
{
    const char *choice = getenv("EVE_SIMD");
    const eve_vector_ops *wide =
        choice && strcmp(choice, "off") == 0 ? NULL : eve_vector_ops_avx2();
    return wide ? wide : eve_vector_ops_portable();
}
