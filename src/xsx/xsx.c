#include "xsx/xsx.h"

#include <stdlib.h>

#include "dsp/series.h"
#include "xsx/tandem.h"

/* The paper's N, L and b_w. */
enum {
    HARMONICS = 4,
    DETECTORS_PER_OCTAVE = 3
};
#define SHARPNESS 2.9
/* The paper says 2.5, but then white noise passes a salience of 0.8 in 35% of frames where it
 * reports under 1%, and the peak of a pulse train lies 3% flat. */
#define WINDOW_PERIODS 5.0

enum {
    POINTS_PER_DETECTOR = EVE_XSX_POINTS_PER_OCTAVE / DETECTORS_PER_OCTAVE,
    /* A detector's weight ends 1 / b_w octaves away, which is 16.6 points. */
    REACH = 16,
    N_LAGS = 2 * REACH + 1,
    PULSE_TRAIN_FRAMES = 2048,
    MOST_INSTANTS = 128
};

#define MEAN_STEP_S 0.02

typedef struct {
    eve_tandem *tandem;
    /* [bin][lag]: the weights of equations 8 and 9 times the cosine of equation 8. */
    float *kernel;
} detector;

struct eve_xsx {
    double low_hz, high_hz;
    size_t n_detectors, n_points;
    detector *detectors;
    float *salience; /* point REACH is at low_hz */
    float scale;     /* c_0 of equation 10 */
};

static double
point_hz(const eve_xsx *xsx, double point)
{
    return xsx->low_hz * exp2((point - REACH) / EVE_XSX_POINTS_PER_OCTAVE);
}

static bool
make_detector(detector *d, double centre_hz)
{
    d->tandem =
        eve_tandem_new(centre_hz, WINDOW_PERIODS, HARMONICS * centre_hz, EVE_RECORDING_RATE_HZ);
    if (!d->tandem)
        return false;
    size_t n_bins = eve_tandem_bins(d->tandem);
    double step = eve_tandem_bin_hz(d->tandem) / centre_hz;
    d->kernel = calloc(n_bins, N_LAGS * sizeof *d->kernel);
    for (size_t lag = 0; d->kernel && lag < N_LAGS; lag++) {
        double octaves = ((double)lag - REACH) / EVE_XSX_POINTS_PER_OCTAVE;
        double lag_weight = eve_hann(0.5 + SHARPNESS * octaves / 2), period = exp2(-octaves);
        for (size_t bin = 0; bin < n_bins; bin++) {
            double harmonic = (double)bin * step;
            /* Equation 8 counts a harmonic at 0 Hz, which no recording has; that part fades out. */
            double weight = eve_hann(0.5 + harmonic / HARMONICS / 2) *
                            eve_smoothstep(2 * harmonic - 0.5) * step;
            d->kernel[bin * N_LAGS + lag] =
                (float)(lag_weight * weight * cos(EVE_TAU * harmonic * period));
        }
    }
    return d->kernel != NULL;
}

static double
salience_at(const eve_xsx *xsx, double hz)
{
    return eve_series_at(xsx->salience, xsx->n_points,
                         REACH + EVE_XSX_POINTS_PER_OCTAVE * log2(hz / xsx->low_hz));
}

/* c_0 makes a pulse train's salience 1, on average over the span between two detectors. */
static bool
calibrate(eve_xsx *xsx)
{
    eve_recording train = {.samples = calloc(PULSE_TRAIN_FRAMES, sizeof(float)),
                           .n_frames = PULSE_TRAIN_FRAMES};
    if (!train.samples)
        return false;
    size_t longest = (size_t)(EVE_RECORDING_RATE_HZ / sqrt(xsx->low_hz * xsx->high_hz));
    double sum = 0;
    const int n_trains = 8;
    xsx->scale = 1;
    for (int i = 0; i < n_trains; i++) {
        size_t period =
            (size_t)((double)longest * exp2(-(double)i / n_trains / DETECTORS_PER_OCTAVE));
        for (size_t j = 0; j < train.n_frames; j++)
            train.samples[j] = j % period == 0 ? 1 : 0;
        double middle_s = eve_recording_length_s(&train) / 2;
        eve_xsx_measure_mean(xsx, &train, middle_s, middle_s);
        sum += salience_at(xsx, EVE_RECORDING_RATE_HZ / (double)period);
    }
    xsx->scale = (float)(n_trains / sum);
    free(train.samples);
    return true;
}

