#include "dsp/vector.h"

#if defined(__x86_64__)

#include <immintrin.h>

#define WIDTH 8
#define TARGET __attribute__((target("avx2,fma,bmi2")))
#define FUSED(a, b, c) _mm256_fmadd_ps(a, b, c)
#include "dsp/loops.h"

const eve_vector_ops *
eve_vector_ops_avx2(void)
{
    return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma") &&
                   __builtin_cpu_supports("bmi2")
               ? &ops
               : NULL;
}

#else

const eve_vector_ops *
eve_vector_ops_avx2(void)
{
    return NULL;
}

#endif
