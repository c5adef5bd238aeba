#include "exemplar/retime.h"

#include <stdlib.h>

#include "base/memory.h"
#include "dsp/sinc.h"

enum {
    /* The first and last cycles are repeated and faded over this many, since a cut would splash
     * the strong bands into the weak ones. */
    PAD_CYCLES = 12
};

/* A band reaches this many f0 below its harmonic and the rest of one f0 above. The edge avoids 1/2,
 * 2/5 and 3/5, where it would cut a sub-harmonic line in two. */
static const double BAND_BELOW = 0.55;

struct eve_retimed {
    size_t n_rows;
    size_t n_cycles; /* with the padding; also the bins from one harmonic to the next */
    size_t n_points;
    eve_complex *spectrum;
    eve_fft *band_fft;
    eve_complex *bins;
    float *real, *imaginary;
    eve_complex *band;
};

static size_t
points_per_cycle(const eve_row_times *times)
{
    double longest = 1;
    for (size_t row = 0; row < times->n_rows; row++)
        longest = fmax(longest, times->frames[row + 1] - times->frames[row]);
    return 16 * (size_t)ceil(longest * EVE_ROWS_PER_CYCLE / 16);
}

static void
fade_outwards(float *x, size_t n, size_t period, bool from_silence)
{
    size_t pad = PAD_CYCLES * period;
    for (size_t i = 0; i < pad; i++) {
        float fade = (float)eve_smoothstep(1 - (double)i / (double)pad);
        *(x - 1 - i) = from_silence ? 0 : fade * x[period - 1 - i % period];
        x[n + i] = fade * x[n - period + i % period];
    }
}

static bool
transform(eve_retimed *retimed, const eve_padded_audio *audio, const eve_row_times *times,
          size_t period)
{
    eve_sinc *sinc = eve_sinc_new();
    eve_fft *fft = eve_fft_new(retimed->n_points);
    float *points = eve_calloc_aligned(retimed->n_points, sizeof *points);
    bool ok = sinc && fft && points;
    if (ok) {
        float *first = points + PAD_CYCLES * period;
        size_t per_row = period / EVE_ROWS_PER_CYCLE;
        for (size_t row = 0; row < times->n_rows; row++) {
            double step = (times->frames[row + 1] - times->frames[row]) / (double)per_row;
            eve_sinc_read(sinc, audio->samples, times->frames[row], step, first + row * per_row,
                          per_row);
        }
        if (times->n_rows >= EVE_ROWS_PER_CYCLE)
            fade_outwards(first, times->n_rows * per_row, period, audio->from_silence);
        eve_fft_forward(fft, points, retimed->spectrum);
    }
    free(sinc);
    eve_fft_free(fft);
    free(points);
    return ok;
}

/* The next 4, 5, 6 or 7 times a power of two: sizes that FFTW does quickly. */
static size_t
smooth_size(size_t n)
{
    size_t unit = eve_max_size(1, eve_next_power_of_two(n) / 8);
    return (n + unit - 1) / unit * unit;
}

eve_retimed *
eve_retimed_new(const eve_padded_audio *audio, const eve_row_times *times)
{
    eve_retimed *retimed = calloc(1, sizeof *retimed);
    if (!retimed)
        return NULL;
    size_t period = smooth_size(points_per_cycle(times));
    size_t n_cycles = smooth_size(times->n_rows / EVE_ROWS_PER_CYCLE + 1 + 2 * PAD_CYCLES);
    size_t n_values = n_cycles * EVE_ROWS_PER_CYCLE;
    retimed->n_rows = times->n_rows;
    retimed->n_cycles = n_cycles;
    retimed->n_points = n_cycles * period;
    retimed->spectrum = eve_calloc_aligned(retimed->n_points / 2 + 1, sizeof(eve_complex));
    retimed->band_fft = eve_fft_new(n_values);
    retimed->bins = eve_calloc_aligned(n_values / 2 + 1, sizeof(eve_complex));
    retimed->real = eve_calloc_aligned(n_values, sizeof(float));
    retimed->imaginary = eve_calloc_aligned(n_values, sizeof(float));
    retimed->band = eve_calloc_aligned(times->n_rows, sizeof(eve_complex));
    if (retimed->spectrum && retimed->band_fft && retimed->bins && retimed->real &&
        retimed->imaginary && retimed->band && transform(retimed, audio, times, period))
        return retimed;
    eve_retimed_free(retimed);
    return NULL;
}

void
eve_retimed_free(eve_retimed *retimed)
{
    if (!retimed)
        return;
    free(retimed->spectrum);
    eve_fft_free(retimed->band_fft);
    free(retimed->bins);
    free(retimed->real);
    free(retimed->imaginary);
    free(retimed->band);
    free(retimed);
}

/* The real part of the band times `turn`. */
static void
band_part(eve_retimed *retimed, size_t band, eve_complex turn, float *out)
{
    size_t centre = (band + 1) * retimed->n_cycles;
    size_t below = (size_t)(BAND_BELOW * (double)retimed->n_cycles);
    size_t above = retimed->n_cycles - 1 - below;
    bool exists = centre + above <= retimed->n_points / 2;
    for (size_t k = 0; k <= retimed->n_cycles * EVE_ROWS_PER_CYCLE / 2; k++) {
        eve_complex up = {0, 0}, down = {0, 0};
        if (exists && k <= above)
            up = eve_complex_times(retimed->spectrum[centre + k], turn);
        if (exists && k <= below)
            down = eve_complex_times(retimed->spectrum[centre - k], turn);
        retimed->bins[k] = (eve_complex){up.re + down.re, up.im - down.im};
    }
    eve_fft_inverse(retimed->band_fft, retimed->bins, out);
}

const eve_complex *
eve_retimed_band(eve_retimed *retimed, size_t band)
{
    float scale = 1 / (float)retimed->n_points;
    band_part(retimed, band, (eve_complex){scale, 0}, retimed->real);
    band_part(retimed, band, (eve_complex){0, -scale}, retimed->imaginary);
    for (size_t row = 0; row < retimed->n_rows; row++) {
        size_t at = row + PAD_CYCLES * EVE_ROWS_PER_CYCLE;
        retimed->band[row] = (eve_complex){retimed->real[at], retimed->imaginary[at]};
    }
    return retimed->band;
}

eve_band_average
eve_band_average_at(const eve_complex *band, size_t n_rows, size_t centre, size_t reach)
{
    double re = 0, im = 0, power = 0, total = 1e-30;
    size_t end = eve_min_size(n_rows, centre + reach);
    for (size_t row = centre > reach ? centre - reach : 0; row < end; row++) {
        /* Within 1% of a Hann window, and no cosine. */
        double weight = eve_smoothstep(1 - fabs((double)row - (double)centre) / (double)reach);
        re += weight * band[row].re;
        im += weight * band[row].im;
        power += weight * eve_complex_power(band[row]);
        total += weight;
    }
    return (eve_band_average){{(float)(re / total), (float)(im / total)}, (float)(power / total)};
}
