/* Seeded random numbers (SplitMix64), the same on every machine. */
#ifndef EVE_DSP_RANDOM_H
#define EVE_DSP_RANDOM_H

#include <stdint.h>

#include "dsp/maths.h"

typedef struct {
    uint64_t state;
} eve_random;

static inline uint64_t
eve_random_bits(eve_random *random)
{
    uint64_t z = random->state += 0x9E3779B97F4A7C15u;
    z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9u;
    z = (z ^ (z >> 27)) * 0x94D049BB133111EBu;
    return z ^ (z >> 31);
}

static inline eve_random
eve_random_seeded(uint64_t seed)
{
    eve_random scrambler = {seed};
    return (eve_random){eve_random_bits(&scrambler)};
}

/* Even over [low, high). */
static inline double
eve_random_between(eve_random *random, double low, double high)
{
    return low + (high - low) * (double)(eve_random_bits(random) >> 11) * 0x1p-53;
}

/* Even over 0..n-1, for n > 0. */
static inline size_t
eve_random_below(eve_random *random, size_t n)
{
    return (size_t)(eve_random_bits(random) % n);
}

/* Gaussian, with mean 0 and variance 1. */
static inline double
eve_random_normal(eve_random *random)
{
    double radius = sqrt(-2 * log(1 - eve_random_between(random, 0, 1)));
    return radius * cos(eve_random_between(random, 0, EVE_TAU));
}

#endif
