#include "rough/character.h"

#include <stdlib.h>

#include "dsp/series.h"
#include "rough/cycles.h"
#include "rough/macro.h"

enum {
    FRAME_CYCLES = 24,
    /* A Hann window spreads a line this many bins to either side. */
    LINE_REACH = 2
};

/* The width of the bands of a sound that has no harmonics to lay them around. */
#define PITCHLESS_HZ 150.0

static const double BAND_EDGES_HZ[EVE_ROUGHNESS_BANDS + 1] = {0, 1000, 2000, 4000, 8000};

static float
roughness_db(const float *band, size_t n)
{
    double whole = 0, between = 0;
    for (size_t i = 0; i < n; i++) {
        whole += band[i];
        between += i + LINE_REACH < n / 2 || i > n / 2 + LINE_REACH ? band[i] : 0;
    }
    return (float)eve_power_to_db(between / whole);
}

/* The median over all spectra and harmonics of each band. */
static bool
measure_roughness(const eve_cycles *cycles, eve_character_info *out)
{
    eve_cycle_spectra spectra;
    if (!eve_cycles_spectra(cycles, FRAME_CYCLES, &spectra))
        return false;
    float *values = calloc(spectra.n_spectra * spectra.n_harmonics + 1, sizeof *values);
    bool ok = values != NULL;
    for (size_t b = 0; ok && b < EVE_ROUGHNESS_BANDS; b++) {
        size_t n = 0;
        for (size_t k = 1; k <= spectra.n_harmonics; k++) {
            /* A hair up, so that a harmonic right on an edge always falls on the same side. */
            double hz = (double)k * cycles->f0_hz * 1.001;
            if (hz < BAND_EDGES_HZ[b] || hz >= BAND_EDGES_HZ[b + 1])
                continue;
            for (size_t f = 0; f < spectra.n_spectra; f++)
                values[n++] = roughness_db(eve_cycle_band(&spectra, f, k), spectra.spacing);
        }
        out->roughness_db[b] = eve_series_quantile(values, n, 0.5);
    }
    free(values);
    free(spectra.power);
    return ok;
}

static double
dot(const float *a, const float *b, size_t n)
{
    double sum = 0;
    for (size_t i = 0; i < n; i++)
        sum += a[i] * b[i];
    return sum;
}

/* Where in the cycle the voice is weakest, which is just before the glottis closes. */
static size_t
quietest_point(const eve_cycles *cycles)
{
    size_t best = 0, span = cycles->period / 8;
    double least = INFINITY;
    for (size_t at = 0; at < cycles->period; at += span / 2) {
        double energy = 0;
        for (size_t c = 0; c + 1 < cycles->n_cycles; c++) {
            const float *x = cycles->points + c * cycles->period + at;
            energy += dot(x, x, span);
        }
        if (energy < least) {
            least = energy;
            best = at + span / 2;
        }
    }
    return best < cycles->period ? best : best - cycles->period;
}

/* How well the cycle at x matches the n points at y, whatever their level. */
static double
match(const float *x, const float *y, size_t n)
{
    return dot(x, y, n) / sqrt(dot(y, y, n) + 1e-20);
}

/* The length in points of the cycle at x: the lag, within an eighth of the period, at which the
 * waveform repeats best. */
static double
cycle_length(const float *x, size_t period)
{
    size_t best = period, stride = eve_max_size(1, period / 128);
    double highest = -INFINITY;
    for (size_t lag = period - period / 8; lag <= period + period / 8; lag += stride) {
        double value = match(x, x + lag, period);
        best = value > highest ? lag : best;
        highest = fmax(highest, value);
    }
    return (double)best + (double)stride * eve_parabola_offset(match(x, x + best - stride, period),
                                                               highest,
                                                               match(x, x + best + stride, period));
}

static void
measure_perturbation(const eve_cycles *cycles, eve_character_info *out)
{
    size_t period = cycles->period;
    if (cycles->n_cycles < 8)
        return;
    const float *x = cycles->points + quietest_point(cycles);
    double length_change = 0, amplitude_change = 0, amplitude_sum = 1e-20;
    double length = cycle_length(x, period), amplitude = sqrt(dot(x, x, period));
    size_t n_changes = cycles->n_cycles - 4;
    for (size_t c = 0; c < n_changes; c++) {
        x += period;
        double next_length = cycle_length(x, period), next_amplitude = sqrt(dot(x, x, period));
        length_change += fabs(next_length - length);
        amplitude_change += fabs(next_amplitude - amplitude);
        amplitude_sum += 0.5 * (next_amplitude + amplitude);
        length = next_length;
        amplitude = next_amplitude;
    }
    out->jitter = length_change / (double)(n_changes * period);
    out->shimmer = amplitude_change / amplitude_sum;
}

bool
eve_character_measure(const eve_recording *sound, const eve_contour *contour,
                      eve_character_info *out)
{
    *out = (eve_character_info){.macro_hz = NAN, .jitter = NAN, .shimmer = NAN};
    float nominal_hz = PITCHLESS_HZ;
    eve_cycles cycles;
    if (!eve_cycles_retime(sound, contour ? contour : &(eve_contour){&nominal_hz, 1}, &cycles))
        return false;
    bool ok = measure_roughness(&cycles, out);
    if (ok && contour) {
        out->f0_hz = cycles.f0_hz;
        measure_perturbation(&cycles, out);
        ok = eve_macro_of_cycles(&cycles, &out->order, &out->macro_hz);
    }
    free(cycles.points);
    return ok;
}

bool
eve_character_hardly_rough(const eve_character_info *character)
{
    /* Noise that leaves the lowest harmonics clean, and has no pattern, is breath or the room. */
    if (character->roughness_db[0] < -20 && isnan(character->macro_hz))
        return true;
    /* Clean singing stays below these. Above 4 kHz it is mostly breath, so that says little. */
    static const double CLEAN_DB[] = {-17, -13, -9};
    for (size_t b = 0; b < sizeof CLEAN_DB / sizeof *CLEAN_DB; b++) {
        if (character->roughness_db[b] > CLEAN_DB[b])
            return false;
    }
    return true;
}
