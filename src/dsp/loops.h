/* The loops that vector.h describes, written once. vector.c and vector_avx2.c each include this
 * file, having defined WIDTH and TARGET for lanes.h, and FUSED(a, b, c) as a * b + c, rounded once
 * or twice. Whatever the width, sums are taken in the order that EVE_LANES lanes would give. */
#ifndef EVE_DSP_LOOPS_H
#define EVE_DSP_LOOPS_H

#include <assert.h>

#include "dsp/lanes.h"
#include "dsp/vector.h"

enum {
    PARTS = EVE_LANES / WIDTH
};

TARGET static void
crossfade(float *out, const float *from, const float *to, const float *share, float scale, size_t n)
{
    for (size_t i = 0; i < n; i += WIDTH)
        store(out, i, scale * FUSED(load(share, i), load(to, i) - load(from, i), load(from, i)));
}

TARGET static void
mix(float *out, const float *const rows[4], const float *const shares[4], size_t n)
{
    const float *a = rows[0], *b = rows[1], *c = rows[2], *d = rows[3];
    const float *wa = shares[0], *wb = shares[1], *wc = shares[2], *wd = shares[3];
    for (size_t i = 0; i < n; i += WIDTH)
        store(out, i,
              FUSED(load(wa, i), load(a, i), load(wd, i) * load(d, i)) +
                  FUSED(load(wb, i), load(b, i), load(wc, i) * load(c, i)));
}

TARGET static void
times_minus(eve_complex *out, const eve_complex *a, const eve_complex *b, const eve_complex *c,
            float scale, size_t n)
{
    for (size_t i = 0; i < 2 * n; i += WIDTH)
        store(out, i, scale * product(load(a, i), load(b, i)) - load(c, i));
}

/* Of the WIDTH complex numbers from float i on, in an order of its own. */
INLINE lanes
powers_at(const eve_complex *x, size_t i)
{
    lanes low = load(x, i), high = load(x, i + WIDTH);
    return pair_sums(low * low, high * high);
}

TARGET static eve_powers
powers(const eve_complex *a, const eve_complex *b, const eve_complex *c, size_t n)
{
    lanes sums[4] = {0};
    size_t i = 0;
    for (; i + WIDTH <= n; i += WIDTH) {
        sums[0] += powers_at(c, 2 * i);
        sums[1] += powers_at(a, 2 * i) * powers_at(b, 2 * i);
    }
    quad all = totals(sums);
    for (; i < n; i++) {
        all[0] += eve_complex_power(c[i]);
        all[1] += eve_complex_power(a[i]) * eve_complex_power(b[i]);
    }
    return (eve_powers){all[0], all[1]};
}

TARGET static void
cubic(eve_complex *out, const eve_complex *const rows[4], float along, size_t n)
{
    const float x = along, outer = x * (x - 1) / 6, inner = (x + 1) * (x - 2) / 2;
    const float wa = outer * (2 - x), wb = inner * (x - 1), wc = -inner * x, wd = outer * (x + 1);
    const eve_complex *a = rows[0], *b = rows[1], *c = rows[2], *d = rows[3];
    for (size_t i = 0; i < 2 * n; i += WIDTH)
        store(out, i, (wa * load(a, i) + wd * load(d, i)) + (wb * load(b, i) + wc * load(c, i)));
}

/* The mean of five rows under a Hann window, and the mean of their squares. */
INLINE lanes
hann_mean(const eve_complex *const *rows, size_t i, lanes *squares)
{
    const float outer = 1 / 12.0f, inner = 3 / 12.0f, middle = 4 / 12.0f;
    lanes a = load(rows[0], i), b = load(rows[1], i), c = load(rows[2], i), d = load(rows[3], i),
          e = load(rows[4], i);
    *squares = outer * FUSED(a, a, e * e) + FUSED(middle * c, c, inner * FUSED(b, b, d * d));
    return outer * (a + e) + inner * (b + d) + middle * c;
}

