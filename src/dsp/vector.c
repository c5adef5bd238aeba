#include "dsp/vector.h"

#include "dsp/cpu.h"

/* Of four complex numbers. */
#define SWAPPED(v) EVE_SHUFFLED(v, 1, 0, 3, 2, 5, 4, 7, 6)
#define REAL(v) EVE_SHUFFLED(v, 0, 0, 2, 2, 4, 4, 6, 6)
#define IMAGINARY(v) EVE_SHUFFLED(v, 1, 1, 3, 3, 5, 5, 7, 7)
#define REVERSED(v) EVE_SHUFFLED(v, 6, 7, 4, 5, 2, 3, 0, 1)
#define CONJUGATE(v) ((v) * (eve_lanes){1, -1, 1, -1, 1, -1, 1, -1})
#define PRODUCT(v, w) (REAL(w) * (v)-CONJUGATE(SWAPPED(v) * IMAGINARY(w)))

EVE_INLINE void
crossfade(float *out, const float *from, const float *to, const float *share, float scale, size_t n)
{
    for (size_t i = 0; i < n; i += EVE_LANES)
        EVE_AT(out, i) =
            scale * (EVE_AT(from, i) + EVE_AT(share, i) * (EVE_AT(to, i) - EVE_AT(from, i)));
}

EVE_INLINE void
times_minus(eve_complex *out, const eve_complex *a, const eve_complex *b, const eve_complex *c,
            size_t n)
{
    for (size_t i = 0; i < 2 * n; i += EVE_LANES) {
        eve_lanes x = EVE_AT(a, i), y = EVE_AT(b, i);
        EVE_AT(out, i) = PRODUCT(x, y) - EVE_AT(c, i);
    }
}

EVE_INLINE void
cubic(eve_complex *out, const eve_complex *const rows[4], float along, size_t n)
{
    const float x = along, outer = x * (x - 1) / 6, inner = (x + 1) * (x - 2) / 2;
    const float wa = outer * (2 - x), wb = inner * (x - 1), wc = -inner * x, wd = outer * (x + 1);
    const eve_complex *a = rows[0], *b = rows[1], *c = rows[2], *d = rows[3];
    for (size_t i = 0; i < 2 * n; i += EVE_LANES)
        EVE_AT(out, i) =
            (wa * EVE_AT(a, i) + wd * EVE_AT(d, i)) + (wb * EVE_AT(b, i) + wc * EVE_AT(c, i));
}

EVE_INLINE void
average(eve_complex *out, const eve_complex *const rows[EVE_AVERAGE_TAPS], float scatter_weight,
        size_t n)
{
    const float outer = 1 / 12.0f, inner = 3 / 12.0f, middle = 4 / 12.0f; /* a Hann window */
    const eve_complex *r0 = rows[0], *r1 = rows[1], *r2 = rows[2], *r3 = rows[3], *r4 = rows[4];
    for (size_t i = 0; i < 2 * n; i += EVE_LANES) {
        eve_lanes a = EVE_AT(r0, i), b = EVE_AT(r1, i), c = EVE_AT(r2, i), d = EVE_AT(r3, i),
                  e = EVE_AT(r4, i);
        eve_lanes mean = outer * (a + e) + inner * (b + d) + middle * c;
        eve_lanes power = outer * (a * a + e * e) + inner * (b * b + d * d) + middle * c * c;
        eve_lanes kept = mean * mean;
        power += SWAPPED(power);
        kept += SWAPPED(kept);
        eve_lanes gain = (kept + scatter_weight * (power - kept)) / (kept + 1e-30f);
        for (size_t lane = 0; lane < EVE_LANES; lane++)
            gain[lane] = sqrtf(fabsf(gain[lane]));
        EVE_AT(out, i) = mean * gain;
    }
}

