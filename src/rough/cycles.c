#include "rough/cycles.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "dsp/fft.h"
#include "dsp/series.h"
#include "dsp/sinc.h"

enum {
    PIECES_PER_CYCLE = 4,
    FEWEST_CYCLES = 8
};

static void
read_cycles(const eve_sinc *sinc, const float *source, const eve_recording *sound,
            const eve_contour *contour, size_t capacity, eve_cycles *out)
{
    size_t per_piece = out->period / PIECES_PER_CYCLE, piece = 0;
    double at = 0, length = 0, end = 0;
    for (; piece < capacity * PIECES_PER_CYCLE; piece++) {
        double hz = eve_contour_at(contour, (at + length / 2) / EVE_RECORDING_RATE_HZ);
        length = EVE_RECORDING_RATE_HZ / hz / PIECES_PER_CYCLE;
        if (at + length > (double)sound->n_frames)
            break;
        eve_sinc_read(sinc, source, at, length / (double)per_piece, out->points + piece * per_piece,
                      per_piece);
        end = at += length;
    }
    out->n_cycles = piece / PIECES_PER_CYCLE;
    if (piece > 0)
        out->f0_hz = (double)piece / PIECES_PER_CYCLE * EVE_RECORDING_RATE_HZ / end;
}

bool
eve_cycles_retime(const eve_recording *sound, const eve_contour *contour, eve_cycles *out)
{
    double lowest_hz = INFINITY, highest_hz = 0;
    for (size_t i = 0; i < contour->n_steps; i++) {
        /* fmin and fmax here crash GCC 12 for ARM. */
        lowest_hz = contour->f0_hz[i] < lowest_hz ? contour->f0_hz[i] : lowest_hz;
        highest_hz = contour->f0_hz[i] > highest_hz ? contour->f0_hz[i] : highest_hz;
    }
    size_t capacity = (size_t)(eve_recording_length_s(sound) * highest_hz) + 1;
    /* Half as many points again as samples: the jitter is measured between them. */
    *out = (eve_cycles){
        .period = eve_next_power_of_two((size_t)fmax(32, 1.5 * EVE_RECORDING_RATE_HZ / lowest_hz)),
        .f0_hz = lowest_hz};
    out->points = calloc(capacity, out->period * sizeof *out->points);
    float *padded = calloc(sound->n_frames + 4 * EVE_SINC_REACH, sizeof *padded);
    eve_sinc *sinc = eve_sinc_new();
    bool ok = out->points && padded && sinc;
    if (ok) {
        memcpy(padded + 2 * EVE_SINC_REACH, sound->samples, sound->n_frames * sizeof *padded);
        read_cycles(sinc, padded + 2 * EVE_SINC_REACH, sound, contour, capacity, out);
        out->n_harmonics = (size_t)(sound->top_hz / out->f0_hz);
    } else {
        free(out->points);
        out->points = NULL;
    }
    free(padded);
    free(sinc);
    return ok;
}

static bool
fill_spectra(const eve_cycles *cycles, eve_cycle_spectra *out)
{
    size_t n = out->spacing * cycles->period;
    eve_fft *fft = eve_fft_new(n);
    float *window = calloc(n, sizeof *window), *windowed = eve_calloc_aligned(n, sizeof *windowed);
    eve_complex *bins = eve_calloc_aligned(n / 2 + 1, sizeof *bins);
    bool ok = fft && window && windowed && bins;
    for (size_t i = 0; ok && i < n; i++)
        window[i] = (float)(eve_hann((double)i / (double)n) / (double)n);
    for (size_t f = 0; ok && f < out->n_spectra; f++) {
        /* Spread evenly from the first cycle to the last. */
        size_t first = f * (cycles->n_cycles - out->spacing) / eve_max_size(1, out->n_spectra - 1);
        for (size_t i = 0; i < n; i++)
            windowed[i] = window[i] * cycles->points[first * cycles->period + i];
        eve_fft_forward(fft, windowed, bins);
        for (size_t i = 0; i < out->n_bins; i++)
            out->power[f * out->n_bins + i] = eve_complex_power(bins[i]) + 1e-16f;
    }
    eve_fft_free(fft);
    free(window);
    free(windowed);
    free(bins);
    return ok;
}

bool
eve_cycles_spectra(const eve_cycles *cycles, size_t spacing, eve_cycle_spectra *out)
{
    spacing = eve_min_size(spacing, cycles->n_cycles) / 2 * 2;
    *out = (eve_cycle_spectra){.spacing = spacing,
                               .n_bins = (cycles->n_harmonics + 1) * spacing,
                               .n_harmonics = cycles->n_harmonics};
    if (spacing < FEWEST_CYCLES)
        return true;
    out->n_spectra = (2 * cycles->n_cycles - 1) / spacing;
    out->power = calloc(out->n_spectra, out->n_bins * sizeof *out->power);
    if (out->power && fill_spectra(cycles, out))
        return true;
    free(out->power);
    out->power = NULL;
    return false;
}
