/* The whole simulated singer: larynx and vocal tract, moving through a series of postures. */
#ifndef EVE_SAMPLES_VOICE_H
#define EVE_SAMPLES_VOICE_H

#include <stddef.h>
#include <stdint.h>

#include "settings.h"

#define VOICE_PEAK 0.7

/* Sing n_postures > 0 postures in turn, each for its length, gliding from one to the next. The
 * first is already under way when the sound starts. rate_hz is 16 to 48 kHz. Gives *n_frames frames
 * that peak at VOICE_PEAK, to free(), or NULL when out of memory. */
float *voice_sing(const voice_settings *postures, size_t n_postures, double rate_hz, uint64_t seed,
                  size_t *n_frames);

#endif
