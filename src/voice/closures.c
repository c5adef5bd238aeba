#include "voice/closures.h"

#include "voice/harmonics.h"

enum {
    FEWEST_HARMONICS = 8,
    MOST_HARMONICS = 32,
    HILBERT_REACH = 15, /* in harmonics; odd */
    MEMORY_CYCLES = 4
};

/* A harmonic this far below the strongest, in power, counts half: -70 dB. Whatever part of the
 * formants' roll-off lies below it is taken for a delay. */
static const float FAINT = 1e-7f;
/* The share of the error that is made good at a mark, and the most that this may be, in cycles. */
static const double STEERING = 0.25, MOST_STEER = 0.04;

/* The log amplitude of any harmonic k, the spectrum being even and level beyond its ends. */
static float
level_at(const float *levels, int n, int k)
{
    k = k < 0 ? -k : k;
    return levels[k < 1 ? 0 : k > n ? n - 1 : k - 1];
}

/* The minimum phase at harmonic k: the Hilbert transform of the log amplitudes. */
static float
formant_phase(const float *levels, int n, int k)
{
    float sum = 0;
    for (int i = 1; i <= HILBERT_REACH; i += 2)
        sum += (level_at(levels, n, k + i) - level_at(levels, n, k - i)) / (float)i;
    return sum * (float)(4 / EVE_TAU);
}

static eve_complex
measure_step(const eve_complex *harmonics, size_t n_harmonics, double f0_hz)
{
    size_t wanted = (size_t)eve_clamp(EVE_BREATHY_HZ / f0_hz, FEWEST_HARMONICS, MOST_HARMONICS);
    int n_used = (int)eve_min_size(n_harmonics, wanted);
    int n = (int)eve_min_size(n_harmonics, wanted + HILBERT_REACH);
    float levels[MOST_HARMONICS + HILBERT_REACH], floor = 1e-30f;
    for (int i = 0; i < n; i++) {
        float faint = FAINT * eve_complex_power(harmonics[i]);
        floor = faint > floor ? faint : floor;
    }
    for (int i = 0; i < n; i++)
        levels[i] = logf(eve_complex_power(harmonics[i]) + floor) / 2;

    eve_complex sum = {0, 0}, below = {0, 0};
    for (int i = 0; i < n_used && i < n; i++) {
        float size = sqrtf(eve_complex_power(harmonics[i]) + floor);
        eve_complex source = eve_complex_against(
            harmonics[i], eve_complex_polar(1 / size, formant_phase(levels, n, i + 1)));
        eve_complex step = eve_complex_against(source, below);
        sum = (eve_complex){sum.re + step.re, sum.im + step.im};
        below = source;
    }
    return eve_complex_scaled(sum, n_used > 1 ? 1 / (float)(n_used - 1) : 0);
}

/* By how many cycles, from -0.5 to 0.5, the count of pulses should be higher at this mark. */
static double
error_at(const eve_closures *closures, int64_t mark)
{
    double error = (double)eve_mark_quarter(mark) / EVE_MARKS_PER_CYCLE +
                   atan2f(closures->step.im, closures->step.re) / EVE_TAU - closures->pulses;
    return error - floor(error + 0.5);
}

double
eve_closures_follow(eve_closures *closures, int64_t mark, const eve_complex *harmonics,
                    size_t n_harmonics, double f0_hz)
{
    if (mark == 0) {
        *closures = (eve_closures){measure_step(harmonics, n_harmonics, f0_hz), 0.5};
        return closures->pulses += error_at(closures, mark);
    }
    if (eve_mark_quarter(mark) == 0) {
        eve_complex step = measure_step(harmonics, n_harmonics, f0_hz);
        /* The small constant keeps silence from ending in subnormal numbers. */
        closures->step.re += (step.re + 1e-12f - closures->step.re) / MEMORY_CYCLES;
        closures->step.im += (step.im + 1e-12f - closures->step.im) / MEMORY_CYCLES;
    }
    closures->pulses += 1.0 / EVE_MARKS_PER_CYCLE;
    double steer = STEERING * sqrtf(eve_complex_power(closures->step)) * error_at(closures, mark);
    return closures->pulses += eve_clamp(steer, -MOST_STEER, MOST_STEER);
}
