#include "rough/comb.h"

#include <stdlib.h>

#include "base/memory.h"
#include "dsp/fft.h"
#include "dsp/series.h"

enum {
    FFT_SIZE = 2048,
    N_BINS = FFT_SIZE / 2 + 1,
    N_WINDOWS = 2, /* of 102 and 51 ms */
    PITCHES_PER_OCTAVE = 48,
    MAX_PITCHES = 256,
    MAX_TEETH = 8
};

#define BIN_HZ (EVE_RECORDING_RATE_HZ / FFT_SIZE)
#define LOWEST_HZ 50.0
#define HIGHEST_HZ 1500.0
#define TOP_TOOTH_HZ 4500.0
/* The long window serves up to this pitch, and the short one from an octave above it. */
#define LONG_WINDOW_HZ 80.0
/* Half the width of a tooth, as a share of the pitch. */
#define TOOTH 0.25
/* That of a narrow one, which grows with its frequency so that no line falls between two pitches.
 */
#define SHARP_TOOTH_HZ 10.0
#define SHARP_TOOTH 0.008
/* What the narrow teeth count for in a path near a hint, beside the wide ones. */
#define SHARP_WEIGHT 3.0

/* A path's costs, in units of one step's fit. */
#define COST_PER_OCTAVE 4.0
#define COST_OF_LEAP 4.0
#define COST_OFF_HINT 0.4 /* each step, times the square of the distance in octaves */
#define REACH_OCTAVES 0.6

typedef struct {
    eve_fft *fft;
    float *window[N_WINDOWS];
    float *frame;
    eve_complex *bins;
    /* The magnitudes summed twice over, whose second differences are sums under triangles. */
    double sums[N_WINDOWS][N_BINS];
} workspace;

static double
pitch_at(const eve_comb *comb, double index)
{
    return comb->low_hz * exp2(index / PITCHES_PER_OCTAVE);
}

static double
index_of(const eve_comb *comb, double hz)
{
    return PITCHES_PER_OCTAVE * log2(hz / comb->low_hz);
}

static void
sum_spectrum(workspace *work, const eve_recording *sound, size_t step, size_t w)
{
    ptrdiff_t centre = lround((double)step * EVE_COMB_STEP_S * EVE_RECORDING_RATE_HZ);
    eve_recording_window(sound, centre - FFT_SIZE / 2, work->window[w], FFT_SIZE, work->frame);
    eve_fft_forward(work->fft, work->frame, work->bins);
    float peak = 0;
    for (size_t i = 0; i < N_BINS; i++) {
        work->frame[i] = sqrtf(eve_complex_power(work->bins[i]));
        peak = work->frame[i] > peak ? work->frame[i] : peak;
    }
    /* Lines more than 60 dB down, such as hum, should not count. */
    double floor = 1e-3 * peak + 1e-9, once = 0, twice = 0;
    for (size_t i = 0; i < N_BINS; i++) {
        work->sums[w][i] = twice;
        once += work->frame[i] + floor;
        twice += once;
    }
}

static inline double
sum_at(const double *sums, double bin)
{
    int below = (int)bin;
    return sums[below] + (bin - below) * (sums[below + 1] - sums[below]);
}

/* Each tooth is weighed against its own band, so that formants do not matter. The low ones count
 * most, since jitter blurs a harmonic in proportion to its number. Tooth k reaches least_width +
 * k * growth pitches to either side, and at most TOOTH. */
static inline double
fit_of(const double *sums, double f0_hz, double top_hz, double least_width, double growth)
{
    double spacing = f0_hz / BIN_HZ, fit = 0, total = 0;
    double below = 0, centre = sum_at(sums, spacing);
    for (int k = 1; k <= MAX_TEETH && (k <= 2 || k * f0_hz < top_hz); k++) {
        double above = sum_at(sums, (k + 1) * spacing);
        double band = below - 2 * centre + above;
        double width = eve_clamp(least_width + k * growth, 0, TOOTH);
        double tooth =
            sum_at(sums, (k - width) * spacing) - 2 * centre + sum_at(sums, (k + width) * spacing);
        double weight = 1.0 / (k + 2);
        fit += weight * (tooth - width * width * band) / (width * (1 - width) * band);
        total += weight;
        below = centre;
        centre = above;
    }
    return fit / total;
}

static void
fill_map(workspace *work, const eve_recording *sound, eve_comb *comb)
{
    double top_hz = fmin(TOP_TOOTH_HZ, sound->top_hz);
    double hz[MAX_PITCHES], shortness[MAX_PITCHES];
    for (size_t p = 0; p < comb->n_pitches; p++) {
        hz[p] = pitch_at(comb, (double)p);
        shortness[p] = eve_clamp(log2(hz[p] / LONG_WINDOW_HZ), 0, 1);
    }
    for (size_t w = 0; w < N_WINDOWS; w++) {
        size_t length = FFT_SIZE >> w, first = (FFT_SIZE - length) / 2;
        for (size_t i = 0; i < length; i++)
            work->window[w][first + i] = (float)eve_hann((double)i / (double)length);
    }
    for (size_t step = 0; step < comb->n_steps; step++) {
        for (size_t w = 0; w < N_WINDOWS; w++)
            sum_spectrum(work, sound, step, w);
        for (size_t p = 0; p < comb->n_pitches; p++) {
            double fit = 0;
            if (shortness[p] < 1)
                fit += (1 - shortness[p]) * fit_of(work->sums[0], hz[p], top_hz, TOOTH, 0);
            if (shortness[p] > 0)
                fit += shortness[p] * fit_of(work->sums[1], hz[p], top_hz, TOOTH, 0);
            comb->fit[step * comb->n_pitches + p] = (float)fit;
            comb->sharp[step * comb->n_pitches + p] =
                (float)fit_of(work->sums[0], hz[p], top_hz, SHARP_TOOTH_HZ / hz[p], SHARP_TOOTH);
        }
    }
}

