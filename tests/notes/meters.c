#include "notes/meters.h"

#include "dsp/maths.h"
#include "support/streams.h"

static const float *
from(const track *t, double time_s)
{
    return t->samples + (size_t)(time_s * t->rate_hz);
}

double
meter_level_db(const track *t, double from_s, double to_s)
{
    return test_level_db(from(t, from_s), (size_t)((to_s - from_s) * t->rate_hz));
}

double
meter_partial_db(const track *t, double from_s, double to_s, double hz)
{
    size_t n = (size_t)((to_s - from_s) * t->rate_hz);
    return eve_power_to_db(pow(test_amplitude(from(t, from_s), n, t->rate_hz, hz), 2) / 2);
}

static double
correlation(const float *centre, long n, long lag)
{
    const float *x = centre - (n + lag) / 2, *y = x + lag;
    double xy = 0, xx = 1e-30, yy = 1e-30;
    for (long i = 0; i < n; i++) {
        xy += x[i] * y[i];
        xx += x[i] * x[i];
        yy += y[i] * y[i];
    }
    return xy / sqrt(xx * yy);
}

double
meter_cents(const track *t, double time_s, double near_hz)
{
    const float *x = from(t, time_s);
    double period = t->rate_hz / near_hz, best = -1;
    long n = lround(period * ceil(0.015 * near_hz)), lag = 0;
    for (long trial = lround(period / 1.19); trial <= lround(period * 1.19); trial++) {
        double here = correlation(x, n, trial);
        lag = here > best ? trial : lag;
        best = fmax(best, here);
    }
    if (best < 0.6 || correlation(x, n, lag / 2) > 0.9 * best)
        return INFINITY;
    double before = correlation(x, n, lag - 1), after = correlation(x, n, lag + 1);
    return test_cents(period, (double)lag + (after - before) / (4 * best - 2 * (before + after)));
}

double
meter_click_db(const track *t)
{
    enum {
        TAPS = 81
    };
    double width = 1 - 2 * 14500 / t->rate_hz;
    float taps[TAPS], peak = 0;
    for (int k = 0; k < TAPS; k++) {
        double x = EVE_TAU / 2 * (k - (TAPS - 1) / 2.0);
        taps[k] = (float)(cos(x) * (x == 0 ? width : sin(width * x) / x) *
                          pow(eve_hann((k + 0.5) / TAPS), 2));
    }
    for (size_t i = 0; i + TAPS < t->n_frames; i++) {
        float sum = 0;
        for (size_t k = 0; k < TAPS; k++)
            sum += taps[k] * t->samples[i + k];
        peak = fmaxf(peak, fabsf(sum));
    }
    return 20 * log10((double)peak / test_peak(t->samples, t->n_frames));
}
