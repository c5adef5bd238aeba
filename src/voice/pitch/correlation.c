#include "voice/pitch/correlation.h"

#include <string.h>

#include "dsp/cpu.h"
#include "dsp/lanes.h"
#include "dsp/maths.h"

/* Groups of lags whose sums stay in registers together. */
enum {
    WIDE_TILE = 7,
    TILE = EVE_CORRELATION_TILE / EVE_LANES
};

_Static_assert(EVE_BANDPASS_BLOCK == 4 * EVE_LANES, "correlate() takes a block in four parts");
_Static_assert(EVE_CORRELATION_LAGS % (WIDE_TILE * EVE_LANES) == 0, "whole tiles");
_Static_assert(EVE_CORRELATION_LAGS % EVE_CORRELATION_TILE == 0, "whole tiles");

/* A window lasts so many periods, but no fewer samples than it takes to tell a voice from noise. */
#define WINDOW_PERIODS 2.0
#define MIN_WINDOW 256.0
#define LIVE_MIN_WINDOW 150.0

/* A short period is measured over as many cycles as fit in this lag. */
#define REFINING_LAG 56.0f

/* The weight of products whose later sample is `age` samples old. */
static double
window(bool live, double age, double lag, double band_delay)
{
    double centred_age =
        age + lag / 2 + band_delay - EVE_CORRELATION_DELAY_BLOCKS * EVE_BANDPASS_BLOCK;
    double periods = WINDOW_PERIODS * lag;
    /* From -1 to 1 across a Hann window, of which a live tracker has the older half. */
    double x = live ? age / fmax(periods, LIVE_MIN_WINDOW)
                    : 2 * centred_age / sqrt(periods * periods + MIN_WINDOW * MIN_WINDOW);
    return fabs(x) < 1 ? eve_hann(0.5 + x / 2) : 0;
}

void
eve_correlation_init(eve_correlation *match, bool live, double band_delay)
{
    memset(match, 0, sizeof *match);
    match->avx2 = eve_cpu_has_avx2();
    for (size_t age = 0; age < EVE_CORRELATION_BLOCKS; age++) {
        for (size_t lag = 0; lag < EVE_CORRELATION_LAGS; lag++) {
            double weight =
                window(live, ((double)age + 0.5) * EVE_BANDPASS_BLOCK, (double)lag, band_delay);
            if (weight < 1e-4)
                continue;
            match->weights[age][lag] = (float)weight;
            match->length[lag] += (float)weight * EVE_BANDPASS_BLOCK;
            eve_correlation_ages *ages = &match->ages[lag / EVE_CORRELATION_TILE];
            *ages = (eve_correlation_ages){ages->end == 0 ? age : ages->first, age + 1};
        }
    }
}

void
eve_correlation_reset(eve_correlation *match)
{
    memset(match->sums, 0, sizeof match->sums);
    memset(match->past, 0, sizeof match->past);
    memset(match->variances, 0, sizeof match->variances);
    match->newest = 0;
}

/* out[lag] is the sum over a block of gains[i] * x[i + lag], for n_groups * EVE_LANES lags. Terms
 * that lie a whole group apart read the same lanes of x, so they are summed together. */
EVE_INLINE void
correlate(const float *gains, const float *x, float *out, size_t n_groups)
{
    eve_lanes sums[WIDE_TILE] = {0};
    for (size_t i = 0; i < EVE_LANES; i++) {
#pragma GCC unroll 7
        for (size_t group = 0; group < n_groups; group++) {
            const float *at = x + i + group * EVE_LANES;
            sums[group] += (gains[i] * EVE_AT(at, 0) + gains[i + 8] * EVE_AT(at, 8)) +
                           (gains[i + 16] * EVE_AT(at, 16) + gains[i + 24] * EVE_AT(at, 24));
        }
    }
#pragma GCC unroll 7
    for (size_t group = 0; group < n_groups; group++)
        EVE_AT(out, group * EVE_LANES) = sums[group];
}

EVE_INLINE void
sum_products(const float *past, eve_correlation_sums *sums)
{
    float ones[EVE_BANDPASS_BLOCK], squares[2 * EVE_BANDPASS_BLOCK];
    for (size_t i = 0; i < EVE_BANDPASS_BLOCK; i++)
        ones[i] = 1;
    for (size_t i = 0; i < 2 * EVE_BANDPASS_BLOCK; i++)
        squares[i] = past[i] * past[i];
    for (size_t lag = 0; lag < EVE_CORRELATION_LAGS; lag += WIDE_TILE * EVE_LANES)
        correlate(past, past + lag, sums->cross + lag, WIDE_TILE);
    correlate(ones, squares, sums->earlier, EVE_BANDPASS_BLOCK / EVE_LANES);
}

EVE_AVX2 static void
sum_products_avx2(const float *past, eve_correlation_sums *sums)
{
    sum_products(past, sums);
}

void
eve_correlation_push(eve_correlation *match, const float *block, float variance)
{
    memmove(match->past + EVE_BANDPASS_BLOCK, match->past, EVE_CORRELATION_LAGS * sizeof(float));
    for (size_t i = 0; i < EVE_BANDPASS_BLOCK; i++)
        match->past[i] = block[EVE_BANDPASS_BLOCK - 1 - i];

    const eve_correlation_sums *last = &match->sums[match->newest];
    match->newest = (match->newest + EVE_CORRELATION_BLOCKS - 1) % EVE_CORRELATION_BLOCKS;
    eve_correlation_sums *sums = &match->sums[match->newest];
    match->variances[match->newest] = variance;
    if (match->avx2)
        sum_products_avx2(match->past, sums);
    else
        sum_products(match->past, sums);
    /* Energies more than a block back were summed for the last block. */
    memcpy(sums->earlier + EVE_BANDPASS_BLOCK, last->earlier,
           (EVE_CORRELATION_LAGS - EVE_BANDPASS_BLOCK) * sizeof(float));
}