TARGET static void
average(eve_complex *out, const eve_complex *const given[EVE_AVERAGE_TAPS], const float *shares,
        float scatter_weight, size_t n)
{
    const eve_complex *const rows[] = {given[0], given[1], given[2], given[3], given[4]};
    for (size_t i = 0; i < 2 * n; i += 2 * WIDTH) {
        lanes low_squares, high_squares;
        lanes low = hann_mean(rows, i, &low_squares),
              high = hann_mean(rows, i + WIDTH, &high_squares);
        lanes power = pair_sums(low_squares, high_squares),
              kept = pair_sums(low * low, high * high);
        lanes gain = roots((kept + scatter_weight * (power - kept)) / (kept + 1e-30f));
        low *= SHUFFLED(gain, gain, IN_QUADS(0, 0, 1, 1));
        high *= SHUFFLED(gain, gain, IN_QUADS(2, 2, 3, 3));
        if (shares) {
            lanes share = load(shares, i / 2);
            lanes own_low = load(rows[2], i), own_high = load(rows[2], i + WIDTH);
            low = FUSED(SHUFFLED(share, share, LOW_DOUBLED), low - own_low, own_low);
            high = FUSED(SHUFFLED(share, share, HIGH_DOUBLED), high - own_high, own_high);
        }
        store(out, i, low);
        store(out, i + WIDTH, high);
    }
}

TARGET static eve_products
products(const float *x, const float *y, size_t n)
{
    lanes sums[PARTS][4] = {0};
#pragma GCC unroll 2
    for (size_t i = 0; i < n; i += EVE_LANES) {
        UNROLLED
        for (size_t part = 0; part < PARTS; part++) {
            lanes a = load(x, i + part * WIDTH), b = load(y, i + part * WIDTH);
            sums[part][0] += a * a;
            sums[part][1] += a * b;
            sums[part][2] += b * b;
        }
    }
    quad all = PARTS == 1 ? totals(sums[0]) : totals(sums[0]) + totals(sums[PARTS - 1]);
    return (eve_products){all[0], all[1], all[2]};
}

TARGET static void
untangle(eve_complex *bins, const eve_complex *twiddles, float scale, size_t n)
{
    const size_t group = WIDTH / 2;
    size_t k = 1;
    for (; k + group - 1 <= n / 2; k += group) {
        eve_complex *mirror = bins + n - k - (group - 1);
        lanes a = load(bins + k, 0), b = conjugate(reversed(load(mirror, 0)));
        lanes even = scale * (a + b), odd = product(a - b, load(twiddles + k, 0));
        store(bins + k, 0, even + odd);
        store(mirror, 0, reversed(conjugate(even - odd)));
    }
    for (; k <= n / 2; k++) {
        eve_complex a = bins[k], b = bins[n - k];
        eve_complex even = {scale * (a.re + b.re), scale * (a.im - b.im)};
        eve_complex odd = eve_complex_times((eve_complex){a.re - b.re, a.im + b.im}, twiddles[k]);
        bins[k] = (eve_complex){even.re + odd.re, even.im + odd.im};
        bins[n - k] = (eve_complex){even.re - odd.re, odd.im - even.im};
    }
}

INLINE lanes
tapped(const float *table, const float *x, uint64_t at)
{
    /* In bytes, which takes one shift and one mask. */
    const uint64_t row = EVE_PHASE_TAPS * sizeof *table, rows = row << EVE_PHASE_BITS;
    const void *taps = (const char *)table + (at / (((uint64_t)1 << 32) / rows) & (rows - row));
    x += at >> 32;
    lanes sum = load(x, 0) * load(taps, 0);
    UNROLLED
    for (size_t k = WIDTH; k < EVE_PHASE_TAPS; k += WIDTH)
        sum = FUSED(load(x, k), load(taps, k), sum);
    return sum;
}

/* Returns the next position. */
INLINE uint64_t
tap_four(float *out, const float *table, const float *x, uint64_t at, uint64_t step)
{
    lanes sums[4];
    UNROLLED
    for (size_t j = 0; j < 4; j++, at += step)
        sums[j] = tapped(table, x, at);
    quad four = totals(sums);
    memcpy(out, &four, sizeof four);
    return at;
}

