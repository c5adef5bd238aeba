/* The glottal pitch of a rough voice over time, smooth over its macro periods: a contour that
 * followed each cycle would take away the jitter that is to be measured and kept. */
#ifndef EVE_ROUGH_CONTOUR_H
#define EVE_ROUGH_CONTOUR_H

#include "rough/comb.h"

#define EVE_CONTOUR_STEP_S 0.005
/* A note at either end of the range of pitches still has room for its vibrato. */
#define EVE_CONTOUR_MIN_HZ 50.0
#define EVE_CONTOUR_MAX_HZ 1500.0

typedef struct {
    float *f0_hz; /* from time 0 to the end or just past it; never 0 */
    size_t n_steps;
} eve_contour;

/* These four are false when out of memory. Free f0_hz afterwards. */

/* A contour that stays at f0_hz. */
bool eve_contour_flat(double length_s, double f0_hz, eve_contour *out);

/* A copy of length_s of a track, from start_s on. It keeps the track's zeros. */
bool eve_contour_copy(const eve_contour *track, double start_s, double length_s, eve_contour *out);

/* Follow the pitch from about near_hz through the sound's comb map, then tune it. */
bool eve_contour_track(const eve_recording *sound, const eve_comb *comb, double near_hz,
                       eve_contour *out);

/* The same for a sound that has no map yet. */
bool eve_contour_find(const eve_recording *sound, double near_hz, eve_contour *out);

/* Correct a contour until the phases of the low harmonics stand still. False when out of memory. */
bool eve_contour_tune(const eve_recording *sound, eve_contour *contour);

/* Draw straight lines across a track's zeros. False if it has nothing else. */
bool eve_contour_bridge(eve_contour *track);

/* The pitch at a fractional index into n >= 1 values. Next to a 0, which is no pitch, the nearer
 * value holds. */
double eve_pitch_between(const float *f0_hz, size_t n, double index);

double eve_contour_at(const eve_contour *contour, double time_s);

/* A view of the same steps, from the one nearest to start_s. */
eve_contour eve_contour_part(const eve_contour *contour, double start_s, double end_s);

#endif
