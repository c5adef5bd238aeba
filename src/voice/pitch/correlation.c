#include "voice/pitch/correlation.h"

#include <assert.h>
#include <string.h>

_Static_assert(EVE_CORRELATION_LAGS % EVE_LAG_GROUP == 0 && EVE_CORRELATION_LAGS % EVE_TILE == 0,
               "the loops take whole groups of lags");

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
eve_correlation_init(eve_correlation *match, bool live, size_t row_blocks, double band_delay)
{
    assert(EVE_CORRELATION_BLOCKS % row_blocks == 0);
    memset(match, 0, sizeof *match);
    match->ops = eve_vector_ops_get();
    match->row_blocks = row_blocks;
    match->n_rows = EVE_CORRELATION_BLOCKS / row_blocks;
    size_t row_length = row_blocks * EVE_BANDPASS_BLOCK;
    for (size_t age = 0; age < match->n_rows; age++) {
        for (size_t lag = 0; lag < EVE_CORRELATION_LAGS; lag++) {
            double weight =
                window(live, ((double)age + 0.5) * (double)row_length, (double)lag, band_delay);
            if (weight < 1e-4)
                continue;
            match->weights[age][lag] = (float)weight;
            match->length[lag] += (float)(weight * (double)row_length);
            eve_correlation_ages *ages = &match->ages[lag / EVE_TILE];
            *ages = (eve_correlation_ages){ages->end == 0 ? age : ages->first, age + 1};
        }
    }
}

void
eve_correlation_reset(eve_correlation *match)
{
    memset(match->sums, 0, sizeof match->sums);
    memset(match->past, 0, sizeof match->past);
    memset(match->halves, 0, sizeof match->halves);
    memset(match->full_powers, 0, sizeof match->full_powers);
    match->newest = 0;
}

/* Fill the first block of halves from the signal. */
EVE_CLONED static void
sum_squares(const float *restrict x, float *restrict halves)
{
    enum {
        BLOCK = EVE_BANDPASS_BLOCK,
        RUN = BLOCK / 4
    };
    float squares[2 * BLOCK], fours[BLOCK + RUN];
    for (size_t i = 0; i < 2 * BLOCK; i++)
        squares[i] = x[i] * x[i] / 2;
    for (size_t i = 0; i < BLOCK + RUN; i++)
        fours[i] = (squares[i] + squares[i + RUN]) + (squares[i + 2 * RUN] + squares[i + 3 * RUN]);
    for (size_t i = 0; i < BLOCK; i++) {
        const float *f = fours + i;
        halves[i] = ((f[0] + f[1]) + (f[2] + f[3])) + ((f[4] + f[5]) + (f[6] + f[7]));
    }
}

EVE_CLONED static void
add_block(eve_correlation_sums *restrict sums, bool first, const float *restrict cross,
          const float *restrict halves)
{
    if (first) {
        for (size_t lag = 0; lag < EVE_CORRELATION_LAGS; lag++)
            sums->energy[lag] = halves[0] + halves[lag];
        return;
    }
    for (size_t lag = 0; lag < EVE_CORRELATION_LAGS; lag++) {
        sums->cross[lag] += cross[lag];
        sums->energy[lag] += halves[0] + halves[lag];
    }
}

void
eve_correlation_push(eve_correlation *match, const float *restrict block, float full_power,
                     bool starts_row)
{
    memmove(match->past + EVE_BANDPASS_BLOCK, match->past,
            (EVE_CORRELATION_PAST - EVE_BANDPASS_BLOCK) * sizeof(float));
    for (size_t i = 0; i < EVE_BANDPASS_BLOCK; i++)
        match->past[i] = block[EVE_BANDPASS_BLOCK - 1 - i];
    memmove(match->halves + EVE_BANDPASS_BLOCK, match->halves,
            (EVE_CORRELATION_LAGS - EVE_BANDPASS_BLOCK) * sizeof(float));
    sum_squares(match->past, match->halves);

    if (starts_row) {
        match->newest = (match->newest == 0 ? match->n_rows : match->newest) - 1;
        match->full_powers[match->newest] = 0;
    }
    match->full_powers[match->newest] += full_power;
    eve_correlation_sums *sums = &match->sums[match->newest];
    float cross[EVE_CORRELATION_LAGS];
    match->ops->correlate(starts_row ? sums->cross : cross, match->past, EVE_CORRELATION_LAGS);
    add_block(sums, starts_row, cross, match->halves);
}

static size_t
slot_of(const eve_correlation *match, size_t age)
{
    assert(match->newest < match->n_rows && age < match->n_rows);
    size_t slot = match->newest + age;
    return slot < match->n_rows ? slot : slot - match->n_rows;
}

void
eve_correlation_measure(const eve_correlation *match, eve_correlogram *correlogram)
{
    eve_weighing rows[EVE_CORRELATION_BLOCKS];
    for (size_t age = 0; age < match->n_rows; age++) {
        const eve_correlation_sums *sums = &match->sums[slot_of(match, age)];
        rows[age] = (eve_weighing){match->weights[age], sums->cross, sums->energy};
    }
    for (size_t lag = 0; lag < EVE_CORRELATION_LAGS; lag += EVE_TILE) {
        eve_correlation_ages ages = match->ages[lag / EVE_TILE];
        match->ops->weigh(correlogram->by_lag, correlogram->energy, rows + ages.first,
                          ages.end - ages.first, lag);
    }
    float full = 0, latest = 0;
    size_t n_blocks = 0;
    for (size_t age = 0; n_blocks < EVE_CORRELATION_LATEST_BLOCKS; n_blocks += match->row_blocks)
        latest += match->sums[slot_of(match, age++)].energy[0];
    for (size_t age = match->ages[0].first; age < match->ages[0].end; age++)
        full += match->weights[age][0] * match->full_powers[slot_of(match, age)];
    correlogram->latest_power = latest / (float)(n_blocks * EVE_BANDPASS_BLOCK);
    correlogram->full_power = full * EVE_BANDPASS_BLOCK / match->length[0];
}

float
eve_correlation_age(const eve_correlation *match, size_t lag)
{
    float moment = 0, row_length = (float)(match->row_blocks * EVE_BANDPASS_BLOCK);
    for (size_t age = 0; age < match->n_rows; age++)
        moment += match->weights[age][lag] * ((float)age + 0.5f) * row_length;
    return row_length * moment / match->length[lag] + (float)lag / 2;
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
    assert(at >= 2 && at + 3 < EVE_CORRELATION_LAGS);
    if (by_lag[at + 1] > by_lag[at])
        at++;
    else if (by_lag[at - 1] > by_lag[at])
        at--;
    if (at < 2 || by_lag[at + 1] > by_lag[at] || by_lag[at - 1] > by_lag[at])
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
