/* The inner loops of the harmonic renderer and the pitch tracker. loops.h has them, and is compiled
 * for any processor and for AVX2. Unless one says otherwise, they round n up to a multiple of
 * EVE_LANES, so arrays need that much room to spare. An output overlaps no input. */
#ifndef EVE_DSP_VECTOR_H
#define EVE_DSP_VECTOR_H

#include "dsp/clones.h"
#include "dsp/maths.h"

enum {
    EVE_LANES = 8,
    EVE_AVERAGE_TAPS = 5,
    EVE_PHASE_BITS = 8,
    EVE_PHASE_TAPS = 16,
    EVE_TILE = 32,
    EVE_LAG_GROUP = 56
};

#define EVE_LEAST_WHOLE 1e-12f

static inline size_t
eve_whole_lanes(size_t n)
{
    return (n + EVE_LANES - 1) & ~(size_t)(EVE_LANES - 1);
}

typedef struct {
    float xx, xy, yy;
} eve_products;

typedef struct {
    float plain, multiplied;
} eve_powers;

typedef struct {
    const float *weights, *part, *whole;
} eve_weighing;

typedef struct {
    /* out = scale * (from + share * (to - from)) */
    void (*crossfade)(float *out, const float *from, const float *to, const float *share,
                      float scale, size_t n);
    /* out = the sum of each row times its shares */
    void (*mix)(float *out, const float *const rows[4], const float *const shares[4], size_t n);
    /* out = scale * a * b - c */
    void (*times_minus)(eve_complex *out, const eve_complex *a, const eve_complex *b,
                        const eve_complex *c, float scale, size_t n);
    /* Of exactly n items: the power of c, and that of a * b. */
    eve_powers (*powers)(const eve_complex *a, const eve_complex *b, const eve_complex *c,
                         size_t n);
    /* The cubic through four successive rows, from 0 at the second to 1 at the third. */
    void (*cubic)(eve_complex *out, const eve_complex *const rows[4], float along, size_t n);
    /* The phase of the rows' weighted mean with their weighted power. The power that is not in the
     * mean counts `scatter_weight` times. Each item goes from the middle row to that by its share,
     * unless shares is NULL. */
    void (*average)(eve_complex *out, const eve_complex *const rows[EVE_AVERAGE_TAPS],
                    const float *shares, float scatter_weight, size_t n);
    /* Sums of products. */
    eve_products (*products)(const float *x, const float *y, size_t n);
    /* The step between a real FFT and a complex one of length n, in place and with no rounding of
     * n. With a = bins[k] and b the conjugate of bins[n - k], for k from 1 to n / 2, a becomes
     * scale * (a + b) + twiddles[k] * (a - b), and b the same with a minus sign. */
    void (*untangle)(eve_complex *bins, const eve_complex *twiddles, float scale, size_t n);
    /* Exactly n values of x, at positions with 32 bits of fraction. The fraction's first
     * EVE_PHASE_BITS choose a row of EVE_PHASE_TAPS in the table, to multiply x from there on. */
    void (*interpolate)(float *out, const float *table, const float *x, uint64_t at, uint64_t step,
                        size_t n);

    /* The rest, and `products`, give the same bits on every processor. */

    /* out[i] is kernel i % 4 times x from i * stride / 4 on. n is a multiple of 4. */
    void (*decimate)(float *out, const float *kernels, size_t n_taps, const float *x, size_t stride,
                     size_t n);
    /* out[lag] is the sum of x[i] * x[i + lag] for i below EVE_TILE. n is a multiple of
     * EVE_LAG_GROUP. */
    void (*correlate)(float *out, const float *x, size_t n);
    /* For the EVE_TILE items from `first` on: the weighted sum of the rows' wholes, plus
     * EVE_LEAST_WHOLE, and that of their parts divided by it. */
    void (*weigh)(float *ratios, float *wholes, const eve_weighing *rows, size_t n_rows,
                  size_t first);
} eve_vector_ops;

/* The fastest that this processor runs, or the portable ones if the environment has EVE_SIMD=off.
 * Not real-time safe. */
const eve_vector_ops *eve_vector_ops_get(void);

/* Each kind. The second is NULL if this processor cannot run it. */
const eve_vector_ops *eve_vector_ops_portable(void);
const eve_vector_ops *eve_vector_ops_avx2(void);

#endif
