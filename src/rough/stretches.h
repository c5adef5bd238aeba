/* Finding the segments of a recording, and the steadiest rough stretch of each. */
#ifndef EVE_ROUGH_STRETCHES_H
#define EVE_ROUGH_STRETCHES_H

#include "rough/contour.h"

/* What the user has said of the pitch. */
typedef struct {
    double f0_hz;      /* about; 0 if pitchless, and negative if unknown */
    eve_contour track; /* if it has steps, the pitch itself, with 0 where there is none */
} eve_pitch_hint;

typedef struct {
    double start_s, end_s;
    double merit; /* greater for longer, steadier and rougher */
    double f0_hz; /* about; 0 if pitchless */
} eve_stretch;

/* One stretch a segment, in order of time, to free(). A recording with no sound held for
 * EVE_SHORTEST_S has none. False when out of memory. */
bool eve_stretches_find(const eve_recording *sound, const eve_pitch_hint *hint, eve_stretch **out,
                        size_t *n);

/* The one of greatest merit, of n >= 1. */
const eve_stretch *eve_best_stretch(const eve_stretch *stretches, size_t n);

#endif
