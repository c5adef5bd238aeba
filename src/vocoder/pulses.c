/* The excitation, cycle by cycle, with the pitch warped flat. */
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "dsp/fft.h"
#include "dsp/sinc.h"
#include "vocoder/vocoder.h"

enum {
    POINTS = 512, /* of a cycle: more than the longest has samples */
    WINDOW_POINTS = 6 * POINTS,
    MARGIN = 5 * POINTS, /* of silence around the sound, in samples */
    /* The cycles over which the place of the closure, and the voicing, are judged. */
    WIDE_REACH = 12,
    VOICING_HARMONICS = 8
};

/* In cycles. Past this, the window moves on to the neighbouring pulse. */
#define FURTHEST_OFFSET 0.75
/* The mean gain of the low harmonics in noise, and in the roughest voice that has a pitch. */
#define UNVOICED_GAIN 0.12
#define VOICED_GAIN 0.3

typedef struct {
    eve_pulse_train train;
    eve_complex *harmonics; /* one for each part, with its phase at the pulse's time */
    eve_complex *centres;   /* of each cycle's energy, as an angle within it */
    float *padded;
    float *window; /* passes one band */
    eve_sinc *sinc;
    eve_fft *fft;
    float *folded;
    eve_complex *bins;
} analysis;

/* Counts the pulses and their parts, and places them if the train has its arrays. */
static size_t
lay_out(const eve_recording *sound, const eve_contour *contour, eve_pulse_train *train)
{
    size_t n_parts = 0;
    train->n = 0;
    for (double time_s = 0; time_s < eve_recording_length_s(sound); train->n++) {
        double hz = eve_contour_at(contour, time_s);
        size_t n = (size_t)fmax(1, sound->top_hz / hz - 0.5);
        if (train->items)
            train->items[train->n] = (eve_pulse){time_s, hz, 0, train->parts + n_parts, n};
        n_parts += n;
        time_s += 1 / eve_contour_at(contour, time_s + 0.5 / hz);
    }
    return n_parts;
}

static eve_complex *
harmonics_of(const analysis *a, size_t i)
{
    return a->harmonics + (a->train.items[i].parts - a->train.parts);
}

/* The points from `first` on, counted from the pulse's time. */
static void
read_points(const analysis *a, size_t i, int first, size_t n, float *points)
{
    double step = EVE_RECORDING_RATE_HZ / a->train.items[i].f0_hz / POINTS;
    double at = MARGIN + a->train.items[i].time_s * EVE_RECORDING_RATE_HZ + first * step;
    eve_sinc_read(a->sinc, a->padded, at, step, points, n);
}

static void
find_centre(analysis *a, size_t i)
{
    float points[POINTS + 1];
    read_points(a, i, 0, POINTS + 1, points);
    for (size_t p = 0; p < POINTS; p++)
        a->folded[p] = (points[p + 1] - points[p]) * (points[p + 1] - points[p]);
    eve_fft_forward(a->fft, a->folded, a->bins);
    a->centres[i] = (eve_complex){a->bins[1].re, -a->bins[1].im};
}

/* Where the cycle's energy lies, in cycles from its time. A window that cut through the pulses
 * would mix each strong one with the weak one beside it. */
static double
offset_of(const analysis *a, size_t i, double last)
{
    eve_complex sum = {0, 0};
    for (size_t j = eve_pulse_first(i, WIDE_REACH); j < eve_pulse_end(&a->train, i, WIDE_REACH);
         j++) {
        float weight = eve_pulse_weight(i, j, WIDE_REACH);
        sum.re += weight * a->centres[j].re;
        sum.im += weight * a->centres[j].im;
    }
    double offset = atan2f(sum.im, sum.re) / EVE_TAU, near_last = offset + round(last - offset);
    return fabs(near_last) < FURTHEST_OFFSET ? near_last : offset;
}

static void
measure_harmonics(analysis *a, size_t i, double offset)
{
    float points[WINDOW_POINTS];
    int first = (int)lround(offset * POINTS) - WINDOW_POINTS / 2;
    read_points(a, i, first, WINDOW_POINTS, points);
    memset(a->folded, 0, POINTS * sizeof *a->folded);
    for (int p = 0; p < WINDOW_POINTS; p++)
        a->folded[(first + p + WINDOW_POINTS) % POINTS] += a->window[p] * points[p];
    eve_fft_forward(a->fft, a->folded, a->bins);
    memcpy(harmonics_of(a, i), a->bins + 1, a->train.items[i].n_parts * sizeof *a->bins);
}

