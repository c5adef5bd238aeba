#include "rough/contour.h"

#include <stdlib.h>

#include "base/memory.h"
#include "dsp/series.h"

enum {
    MAX_HARMONICS = 8
};

/* A Hann window this long shuts out macro rates down to f0 / 8, and down to 57 Hz. */
#define SMOOTH_CYCLES 16.0
#define SMOOTH_S 0.035

/* One value per glottal cycle. */
typedef struct {
    size_t capacity, n_cycles;
    float *re[MAX_HARMONICS], *im[MAX_HARMONICS]; /* each harmonic's complex amplitude */
    float *slow_re, *slow_im, *power, *slow_power;
    float *drift, *weight;
} cycles;

enum {
    N_ARRAYS = 2 * MAX_HARMONICS + 6
};

bool
eve_contour_flat(double length_s, double f0_hz, eve_contour *out)
{
    out->n_steps = (size_t)ceil(length_s / EVE_CONTOUR_STEP_S) + 1;
    out->f0_hz = calloc(out->n_steps, sizeof *out->f0_hz);
    for (size_t i = 0; out->f0_hz && i < out->n_steps; i++)
        out->f0_hz[i] = (float)f0_hz;
    return out->f0_hz != NULL;
}

double
eve_pitch_between(const float *f0_hz, size_t n, double index)
{
    index = eve_clamp(index, 0, (double)(n - 1));
    size_t below = (size_t)index;
    if (f0_hz[below] == 0 || f0_hz[eve_min_size(below + 1, n - 1)] == 0)
        return f0_hz[(size_t)lround(index)];
    return eve_series_at(f0_hz, n, index);
}

double
eve_contour_at(const eve_contour *contour, double time_s)
{
    return eve_pitch_between(contour->f0_hz, contour->n_steps, time_s / EVE_CONTOUR_STEP_S);
}

bool
eve_contour_copy(const eve_contour *track, double start_s, double length_s, eve_contour *out)
{
    if (!eve_contour_flat(length_s, 0, out))
        return false;
    for (size_t i = 0; i < out->n_steps; i++)
        out->f0_hz[i] = (float)eve_contour_at(track, start_s + (double)i * EVE_CONTOUR_STEP_S);
    return true;
}

bool
eve_contour_bridge(eve_contour *track)
{
    float *f0_hz = track->f0_hz;
    size_t gap = 0;
    for (size_t i = 0; i < track->n_steps; i++) {
        if (f0_hz[i] == 0)
            continue;
        float before_hz = gap > 0 ? f0_hz[gap - 1] : f0_hz[i];
        for (size_t j = gap; j < i; j++)
            f0_hz[j] =
                before_hz + (f0_hz[i] - before_hz) * (float)(j + 1 - gap) / (float)(i + 1 - gap);
        gap = i + 1;
    }
    for (size_t j = gap; gap > 0 && j < track->n_steps; j++)
        f0_hz[j] = f0_hz[gap - 1];
    return gap > 0;
}

eve_contour
eve_contour_part(const eve_contour *contour, double start_s, double end_s)
{
    double last = (double)(contour->n_steps - 1);
    double first = eve_clamp(round(start_s / EVE_CONTOUR_STEP_S), 0, last);
    last = eve_clamp(ceil(end_s / EVE_CONTOUR_STEP_S), first, last);
    return (eve_contour){contour->f0_hz + (size_t)first, (size_t)(last - first) + 1};
}

/* Shift each harmonic down to 0 Hz, and sum it under a triangle two cycles wide, whose zeros fall
 * on all the other harmonics. */
static void
demodulate(const eve_recording *sound, const eve_contour *contour, size_t n_harmonics, cycles *c)
{
    double phase = 0;
    for (size_t i = 0; i < sound->n_frames && phase + 1 < (double)c->capacity; i++) {
        size_t cycle = (size_t)phase;
        float late = (float)(phase - (double)cycle);
        double advance = eve_contour_at(contour, ((double)i + 0.5) / EVE_RECORDING_RATE_HZ) /
                         EVE_RECORDING_RATE_HZ;
        eve_complex turn = eve_complex_polar(1, (float)-EVE_TAU * late);
        eve_complex z = {sound->samples[i] * (float)advance, 0};
        for (size_t k = 0; k < n_harmonics; k++) {
            z = eve_complex_times(z, turn);
            c->re[k][cycle] += (1 - late) * z.re;
            c->im[k][cycle] += (1 - late) * z.im;
            c->re[k][cycle + 1] += late * z.re;
            c->im[k][cycle + 1] += late * z.im;
        }
        c->n_cycles = cycle + 1;
        phase += advance;
    }
}

/* Add what harmonic k + 1 says of the pitch's error, trusting it as far as it stands out of its
 * band. Loudness is left out of it: the loudest harmonic of a growl is often the roughest. */
