/* For a static function whose plain loops the compiler turns into vector ones. Where the loader can
 * choose between versions, it is also compiled for AVX2. Both give the same bits, since nothing is
 * fused or reordered. */
#ifndef EVE_DSP_CLONES_H
#define EVE_DSP_CLONES_H

#include <stdint.h> /* for __GLIBC__ */

#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__) &&                            \
    !defined(__SANITIZE_THREAD__)
#define EVE_CLONED __attribute__((target_clones("avx2", "default")))
#else
#define EVE_CLONED
#endif

#endif
