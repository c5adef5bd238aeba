/* Deciding which of a rough voice's periodicities is the glottis's.
 *
 * The folder works on whole recordings, never on the audio thread. comb.c maps how well each pitch
 * fits at each time. segments.c divides a recording along that map, and stretches.c, with levels.c,
 * finds the steadiest rough part of each segment. This file proposes pitches, has evidence.c weigh
 * each along the path that contour.c tunes for it, and chooses. character.c and macro.c then
 * measure the roughness and the order, on the evenly timed cycles of cycles.c. */
#ifndef EVE_ROUGH_GLOTTAL_H
#define EVE_ROUGH_GLOTTAL_H

#include "rough/evidence.h"

typedef struct {
    double f0_hz;    /* about; 0 if pitchless */
    double other_hz; /* the runner-up if it is close, 0 if that is pitchless; else negative */
    bool is_clear;   /* there is a pitch, and its harmonics stand well out of the noise */
} eve_reading;

/* For one note, given its comb map over all pitches. False when out of memory. */
bool eve_glottal_read(const eve_recording *sound, const eve_comb *comb, eve_reading *out);

/* The same for a note that has no map yet. */
bool eve_glottal_find(const eve_recording *sound, eve_reading *out);

/* The rest is what eve_glottal_read decides by, for the program that fits the weights. */

enum {
    EVE_FEATURE_CONSTANT,
    EVE_FEATURE_HEIGHT, /* these three are in octaves */
    EVE_FEATURE_AMONG_MACRO_RATES,
    EVE_FEATURE_AMONG_FORMANTS,
    EVE_FEATURE_STRONG_LINES, /* these three are the evidence */
    EVE_FEATURE_FAINT_LINES,
    EVE_FEATURE_MARGIN,
    EVE_FEATURE_FIT,   /* the logarithm of the comb's */
    EVE_FEATURE_STRAY, /* the best fit of all, if that is at an unrelated pitch */
    EVE_GLOTTAL_FEATURES,
};

extern const double eve_glottal_weights[EVE_GLOTTAL_FEATURES];

enum {
    EVE_MAX_CANDIDATES = 15 /* about three an octave */
};

typedef struct {
    double hint_hz, median_hz, fit;
    eve_evidence evidence;
    double features[EVE_GLOTTAL_FEATURES];
} eve_candidate;

typedef struct {
    eve_candidate items[EVE_MAX_CANDIDATES];
    size_t n;
} eve_candidates;

/* False when out of memory. */
bool eve_glottal_candidates(const eve_recording *sound, const eve_comb *comb, eve_candidates *list);

#endif