static void
add_drift(cycles *c, size_t k, double width)
{
    size_t n = c->n_cycles;
    for (size_t i = 0; i < n; i++)
        c->power[i] = eve_complex_power((eve_complex){c->re[k][i], c->im[k][i]});
    eve_series_smooth(c->re[k], n, width, c->slow_re);
    eve_series_smooth(c->im[k], n, width, c->slow_im);
    eve_series_smooth(c->power, n, width, c->slow_power);
    float number = (float)(k + 1);
    for (size_t i = 1; i + 1 < n; i++) {
        eve_complex step = eve_complex_against((eve_complex){c->slow_re[i + 1], c->slow_im[i + 1]},
                                               (eve_complex){c->slow_re[i - 1], c->slow_im[i - 1]});
        float steady = fminf(1, hypotf(step.re, step.im) / (c->slow_power[i] + 1e-12f));
        float trust = steady * steady / (1.05f - steady);
        c->drift[i] += trust * number * atan2f(step.im, step.re) / (2 * (float)EVE_TAU);
        c->weight[i] += trust * number * number;
    }
}

static void
correct(eve_contour *contour, cycles *c, double width)
{
    eve_series_smooth(c->drift, c->n_cycles, width / 2, c->slow_re);
    eve_series_smooth(c->weight, c->n_cycles, width / 2, c->slow_im);
    /* The constant holds the contour still where no harmonic stands out. */
    for (size_t i = 0; i < c->n_cycles; i++)
        c->drift[i] = c->slow_re[i] / (c->slow_im[i] + 0.5f);
    double phase = 0, before_hz = contour->f0_hz[0];
    for (size_t i = 0; i < contour->n_steps; i++) {
        double hz = contour->f0_hz[i];
        phase += i ? 0.5 * (before_hz + hz) * EVE_CONTOUR_STEP_S : 0;
        before_hz = hz;
        hz *= 1 + eve_series_at(c->drift, c->n_cycles, phase);
        /* An instrument's note may lie outside a voice's range from the start. */
        bool bounded = before_hz >= EVE_CONTOUR_MIN_HZ && before_hz <= EVE_CONTOUR_MAX_HZ;
        contour->f0_hz[i] =
            (float)(bounded ? eve_clamp(hz, EVE_CONTOUR_MIN_HZ, EVE_CONTOUR_MAX_HZ) : hz);
    }
}

static bool
tune(const eve_recording *sound, eve_contour *contour, size_t n_harmonics)
{
    double mean_hz = eve_series_mean(contour->f0_hz, contour->n_steps);
    cycles c = {.capacity = (size_t)(mean_hz * (double)contour->n_steps * EVE_CONTOUR_STEP_S) + 3};
    float *block = calloc(c.capacity, N_ARRAYS * sizeof *block), *next = block;
    if (!block)
        return false;
    float **others[] = {&c.slow_re, &c.slow_im, &c.power, &c.slow_power, &c.drift, &c.weight};
    for (size_t i = 0; i < EVE_COUNT(others); i++, next += c.capacity)
        *others[i] = next;
    for (size_t k = 0; k < MAX_HARMONICS; k++, next += 2 * c.capacity) {
        c.re[k] = next;
        c.im[k] = next + c.capacity;
    }
    n_harmonics = eve_min_size(n_harmonics, (size_t)(sound->top_hz / mean_hz));
    double width = fmax(SMOOTH_CYCLES, SMOOTH_S * mean_hz);
    demodulate(sound, contour, n_harmonics, &c);
    for (size_t k = 0; k < n_harmonics; k++)
        add_drift(&c, k, width);
    if (c.n_cycles > 0)
        correct(contour, &c, width);
    free(block);
    return true;
}

bool
eve_contour_tune(const eve_recording *sound, eve_contour *contour)
{
    /* The high harmonics are the finer gauge, but are in reach only once the error is small. */
    return tune(sound, contour, MAX_HARMONICS / 2) && tune(sound, contour, MAX_HARMONICS) &&
           tune(sound, contour, MAX_HARMONICS);
}

bool
eve_contour_track(const eve_recording *sound, const eve_comb *comb, double near_hz,
                  eve_contour *out)
{
    *out = (eve_contour){0};
    eve_contour rough = {0};
    float *path = calloc(comb->n_steps, sizeof *path);
    bool ok = path && eve_comb_follow(comb, near_hz, path) &&
              eve_contour_flat(eve_recording_length_s(sound), near_hz, &rough) &&
              eve_contour_flat(eve_recording_length_s(sound), near_hz, out);
    if (ok) {
        for (size_t i = 0; i < rough.n_steps; i++)
            rough.f0_hz[i] = (float)eve_series_at(path, comb->n_steps,
                                                  (double)i * EVE_CONTOUR_STEP_S / EVE_COMB_STEP_S);
        eve_series_smooth(rough.f0_hz, rough.n_steps, 2 * SMOOTH_S / EVE_CONTOUR_STEP_S,
                          out->f0_hz);
        ok = eve_contour_tune(sound, out);
    }
    free(path);
    free(rough.f0_hz);
    if (!ok) {
        free(out->f0_hz);
        out->f0_hz = NULL;
    }
    return ok;
}

bool
eve_contour_find(const eve_recording *sound, double near_hz, eve_contour *out)
{
    *out = (eve_contour){0};
    eve_comb comb;
    bool ok =
        eve_comb_measure(sound, near_hz, &comb) && eve_contour_track(sound, &comb, near_hz, out);
    free(comb.fit);
    return ok;
}
