/* Choosing vector loops at run time. */
#ifndef EVE_DSP_CPU_H
#define EVE_DSP_CPU_H

#include <stdbool.h>

/* Where EVE_HAVE_AVX2 is 1, a function marked EVE_AVX2 may use AVX2 and FMA, and may be called
 * only if eve_cpu_has_avx2(). To compile one loop both ways, mark it EVE_INLINE and call it from a
 * plain function and from an EVE_AVX2 one. */
#if defined(__GNUC__) && defined(__x86_64__)
#define EVE_HAVE_AVX2 1
#define EVE_AVX2 __attribute__((target("avx2,fma")))
#else
#define EVE_HAVE_AVX2 0
#define EVE_AVX2
#endif
#define EVE_INLINE static inline __attribute__((always_inline))

/* False when the environment has EVE_SIMD=off. Ask when creating an object, not while processing.
 */
bool eve_cpu_has_avx2(void);

#endif
