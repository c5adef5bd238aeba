/* The inner loops of the harmonic renderer, each compiled for any processor and for AVX2.
 * They work in groups of EVE_LANES items and round n up, so arrays need that much room to spare.
 * An output overlaps no input. */
#ifndef EVE_DSP_VECTOR_H
#define EVE_DSP_VECTOR_H

#include "dsp/lanes.h"
#include "dsp/maths.h"

enum {
    EVE_AVERAGE_TAPS = 5
};

static inline size_t
eve_whole_lanes(size_t n)
{
    return (n + EVE_LANES - 1) & ~(size_t)(EVE_LANES - 1);
}

typedef struct {
    float xx, xy, yy;
} eve_products;

typedef struct {
    /* out = scale * (from + share * (to - from)) */
    void (*crossfade)(float *out, const float *from, const float *to, const float *share,
                      float scale, size_t n);
    /* out = a * b - c */
    void (*times_minus)(eve_complex *out, const eve_complex *a, const eve_complex *b,
                        const eve_complex *c, size_t n);
    /* The cubic through four successive rows, from 0 at the second to 1 at the third. */
    void (*cubic)(eve_complex *out, const eve_complex *const rows[4], float along, size_t n);
    /* The phase of the rows' weighted mean with their weighted power. The power that is not in the
     * mean counts `scatter_weight` times. */
    void (*average)(eve_complex *out, const eve_complex *const rows[EVE_AVERAGE_TAPS],
                    float scatter_weight, size_t n);
    /* Sums of products. */
    eve_products (*products)(const float *x, const float *y, size_t n);
    /* The step between a real FFT and a complex one of length n, in place and with no rounding of
     * n. With a = bins[k] and b the conjugate of bins[n - k], for k from 1 to n / 2, a becomes
     * scale * (a + b) + twiddles[k] * (a - b), and b the same with a minus sign. */
    void (*untangle)(eve_complex *bins, const eve_complex *twiddles, float scale, size_t n);
} eve_vector_ops;

/* The fastest that this processor runs. Not real-time safe. */
const eve_vector_ops *eve_vector_ops_get(void);

#endif