eve_xsx *
eve_xsx_new(double low_hz, double high_hz)
{
    eve_xsx *xsx = calloc(1, sizeof *xsx);
    if (!xsx)
        return NULL;
    size_t n = (size_t)ceil(DETECTORS_PER_OCTAVE * log2(high_hz / low_hz)) + 1; /* equation 12 */
    *xsx = (eve_xsx){low_hz, high_hz, .n_points = (n - 1) * POINTS_PER_DETECTOR + N_LAGS};
    xsx->detectors = calloc(n, sizeof *xsx->detectors);
    xsx->salience = calloc(xsx->n_points, sizeof *xsx->salience);
    bool ok = xsx->detectors && xsx->salience;
    for (size_t i = 0; ok && i < n; i++) {
        xsx->n_detectors++;
        ok = make_detector(&xsx->detectors[i], low_hz * exp2((double)i / DETECTORS_PER_OCTAVE));
    }
    if (ok && calibrate(xsx))
        return xsx;
    eve_xsx_free(xsx);
    return NULL;
}

void
eve_xsx_free(eve_xsx *xsx)
{
    if (!xsx)
        return;
    for (size_t i = 0; i < xsx->n_detectors; i++) {
        eve_tandem_free(xsx->detectors[i].tandem);
        free(xsx->detectors[i].kernel);
    }
    free(xsx->detectors);
    free(xsx->salience);
    free(xsx);
}

static void
add_salience(eve_xsx *xsx, const eve_recording *sound, double time_s, float scale)
{
    for (size_t i = 0; i < xsx->n_detectors; i++) {
        const detector *d = &xsx->detectors[i];
        eve_tandem_spectra spectra = eve_tandem_at(d->tandem, sound, time_s);
        float *restrict salience = xsx->salience + i * POINTS_PER_DETECTOR;
        for (size_t bin = 0, n = eve_tandem_bins(d->tandem); bin < n; bin++) {
            /* Equation 7. */
            float periodicity = scale * (spectra.tandem[bin] / spectra.smoothed[bin] - 1);
            for (size_t lag = 0; lag < N_LAGS; lag++)
                salience[lag] += periodicity * d->kernel[bin * N_LAGS + lag];
        }
    }
}

void
eve_xsx_measure_mean(eve_xsx *xsx, const eve_recording *sound, double start_s, double end_s)
{
    size_t n = (size_t)eve_clamp((end_s - start_s) / MEAN_STEP_S, 1, MOST_INSTANTS);
    for (size_t i = 0; i < xsx->n_points; i++)
        xsx->salience[i] = 0;
    for (size_t i = 0; i < n; i++) {
        /* Golden-ratio steps, since even ones could keep hitting one phase of the macro period. */
        double share = fmod(0.5 + 0.6180339887 * (double)i, 1);
        add_salience(xsx, sound, start_s + share * (end_s - start_s), xsx->scale / (float)n);
    }
}

size_t
eve_xsx_peaks(const eve_xsx *xsx, eve_xsx_peak *peaks, size_t most)
{
    const float *s = xsx->salience;
    size_t n = 0;
    for (size_t i = REACH; i + 1 < xsx->n_points; i++) {
        /* Silence leaves only rounding errors. */
        if (s[i] <= s[i - 1] || s[i] < s[i + 1] || s[i] < 1e-3f)
            continue;
        double offset = eve_parabola_offset(s[i - 1], s[i], s[i + 1]);
        eve_xsx_peak peak = {fmax(xsx->low_hz, point_hz(xsx, (double)i + offset)),
                             s[i] + 0.25 * offset * (s[i + 1] - s[i - 1])};
        if (peak.hz > xsx->high_hz)
            break;
        size_t at = n;
        n = eve_min_size(n + 1, most);
        for (; at > 0 && peaks[at - 1].salience < peak.salience; at--) {
            if (at < most)
                peaks[at] = peaks[at - 1];
        }
        if (at < most)
            peaks[at] = peak;
    }
    return n;
}