bool
eve_comb_measure(const eve_recording *sound, double near_hz, eve_comb *out)
{
    double reach = exp2(REACH_OCTAVES);
    *out = (eve_comb){.n_steps = eve_comb_steps(sound),
                      .low_hz = fmax(LOWEST_HZ, near_hz / reach / 4)};
    double high_hz = near_hz > 0 ? fmin(HIGHEST_HZ, near_hz * reach) : HIGHEST_HZ;
    out->n_pitches = (size_t)index_of(out, high_hz) + 1;
    out->fit = calloc(out->n_steps, 2 * out->n_pitches * sizeof *out->fit);
    workspace work = {.fft = eve_fft_new(FFT_SIZE),
                      .window = {calloc(FFT_SIZE, sizeof(float)), calloc(FFT_SIZE, sizeof(float))},
                      .frame = eve_calloc_aligned(FFT_SIZE, sizeof(float)),
                      .bins = eve_calloc_aligned(N_BINS, sizeof(eve_complex))};
    bool ok = out->fit && work.fft && work.window[0] && work.window[1] && work.frame && work.bins;
    if (ok) {
        out->sharp = out->fit + out->n_steps * out->n_pitches;
        fill_map(&work, sound, out);
    } else {
        free(out->fit);
        out->fit = NULL;
    }
    eve_fft_free(work.fft);
    free(work.window[0]);
    free(work.window[1]);
    free(work.frame);
    free(work.bins);
    return ok;
}

eve_comb
eve_comb_part(const eve_comb *comb, size_t first, size_t n_steps)
{
    eve_comb part = *comb;
    part.fit += first * comb->n_pitches;
    part.sharp += first * comb->n_pitches;
    part.n_steps = n_steps;
    return part;
}

double
eve_comb_fit(const eve_comb *comb, size_t step, double f0_hz)
{
    double index = round(index_of(comb, f0_hz));
    if (!(index >= 0 && index < (double)comb->n_pitches))
        return 0;
    return comb->fit[step * comb->n_pitches + (size_t)index];
}

static size_t
best_of(const double *score, size_t n)
{
    size_t best = 0;
    for (size_t p = 1; p < n; p++)
        best = score[p] > score[best] ? p : best;
    return best;
}

/* One step of Viterbi's algorithm. A cost in proportion to distance takes only two sweeps. */
static void
spread(double *score, uint8_t *from, size_t n, bool may_leap)
{
    const double cost = COST_PER_OCTAVE / PITCHES_PER_OCTAVE;
    size_t best = best_of(score, n);
    double leap = may_leap ? score[best] - COST_OF_LEAP : -INFINITY;
    for (size_t p = 0; p < n; p++) {
        from[p] = (uint8_t)(leap > score[p] ? best : p);
        score[p] = leap > score[p] ? leap : score[p];
        if (p > 0 && score[p - 1] - cost > score[p]) {
            score[p] = score[p - 1] - cost;
            from[p] = from[p - 1];
        }
    }
    for (size_t p = n; p > 1; p--) {
        if (score[p - 1] - cost > score[p - 2]) {
            score[p - 2] = score[p - 1] - cost;
            from[p - 2] = from[p - 1];
        }
    }
}

/* The cost of moving makes a path cut corners; this lets it climb back to the ridge beside it. */
static double
ridge_near(const float *fit, size_t n, size_t p)
{
    for (int climbs = 0; climbs < 2 && p > 0 && p + 1 < n; climbs++) {
        if (fit[p + 1] > fit[p] || fit[p - 1] > fit[p])
            p = fit[p + 1] > fit[p - 1] ? p + 1 : p - 1;
    }
    if (p == 0 || p + 1 >= n)
        return (double)p;
    return (double)p + eve_parabola_offset(fit[p - 1], fit[p], fit[p + 1]);
}

static double
macro_fit(const float *fit, size_t p)
{
    /* How many pitches below p a half, a third and a quarter of it lie. */
    static const size_t BELOW[] = {48, 76, 96};
    float best = 0;
    for (size_t i = 0; i < EVE_COUNT(BELOW) && BELOW[i] <= p; i++)
        best = fit[p - BELOW[i]] > best ? fit[p - BELOW[i]] : best;
    return best;
}

bool
eve_comb_follow(const eve_comb *comb, double near_hz, float *f0_hz)
{
    size_t n = comb->n_pitches;
    uint8_t *from = calloc(comb->n_steps, n);
    if (!from)
        return false;
    double score[MAX_PITCHES] = {0}, cost[MAX_PITCHES] = {0};
    for (size_t p = 0; near_hz > 0 && p < n; p++) {
        double octaves = fabs(log2(pitch_at(comb, (double)p) / near_hz));
        cost[p] = octaves > REACH_OCTAVES ? 10 : COST_OFF_HINT * octaves * octaves;
    }
    for (size_t step = 0; step < comb->n_steps; step++) {
        spread(score, from + step * n, n, near_hz == 0);
        const float *fit = comb->fit + step * n, *sharp = comb->sharp + step * n;
        for (size_t p = 0; p < n; p++)
            score[p] += near_hz > 0 ? (fit[p] + SHARP_WEIGHT * sharp[p]) / 2 +
                                          EVE_MACRO_SUPPORT * macro_fit(fit, p) - cost[p]
                                    : fit[p];
    }
    size_t p = best_of(score, n);
    for (size_t step = comb->n_steps; step-- > 0;) {
        f0_hz[step] = (float)pitch_at(comb, ridge_near(comb->sharp + step * n, n, p));
        p = from[step * n + p];
    }
    free(from);
    return true;
}
