#include "exemplar/rows.h"

#include <stdlib.h>

#include "dsp/series.h"

enum {
    DRIFT_REACH_ROWS = 8 * EVE_ROWS_PER_CYCLE
};

typedef struct {
    double sum, weight;
} drift_estimate;

/* A least-squares fit of one drift, in radians a row, to the first harmonics. */
static void
measure_drift(eve_retimed *retimed, size_t n_rows, size_t n_harmonics, drift_estimate *drift)
{
    for (size_t k = 1; k <= n_harmonics; k++) {
        const eve_complex *band = eve_retimed_band(retimed, k - 1);
        eve_complex before = eve_band_average_at(band, n_rows, 0, DRIFT_REACH_ROWS).mean;
        for (size_t row = 0; row < n_rows; row++) {
            eve_complex after = eve_band_average_at(band, n_rows, row + 1, DRIFT_REACH_ROWS).mean;
            eve_complex turn = eve_complex_against(after, before);
            double strength = hypot((double)turn.re, (double)turn.im);
            drift[row].sum += (double)k * strength * atan2f(turn.im, turn.re);
            drift[row].weight += (double)(k * k) * strength;
            before = after;
        }
    }
}

/* Move the rows to where the corrected phase passes each half cycle. */
static bool
follow_drift(eve_row_times *times, const drift_estimate *drift)
{
    const double most = 0.05;
    double *frames = calloc((size_t)((double)times->n_rows * (1 + most)) + 2, sizeof *frames);
    if (!frames)
        return false;
    size_t n_rows = 0;
    double passed = 0;
    frames[0] = times->frames[0];
    for (size_t row = 0; row < times->n_rows; row++) {
        double cycles = drift[row].sum / (drift[row].weight + 1e-30) / EVE_TAU;
        double length = 1 + eve_clamp(cycles * EVE_ROWS_PER_CYCLE, -most, most);
        while ((double)(n_rows + 1) <= passed + length) {
            double share = ((double)++n_rows - passed) / length;
            frames[n_rows] =
                times->frames[row] + share * (times->frames[row + 1] - times->frames[row]);
        }
        passed += length;
    }
    free(times->frames);
    *times = (eve_row_times){frames, n_rows};
    return true;
}

static bool
refine_times(const eve_padded_audio *audio, eve_row_times *times, size_t n_harmonics)
{
    eve_retimed *retimed = eve_retimed_new(audio, times);
    drift_estimate *drift = calloc(times->n_rows + 1, sizeof *drift);
    bool ok = retimed && drift;
    if (ok) {
        measure_drift(retimed, times->n_rows, n_harmonics, drift);
        ok = follow_drift(times, drift);
    }
    eve_retimed_free(retimed);
    free(drift);
    return ok;
}

bool
eve_row_times_follow(const eve_padded_audio *audio, const float *f0_hz, size_t n_f0, double step_s,
                     bool refine, eve_row_times *out)
{
    double highest_hz = 0, rate_hz = audio->rate_hz, end = (double)audio->n_frames;
    for (size_t i = 0; i < n_f0; i++)
        highest_hz = f0_hz[i] > highest_hz ? f0_hz[i] : highest_hz;
    size_t most_rows = (size_t)(end / rate_hz * highest_hz * EVE_ROWS_PER_CYCLE) + 1;
    *out = (eve_row_times){calloc(most_rows + 1, sizeof(double)), 0};
    if (!out->frames)
        return false;
    double at = 0, length = 0;
    while (out->n_rows < most_rows) {
        double hz = eve_series_at(f0_hz, n_f0, (at + length / 2) / rate_hz / step_s);
        length = rate_hz / hz / EVE_ROWS_PER_CYCLE;
        if ((at += length) > end)
            break;
        out->frames[++out->n_rows] = at;
    }
    /* Few harmonics first: the higher ones are in their bands only once those have been followed.
     */
    if (!refine || (refine_times(audio, out, 3) && refine_times(audio, out, 8)))
        return true;
    free(out->frames);
    out->frames = NULL;
    return false;
}