/* The cycle itself is left out of the mean phase, or noise would seem to repeat. */
static eve_complex
gain_of(const analysis *a, size_t i, size_t h)
{
    size_t reach = eve_pulse_reach(a->train.items[i].f0_hz);
    double re = 0, im = 0, power = 0, total = 0;
    for (size_t j = eve_pulse_first(i, reach); j < eve_pulse_end(&a->train, i, reach); j++) {
        if (h >= a->train.items[j].n_parts)
            continue;
        eve_complex value = harmonics_of(a, j)[h];
        double weight = eve_pulse_weight(i, j, reach);
        power += weight * ((double)value.re * value.re + (double)value.im * value.im);
        total += weight;
        re += j == i ? 0 : weight * value.re;
        im += j == i ? 0 : weight * value.im;
    }
    eve_complex scale =
        eve_complex_polar((float)sqrt(total / (power + 1e-30)), (float)atan2(im, re));
    return eve_complex_against(harmonics_of(a, i)[h], scale);
}

static float
mean_gain(const eve_pulse_train *train, size_t i, size_t h, size_t reach)
{
    float sum = 0, total = 0;
    for (size_t j = eve_pulse_first(i, reach); j < eve_pulse_end(train, i, reach); j++) {
        if (h >= train->items[j].n_parts)
            continue;
        sum += eve_pulse_weight(i, j, reach) * train->items[j].parts[h].gain.re;
        total += eve_pulse_weight(i, j, reach);
    }
    return eve_clampf(sum / total, 0, 1);
}

static void
summarise(eve_pulse_train *train, size_t i)
{
    eve_pulse *pulse = &train->items[i];
    size_t reach = eve_pulse_reach(pulse->f0_hz),
           n_low = eve_min_size(pulse->n_parts, VOICING_HARMONICS);
    double low_gain = 0;
    for (size_t h = 0; h < pulse->n_parts; h++)
        pulse->parts[h].steady = mean_gain(train, i, h, reach);
    for (size_t h = 0; h < n_low; h++)
        low_gain += mean_gain(train, i, h, eve_max_size(reach, WIDE_REACH)) / (double)n_low;
    pulse->voicing =
        (float)eve_smoothstep((low_gain - UNVOICED_GAIN) / (VOICED_GAIN - UNVOICED_GAIN));
}

static void
analyse(analysis *a, const eve_recording *sound)
{
    memcpy(a->padded + MARGIN, sound->samples, sound->n_frames * sizeof *a->padded);
    for (size_t p = 0; p < WINDOW_POINTS; p++) {
        double along = ((double)p + 0.5) / WINDOW_POINTS;
        double angle = EVE_TAU / 2 * (along - 0.5) * WINDOW_POINTS / POINTS;
        a->window[p] = (float)(sin(angle) / angle * eve_hann(along));
    }
    for (size_t i = 0; i < a->train.n; i++)
        find_centre(a, i);
    double offset = 0;
    for (size_t i = 0; i < a->train.n; i++)
        measure_harmonics(a, i, offset = offset_of(a, i, offset));
    for (size_t i = 0; i < a->train.n; i++)
        for (size_t h = 0; h < a->train.items[i].n_parts; h++)
            a->train.items[i].parts[h].gain = gain_of(a, i, h);
    for (size_t i = 0; i < a->train.n; i++)
        summarise(&a->train, i);
}

bool
eve_pulse_train_measure(const eve_recording *sound, const eve_contour *contour,
                        eve_pulse_train *out)
{
    *out = (eve_pulse_train){0};
    size_t n_parts = lay_out(sound, contour, out) + 1;
    out->items = calloc(out->n + 1, sizeof *out->items);
    out->parts = calloc(n_parts, sizeof *out->parts);
    analysis a = {.train = *out,
                  .harmonics = calloc(n_parts, sizeof *a.harmonics),
                  .centres = calloc(out->n + 1, sizeof *a.centres),
                  .padded = calloc(sound->n_frames + 2 * MARGIN, sizeof *a.padded),
                  .window = calloc(WINDOW_POINTS, sizeof *a.window),
                  .sinc = eve_sinc_new(),
                  .fft = eve_fft_new(POINTS),
                  .folded = eve_calloc_aligned(POINTS, sizeof *a.folded),
                  .bins = eve_calloc_aligned(POINTS / 2 + 1, sizeof *a.bins)};
    bool ok = out->items && out->parts && a.harmonics && a.centres && a.padded && a.window &&
              a.sinc && a.fft && a.folded && a.bins;
    if (ok) {
        lay_out(sound, contour, out);
        analyse(&a, sound);
    }
    free(a.harmonics);
    free(a.centres);
    free(a.padded);
    free(a.window);
    free(a.sinc);
    eve_fft_free(a.fft);
    free(a.folded);
    free(a.bins);
    return ok;
}
