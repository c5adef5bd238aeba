/* Finding the notes of a take, and the steadiest rough stretch of each. */
#ifndef EVE_ANALYSIS_SURVEY_H
#define EVE_ANALYSIS_SURVEY_H

#include "analysis/contour.h"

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

/* One stretch a note, in order of time, to free(). A take with no sound held for EVE_SHORTEST_S
 * has none. False when out of memory. */
bool eve_survey(const eve_sound *sound, const eve_pitch_hint *hint, eve_stretch **out, size_t *n);

/* The one of greatest merit, of n >= 1. */
const eve_stretch *eve_best_stretch(const eve_stretch *stretches, size_t n);

#endif