EVE_INLINE eve_products
products(const float *x, const float *y, size_t n)
{
    eve_lanes xx = {0}, xy = {0}, yy = {0};
    for (size_t i = 0; i < n; i += EVE_LANES) {
        xx += EVE_AT(x, i) * EVE_AT(x, i);
        xy += EVE_AT(x, i) * EVE_AT(y, i);
        yy += EVE_AT(y, i) * EVE_AT(y, i);
    }
    eve_products sums = {0, 0, 0};
    for (size_t lane = 0; lane < EVE_LANES; lane++)
        sums = (eve_products){sums.xx + xx[lane], sums.xy + xy[lane], sums.yy + yy[lane]};
    return sums;
}

EVE_INLINE void
untangle(eve_complex *bins, const eve_complex *twiddles, float scale, size_t n)
{
    const size_t group = EVE_LANES / 2;
    size_t k = 1;
    for (; k + group - 1 <= n / 2; k += group) {
        eve_complex *mirror = bins + n - k - (group - 1);
        eve_lanes a = EVE_AT(bins + k, 0), b = EVE_AT(mirror, 0), twiddle = EVE_AT(twiddles + k, 0);
        b = CONJUGATE(REVERSED(b));
        eve_lanes even = scale * (a + b), odd = a - b;
        odd = PRODUCT(odd, twiddle);
        EVE_AT(bins + k, 0) = even + odd;
        b = CONJUGATE(even - odd);
        EVE_AT(mirror, 0) = REVERSED(b);
    }
    for (; k <= n / 2; k++) {
        eve_complex a = bins[k], b = bins[n - k];
        eve_complex even = {scale * (a.re + b.re), scale * (a.im - b.im)};
        eve_complex odd = eve_complex_times((eve_complex){a.re - b.re, a.im + b.im}, twiddles[k]);
        bins[k] = (eve_complex){even.re + odd.re, even.im + odd.im};
        bins[n - k] = (eve_complex){even.re - odd.re, odd.im - even.im};
    }
}

// NOLINTBEGIN(bugprone-macro-parentheses): `target` is an attribute
#define DEFINE_OPS(name, target)                                                                   \
    target static void name##_crossfade(float *out, const float *from, const float *to,            \
                                        const float *share, float scale, size_t n)                 \
    {                                                                                              \
        crossfade(out, from, to, share, scale, n);                                                 \
    }                                                                                              \
    target static void name##_times_minus(eve_complex *out, const eve_complex *a,                  \
                                          const eve_complex *b, const eve_complex *c, size_t n)    \
    {                                                                                              \
        times_minus(out, a, b, c, n);                                                              \
    }                                                                                              \
    target static void name##_cubic(eve_complex *out, const eve_complex *const rows[4],            \
                                    float along, size_t n)                                         \
    {                                                                                              \
        cubic(out, rows, along, n);                                                                \
    }                                                                                              \
    target static void name##_average(eve_complex *out,                                            \
                                      const eve_complex *const rows[EVE_AVERAGE_TAPS],             \
                                      float scatter_weight, size_t n)                              \
    {                                                                                              \
        average(out, rows, scatter_weight, n);                                                     \
    }                                                                                              \
    target static eve_products name##_products(const float *x, const float *y, size_t n)           \
    {                                                                                              \
        return products(x, y, n);                                                                  \
    }                                                                                              \
    target static void name##_untangle(eve_complex *bins, const eve_complex *twiddles,             \
                                       float scale, size_t n)                                      \
    {                                                                                              \
        untangle(bins, twiddles, scale, n);                                                        \
    }                                                                                              \
    static const eve_vector_ops name = {name##_crossfade, name##_times_minus, name##_cubic,        \
                                        name##_average,   name##_products,    name##_untangle};
// NOLINTEND(bugprone-macro-parentheses)

DEFINE_OPS(portable, )
DEFINE_OPS(avx2, EVE_AVX2)

const eve_vector_ops *
eve_vector_ops_get(void)
{
    return eve_cpu_has_avx2() ? &avx2 : &portable;
}
