#include "dsp/vector.h"

#include <string.h>

#include "dsp/cpu.h"

/* The compiler's own vector type: one AVX register, or two of SSE or NEON, or plain floats.
 * Functions take and give it through pointers, as its calling convention depends on the target. */
typedef float lanes __attribute__((vector_size(EVE_LANES * sizeof(float)), aligned(4), may_alias));

#define AT(pointer, i) (*(lanes *)((float *)(pointer) + (i)))
#define SWAPPED(v) __builtin_shufflevector(v, v, 1, 0, 3, 2, 5, 4, 7, 6)
#define REAL(v) __builtin_shufflevector(v, v, 0, 0, 2, 2, 4, 4, 6, 6)
#define IMAGINARY(v) __builtin_shufflevector(v, v, 1, 1, 3, 3, 5, 5, 7, 7)
#if defined(__GNUC__) && !defined(__clang__) && __GNUC__ < 12
typedef int lane_indices __attribute__((vector_size(sizeof(lanes))));
#define __builtin_shufflevector(v, w, ...) __builtin_shuffle(v, w, (lane_indices){__VA_ARGS__})
#endif

EVE_INLINE void
crossfade(float *out, const float *from, const float *to, const float *share, float scale, size_t n)
{
    for (size_t i = 0; i < n; i += EVE_LANES)
        AT(out, i) = scale * (AT(from, i) + AT(share, i) * (AT(to, i) - AT(from, i)));
}

EVE_INLINE void
times_minus(eve_complex *out, const eve_complex *a, const eve_complex *b, const eve_complex *c,
            size_t n)
{
    const lanes signs = {-1, 1, -1, 1, -1, 1, -1, 1};
    for (size_t i = 0; i < 2 * n; i += EVE_LANES) {
        lanes x = AT(a, i), y = AT(b, i);
        AT(out, i) = x * REAL(y) + SWAPPED(x) * IMAGINARY(y) * signs - AT(c, i);
    }
}

EVE_INLINE void
midpoint(eve_complex *out, const eve_complex *const rows[4], size_t n)
{
    const eve_complex *a = rows[0], *b = rows[1], *c = rows[2], *d = rows[3];
    for (size_t i = 0; i < 2 * n; i += EVE_LANES)
        AT(out, i) = 0.5625f * (AT(b, i) + AT(c, i)) - 0.0625f * (AT(a, i) + AT(d, i));
}

EVE_INLINE void
steady(eve_complex *out, const eve_complex *const rows[EVE_STEADY_TAPS], float unsteady_weight,
       size_t n)
{
    const float outer = 1 / 12.0f, inner = 3 / 12.0f, middle = 4 / 12.0f; /* a Hann window */
    const eve_complex *r0 = rows[0], *r1 = rows[1], *r2 = rows[2], *r3 = rows[3], *r4 = rows[4];
    for (size_t i = 0; i < 2 * n; i += EVE_LANES) {
        lanes a = AT(r0, i), b = AT(r1, i), c = AT(r2, i), d = AT(r3, i), e = AT(r4, i);
        lanes mean = outer * (a + e) + inner * (b + d) + middle * c;
        lanes power = outer * (a * a + e * e) + inner * (b * b + d * d) + middle * c * c;
        lanes kept = mean * mean;
        power += SWAPPED(power);
        kept += SWAPPED(kept);
        lanes gain = (kept + unsteady_weight * (power - kept)) / (kept + 1e-30f);
        for (size_t lane = 0; lane < EVE_LANES; lane++)
            gain[lane] = sqrtf(fabsf(gain[lane]));
        AT(out, i) = mean * gain;
    }
}

EVE_INLINE eve_products
products(const float *x, const float *y, size_t n)
{
    lanes xx = {0}, xy = {0}, yy = {0};
    for (size_t i = 0; i < n; i += EVE_LANES) {
        xx += AT(x, i) * AT(x, i);
        xy += AT(x, i) * AT(y, i);
        yy += AT(y, i) * AT(y, i);
    }
    eve_products sums = {0, 0, 0};
    for (size_t lane = 0; lane < EVE_LANES; lane++)
        sums = (eve_products){sums.xx + xx[lane], sums.xy + xy[lane], sums.yy + yy[lane]};
    return sums;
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
    target static void name##_midpoint(eve_complex *out, const eve_complex *const rows[4],         \
                                       size_t n)                                                   \
    {                                                                                              \
        midpoint(out, rows, n);                                                                    \
    }                                                                                              \
    target static void name##_steady(eve_complex *out,                                             \
                                     const eve_complex *const rows[EVE_STEADY_TAPS],               \
                                     float unsteady_weight, size_t n)                              \
    {                                                                                              \
        steady(out, rows, unsteady_weight, n);                                                     \
    }                                                                                              \
    target static eve_products name##_products(const float *x, const float *y, size_t n)           \
    {                                                                                              \
        return products(x, y, n);                                                                  \
    }                                                                                              \
    static const eve_vector_ops name = {name##_crossfade, name##_times_minus, name##_midpoint,     \
                                        name##_steady, name##_products};
// NOLINTEND(bugprone-macro-parentheses)

DEFINE_OPS(portable, )
DEFINE_OPS(avx2, EVE_AVX2)

const eve_vector_ops *
eve_vector_ops_get(void)
{
    return eve_cpu_has_avx2() ? &avx2 : &portable;
}
