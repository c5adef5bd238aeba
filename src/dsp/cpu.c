#include "dsp/cpu.h"

#include <stdlib.h>
#include <string.h>

bool
eve_cpu_has_avx2(void)
{
#if EVE_HAVE_AVX2
    const char *choice = getenv("EVE_SIMD");
    if (choice && strcmp(choice, "off") == 0)
        return false;
    return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma");
#else
    return false;
#endif
}
