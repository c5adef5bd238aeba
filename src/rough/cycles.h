/* A sound re-timed along its contour so that all cycles are equally long. Vibrato and glides then
 * no longer smear the harmonics, and what lies between them is the roughness. */
#ifndef EVE_ROUGH_CYCLES_H
#define EVE_ROUGH_CYCLES_H

#include "rough/contour.h"

typedef struct {
    float *points; /* [n_cycles][period] */
    size_t n_cycles, period;
    size_t n_harmonics; /* whose bands the recording covers */
    double f0_hz;       /* the mean */
} eve_cycles;

/* False when out of memory. Free the points afterwards. */
bool eve_cycles_retime(const eve_recording *sound, const eve_contour *contour, eve_cycles *out);

/* Power spectra under half-overlapping Hann windows. Harmonic k is at bin k * spacing. */
typedef struct {
    float *power; /* [n_spectra][n_bins]; never 0 */
    size_t n_spectra, n_bins;
    size_t spacing; /* also the cycles in a window; even */
    size_t n_harmonics;
} eve_cycle_spectra;

/* With spectra of `spacing` cycles, or of all there are if that is fewer. With fewer than 8 there
 * are no spectra. False when out of memory. Free the power afterwards. */
bool eve_cycles_spectra(const eve_cycles *cycles, size_t spacing, eve_cycle_spectra *out);

/* The `spacing` bins around harmonic k >= 1, which is at index spacing / 2. */
static inline const float *
eve_cycle_band(const eve_cycle_spectra *spectra, size_t index, size_t k)
{
    return spectra->power + index * spectra->n_bins + k * spectra->spacing - spectra->spacing / 2;
}

#endif
