/* The compiler's own vector type, for loops.h. It is one register wide, since compilers do poorly
 * with a type that they must split: define WIDTH as 4 for SSE2, NEON, WebAssembly or plain floats,
 * or as 8 for AVX2. TARGET is the attribute that a function needs to use such registers. */
#ifndef EVE_DSP_LANES_H
#define EVE_DSP_LANES_H

#include <math.h>
#include <stdint.h>
#include <string.h>

#define INLINE TARGET static inline __attribute__((always_inline))
#define UNROLLED _Pragma("GCC unroll 8")

typedef float quad __attribute__((vector_size(4 * sizeof(float))));
typedef float lanes __attribute__((vector_size(WIDTH * sizeof(float))));

/* The same four numbers in every quad, and choices of lanes to shuffle by. */
#if WIDTH == 4
#define REPEATED(a, b, c, d) ((lanes){a, b, c, d})
#define IN_QUADS(a, b, c, d) a, b, c, d
#define PAIRS_REVERSED 2, 3, 0, 1
#define LOW_DOUBLED 0, 0, 1, 1
#define HIGH_DOUBLED 2, 2, 3, 3
#else
#define REPEATED(a, b, c, d) ((lanes){a, b, c, d, a, b, c, d})
#define IN_QUADS(a, b, c, d) a, b, c, d, (a) + 4, (b) + 4, (c) + 4, (d) + 4
#define PAIRS_REVERSED 6, 7, 4, 5, 2, 3, 0, 1
#define LOW_DOUBLED 0, 0, 1, 1, 2, 2, 3, 3
#define HIGH_DOUBLED 4, 4, 5, 5, 6, 6, 7, 7
#endif

/* Lanes from WIDTH on are those of w. */
#if defined(__clang__) || __GNUC__ >= 12
#define SHUFFLED(v, w, ...) __builtin_shufflevector(v, w, __VA_ARGS__)
#else
typedef int32_t lane_numbers __attribute__((vector_size(sizeof(lanes))));
#define SHUFFLED(v, w, ...) __builtin_shuffle(v, w, (lane_numbers){__VA_ARGS__})
#endif

/* The lanes that begin i floats into an array, however that is aligned. */
INLINE lanes
load(const void *array, size_t i)
{
    lanes v;
    memcpy(&v, (const float *)array + i, sizeof v);
    return v;
}

INLINE void
store(void *array, size_t i, lanes v)
{
    memcpy((float *)array + i, &v, sizeof v);
}

INLINE lanes
roots(lanes v)
{
    UNROLLED
    for (size_t i = 0; i < WIDTH; i++)
        v[i] = sqrtf(fabsf(v[i]));
    return v;
}

/* In every quad, the sums of v's neighbouring lanes and then of w's. */
INLINE lanes
pair_sums(lanes v, lanes w)
{
    return SHUFFLED(v, w, IN_QUADS(0, 2, WIDTH, WIDTH + 2)) +
           SHUFFLED(v, w, IN_QUADS(1, 3, WIDTH + 1, WIDTH + 3));
}

/* The sums of all the lanes of each of four vectors. */
INLINE quad
totals(const lanes *v)
{
    lanes sums = pair_sums(pair_sums(v[0], v[1]), pair_sums(v[2], v[3]));
#if WIDTH == 4
    return sums;
#else
    return (quad){sums[0], sums[1], sums[2], sums[3]} + (quad){sums[4], sums[5], sums[6], sums[7]};
#endif
}

/* The rest take the lanes as complex numbers. */

INLINE lanes
conjugate(lanes v)
{
    return v * REPEATED(1, -1, 1, -1);
}

INLINE lanes
reversed(lanes v)
{
    return SHUFFLED(v, v, PAIRS_REVERSED);
}

INLINE lanes
product(lanes v, lanes w)
{
    return SHUFFLED(w, w, IN_QUADS(0, 0, 2, 2)) * v -
           conjugate(SHUFFLED(v, v, IN_QUADS(1, 0, 3, 2)) * SHUFFLED(w, w, IN_QUADS(1, 1, 3, 3)));
}

#endif
