/* How well a comb of harmonics fits a sound, at every time and pitch, and paths through that map.
 * The windows span several macro periods, so sub-harmonics show as lines between the teeth and do
 * not make the fit flicker. */
#ifndef EVE_ROUGH_COMB_H
#define EVE_ROUGH_COMB_H

#include "dsp/recording.h"

#define EVE_COMB_STEP_S 0.01
/* Strong sub-harmonics of a low order leave the glottal pitch little fit of its own, so it also
 * earns this share of the fit at its macro rate. */
#define EVE_MACRO_SUPPORT 0.3

typedef struct {
    size_t n_steps; /* at least 1; the first is at time 0 */
    size_t n_pitches;
    double low_hz;
    float *fit; /* [n_steps][n_pitches]: about 0 for noise, near 1 for a clean voice */
    /* The same with narrow teeth, in the same block. A wide tooth takes in the nearest
     * sub-harmonics too, and leans toward the stronger side. */
    float *sharp;
} eve_comb;

static inline size_t
eve_comb_steps(const eve_recording *sound)
{
    return (size_t)(eve_recording_length_s(sound) / EVE_COMB_STEP_S + 1e-6) + 1;
}

/* Map the pitches that matter to a path near near_hz, or all of them if that is 0. False when
 * out of memory. Free the fit afterwards. */
bool eve_comb_measure(const eve_recording *sound, double near_hz, eve_comb *out);

/* A view of n_steps >= 1 steps of the same map. */
eve_comb eve_comb_part(const eve_comb *comb, size_t first, size_t n_steps);

/* The fit at one step and any pitch; 0 off the map. */
double eve_comb_fit(const eve_comb *comb, size_t step, double f0_hz);

/* Write the best-fitting path, one pitch a step, to f0_hz. It keeps within about half an octave of
 * near_hz; if that is 0 it is free, and may leap. False when out of memory. */
bool eve_comb_follow(const eve_comb *comb, double near_hz, float *f0_hz);

#endif