EVE_INLINE size_t
slot_of(const eve_correlation *match, size_t age)
{
    size_t slot = match->newest + age;
    return slot < EVE_CORRELATION_BLOCKS ? slot : slot - EVE_CORRELATION_BLOCKS;
}

EVE_INLINE void
measure_tile(const eve_correlation *restrict match, size_t first_lag,
             eve_correlogram *restrict correlogram)
{
    eve_lanes cross[TILE] = {0}, later[TILE] = {0}, earlier[TILE] = {0};
    const eve_correlation_ages ages = match->ages[first_lag / EVE_CORRELATION_TILE];
    for (size_t age = ages.first; age < ages.end; age++) {
        const eve_correlation_sums *sums = &match->sums[slot_of(match, age)];
#pragma GCC unroll 4
        for (size_t group = 0; group < TILE; group++) {
            size_t lag = first_lag + group * EVE_LANES;
            eve_lanes weights = EVE_AT(match->weights[age], lag);
            cross[group] += weights * EVE_AT(sums->cross, lag);
            later[group] += weights * sums->earlier[0];
            earlier[group] += weights * EVE_AT(sums->earlier, lag);
        }
    }
#pragma GCC unroll 4
    for (size_t group = 0; group < TILE; group++) {
        size_t lag = first_lag + group * EVE_LANES;
        EVE_AT(correlogram->by_lag, lag) = cross[group];
        EVE_AT(correlogram->energy, lag) = (later[group] + 1e-12f) * (earlier[group] + 1e-12f);
    }
}

EVE_INLINE void
measure(const eve_correlation *restrict match, eve_correlogram *restrict correlogram)
{
    for (size_t lag = 0; lag < EVE_CORRELATION_LAGS; lag += EVE_CORRELATION_TILE)
        measure_tile(match, lag, correlogram);
    for (size_t lag = 0; lag < EVE_CORRELATION_LAGS; lag++)
        correlogram->by_lag[lag] /= correlogram->energy[lag] = sqrtf(correlogram->energy[lag]);
    float variance = 0, latest = 0;
    for (size_t age = 0; age < EVE_CORRELATION_BLOCKS; age++) {
        latest +=
            age < EVE_CORRELATION_LATEST_BLOCKS ? match->sums[slot_of(match, age)].earlier[0] : 0;
        variance += match->weights[age][0] * match->variances[slot_of(match, age)];
    }
    correlogram->latest_power = latest / (EVE_CORRELATION_LATEST_BLOCKS * EVE_BANDPASS_BLOCK);
    correlogram->full_power = variance * EVE_BANDPASS_BLOCK / match->length[0];
}

EVE_AVX2 static void
measure_avx2(const eve_correlation *restrict match, eve_correlogram *restrict correlogram)
{
    measure(match, correlogram);
}

void
eve_correlation_measure(const eve_correlation *match, eve_correlogram *correlogram)
{
    if (match->avx2)
        measure_avx2(match, correlogram);
    else
        measure(match, correlogram);
}

float
eve_correlation_age(const eve_correlation *match, size_t lag)
{
    float moment = 0;
    for (size_t age = 0; age < EVE_CORRELATION_BLOCKS; age++)
        moment += match->weights[age][lag] * ((float)age + 0.5f) * EVE_BANDPASS_BLOCK;
    return EVE_BANDPASS_BLOCK * moment / match->length[lag] + (float)lag / 2;
}

/* The top of the quartic through r[-2..2], as an offset from r[0], by Newton's method. */
static float
quartic_peak(const float *r)
{
    float odd1 = r[1] - r[-1], odd2 = r[2] - r[-2];
    float even1 = r[1] + r[-1] - 2 * r[0], even2 = r[2] + r[-2] - 2 * r[0];
    float d1 = (8 * odd1 - odd2) / 12, d2 = (16 * even1 - even2) / 12;
    float d3 = (odd2 - 2 * odd1) / 2, d4 = even2 - 4 * even1;
    float x = 0;
    for (int i = 0; i < 2; i++) {
        float slope = d1 + x * (d2 + x * (d3 / 2 + x * d4 / 6));
        float curve = d2 + x * (d3 + x * d4 / 2);
        if (curve < 0)
            x = eve_clampf(x - slope / curve, -1, 1);
    }
    return x;
}

/* The peak within a sample of `lag`, or 0 if there is none. */
static float
peak_near(const float *by_lag, float lag)
{
    size_t at = (size_t)(lag + 0.5f);
    if (by_lag[at + 1] > by_lag[at])
        at++;
    else if (by_lag[at - 1] > by_lag[at])
        at--;
    if (by_lag[at + 1] > by_lag[at] || by_lag[at - 1] > by_lag[at])
        return 0;
    return (float)at + quartic_peak(by_lag + at);
}

float
eve_correlation_refine(const eve_correlogram *correlogram, float lag)
{
    float cycles = floorf(REFINING_LAG / lag);
    float peak = cycles > 1 ? peak_near(correlogram->by_lag, cycles * lag) / cycles : 0;
    if (peak == 0)
        peak = peak_near(correlogram->by_lag, lag);
    return peak > 0 ? peak : lag;
}