TARGET static void
interpolate(float *out, const float *table, const float *x, uint64_t at, uint64_t step, size_t n)
{
    if (n < 4) {
        for (size_t i = 0; i < n; i++, at += step)
            out[i] = totals((lanes[4]){tapped(table, x, at)})[0];
        return;
    }
    tap_four(out + n - 4, table, x, at + (n - 4) * step, step); /* the rest may overlap these */
    for (const float *end = out + n - 4; out < end; out += 4)
        at = tap_four(out, table, x, at, step);
}

TARGET static void
decimate(float *out, const float *kernels, size_t n_taps, const float *x, size_t stride, size_t n)
{
    assert(n % 4 == 0 && n_taps % EVE_LANES == 0);
    const size_t starts[4] = {0, stride / 4, stride / 2, 3 * stride / 4};
    for (size_t i = 0; i < n; i += 4, x += stride) {
        lanes sums[PARTS][4] = {0};
        for (size_t k = 0; k < n_taps; k += EVE_LANES) {
            UNROLLED
            for (size_t j = 0; j < 4 * PARTS; j++) {
                size_t tap = k + j / 4 * WIDTH;
                sums[j / 4][j % 4] +=
                    load(x + starts[j % 4], tap) * load(kernels + j % 4 * n_taps, tap);
            }
        }
        quad four = PARTS == 1 ? totals(sums[0]) : totals(sums[0]) + totals(sums[PARTS - 1]);
        memcpy(out + i, &four, sizeof four);
    }
}

/* Terms that lie EVE_LANES apart read the same lanes of x, so they are summed together. */
TARGET static void
correlate(float *out, const float *x, size_t n)
{
    enum {
        GROUPS = EVE_LAG_GROUP / EVE_LANES /* of lags, whose sums stay in registers */
    };
    _Static_assert(EVE_TILE == 4 * EVE_LANES, "a tile is taken in four parts");
    assert(n % EVE_LAG_GROUP == 0);
    for (size_t tile = 0; tile < n / EVE_LAG_GROUP * PARTS; tile++) {
        size_t first = tile / PARTS * EVE_LAG_GROUP + tile % PARTS * WIDTH;
        lanes sums[GROUPS] = {0};
        for (size_t i = 0; i < EVE_LANES; i++) {
            UNROLLED
            for (size_t g = 0; g < GROUPS; g++) {
                const float *at = x + first + i + g * EVE_LANES;
                sums[g] += (x[i] * load(at, 0) + x[i + 8] * load(at, 8)) +
                           (x[i + 16] * load(at, 16) + x[i + 24] * load(at, 24));
            }
        }
        UNROLLED
        for (size_t g = 0; g < GROUPS; g++)
            store(out, first + g * EVE_LANES, sums[g]);
    }
}

TARGET static void
weigh(float *ratios, float *wholes, const eve_weighing *rows, size_t n_rows, size_t first)
{
    enum {
        GROUPS = 4
    };
    for (size_t at = first; at < first + EVE_TILE; at += GROUPS * WIDTH) {
        lanes part[GROUPS] = {0}, whole[GROUPS] = {0};
        for (const eve_weighing *row = rows; row < rows + n_rows; row++) {
            UNROLLED
            for (size_t g = 0; g < GROUPS; g++) {
                lanes weights = load(row->weights + at, g * WIDTH);
                part[g] += weights * load(row->part + at, g * WIDTH);
                whole[g] += weights * load(row->whole + at, g * WIDTH);
            }
        }
        UNROLLED
        for (size_t g = 0; g < GROUPS; g++) {
            whole[g] += EVE_LEAST_WHOLE;
            store(ratios + at, g * WIDTH, part[g] / whole[g]);
            store(wholes + at, g * WIDTH, whole[g]);
        }
    }
}

static const eve_vector_ops ops = {crossfade, mix,      times_minus, powers,   cubic,     average,
                                   products,  untangle, interpolate, decimate, correlate, weigh};

#endif
