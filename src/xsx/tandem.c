#include "xsx/tandem.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "dsp/fft.h"
#include "dsp/series.h"

/* The paper's q, which it leaves to another publication. Under the window of 2.5 periods, about
 * this share of a harmonic's power falls in each of its neighbours' bands, and q takes that out
 * again. */
#define COMPENSATION (-0.038)
#define BLACKMAN_POWER 0.3046 /* the mean square of the window */

struct eve_tandem {
    double rate_hz, n_periods;
    double f0_hz, spacing; /* the pitch in Hz and in bins */
    size_t n_fft, n_window;
    size_t n_bins;     /* asked for */
    size_t n_smoothed; /* a pitch further, for equation 6 */
    size_t n_wide;     /* and half a pitch further still, for the smoothing */
    eve_fft *fft;
    float *window, *windowed, *power, *smoothed, *straight;
    double *below; /* [i] is the power below the lower edge of bin i */
    eve_complex *bins;
};

static size_t
window_frames(const eve_tandem *t, double f0_hz)
{
    return (size_t)(t->n_periods * t->rate_hz / f0_hz) / 2 * 2 + 1;
}

eve_tandem *
eve_tandem_new(double f0_hz, double n_periods, double top_hz, double rate_hz)
{
    eve_tandem *t = calloc(1, sizeof *t);
    if (!t)
        return NULL;
    *t = (eve_tandem){.rate_hz = rate_hz, .n_periods = n_periods};
    t->n_fft = eve_next_power_of_two(2 * window_frames(t, f0_hz));
    t->n_bins = (size_t)(top_hz / eve_tandem_bin_hz(t)) + 1;
    t->fft = eve_fft_new(t->n_fft);
    t->window = calloc(t->n_fft, sizeof *t->window);
    t->windowed = eve_calloc_aligned(t->n_fft, sizeof *t->windowed);
    t->bins = eve_calloc_aligned(t->n_fft / 2 + 1, sizeof *t->bins);
    t->power = calloc(t->n_fft, sizeof *t->power);
    t->below = calloc(t->n_fft + 1, sizeof *t->below);
    t->smoothed = calloc(t->n_fft, sizeof *t->smoothed);
    t->straight = calloc(t->n_bins, sizeof *t->straight);
    if (!t->fft || !t->window || !t->windowed || !t->bins || !t->power || !t->below ||
        !t->smoothed || !t->straight) {
        eve_tandem_free(t);
        return NULL;
    }
    eve_tandem_tune(t, f0_hz);
    return t;
}

void
eve_tandem_tune(eve_tandem *tandem, double f0_hz)
{
    eve_tandem *t = tandem;
    t->f0_hz = f0_hz;
    t->n_window = window_frames(t, f0_hz);
    t->spacing = f0_hz / eve_tandem_bin_hz(t);
    t->n_smoothed = t->n_bins + (size_t)t->spacing + 2;
    t->n_wide = t->n_smoothed + (size_t)(t->spacing / 2) + 2;
    assert(t->n_window <= t->n_fft && t->n_wide <= t->n_fft);
    double length = t->n_periods * t->rate_hz / f0_hz, scale = 1 / sqrt(BLACKMAN_POWER * length);
    for (size_t i = 0; i < t->n_window; i++) {
        double angle = EVE_TAU * ((double)i - (double)(t->n_window - 1) / 2) / length;
        t->window[i] = (float)(scale * (0.42 + 0.5 * cos(angle) + 0.08 * cos(2 * angle)));
    }
    memset(t->windowed, 0, t->n_fft * sizeof *t->windowed);
}

void
eve_tandem_free(eve_tandem *tandem)
{
    if (!tandem)
        return;
    eve_fft_free(tandem->fft);
    free(tandem->window);
    free(tandem->windowed);
    free(tandem->bins);
    free(tandem->power);
    free(tandem->below);
    free(tandem->smoothed);
    free(tandem->straight);
    free(tandem);
}

size_t
eve_tandem_bins(const eve_tandem *tandem)
{
    return tandem->n_bins;
}

double
eve_tandem_bin_hz(const eve_tandem *tandem)
{
    return tandem->rate_hz / (double)tandem->n_fft;
}

/* Equation 5: two spectra half a period apart, whose ripples in time cancel. */
static void
measure_power(eve_tandem *t, const eve_recording *sound, double time_s)
{
    for (size_t i = 0; i < t->n_wide; i++)
        t->power[i] = 1e-14f;
    for (int side = -1; side <= 1; side += 2) {
        ptrdiff_t centre = lround((time_s + side / (4 * t->f0_hz)) * t->rate_hz);
        eve_recording_window(sound, centre - (ptrdiff_t)(t->n_window / 2), t->window, t->n_window,
                             t->windowed);
        eve_fft_forward(t->fft, t->windowed, t->bins);
        for (size_t i = 0; i < t->n_wide; i++)
            t->power[i] += 0.5f * eve_complex_power(t->bins[eve_min_size(i, t->n_fft - i)]);
    }
}

/* The power from 0 Hz to a fractional bin. The spectrum is even, so this is odd. */
static double
power_up_to(const eve_tandem *t, double bin)
{
    double at = fabs(bin) + 0.5;
    size_t whole = (size_t)at;
    return copysign(t->below[whole] + (at - (double)whole) * t->power[whole] - 0.5 * t->power[0],
                    bin);
}

eve_tandem_spectra
eve_tandem_at(eve_tandem *tandem, const eve_recording *sound, double time_s)
{
    eve_tandem *t = tandem;
    measure_power(t, sound, time_s);
    for (size_t i = 0; i < t->n_wide; i++)
        t->below[i + 1] = t->below[i] + t->power[i];
    for (size_t i = 0; i < t->n_smoothed; i++) {
        double band =
            power_up_to(t, (double)i + t->spacing / 2) - power_up_to(t, (double)i - t->spacing / 2);
        t->smoothed[i] = (float)(band / t->spacing) + 1e-20f;
    }
    return (eve_tandem_spectra){t->power, t->smoothed};
}

/* Equation 6, with the middle tap at 1 - 2q: as printed it would not keep a flat spectrum. */
const float *
eve_tandem_straight(eve_tandem *tandem)
{
    eve_tandem *t = tandem;
    for (size_t i = 0; i < t->n_bins; i++) {
        double below = eve_series_at(t->smoothed, t->n_smoothed, fabs((double)i - t->spacing));
        double above = eve_series_at(t->smoothed, t->n_smoothed, (double)i + t->spacing);
        double here = t->smoothed[i];
        t->straight[i] = (float)(here * pow(below * above / (here * here), COMPENSATION));
    }
    return t->straight;
}
