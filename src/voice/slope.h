/* Spectral tilt. */
#ifndef EVE_VOICE_SLOPE_H
#define EVE_VOICE_SLOPE_H

#include <stddef.h>

/* The slope, in dB an octave, of the line through the amplitudes of the harmonics of f0_hz between
 * 300 Hz and 8 kHz, each octave counting alike. 0 if fewer than two lie there. */
float eve_spectral_slope_db(const float *amplitudes, size_t n_harmonics, double f0_hz);

#endif
