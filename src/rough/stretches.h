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

/* Who hears how far a long analysis is, and whether they have asked it to stop. */
typedef struct {
    eve_progress_reporter *progress; /* NULL for nobody */
    void *context;
    double share; /* of the whole, as last told */
    double stage_start, stage_end;
    bool cancelled;
} eve_watch;

/* Begin a stage that takes this part of what the earlier ones have left. */
void eve_watch_stage(eve_watch *watch, double part_of_rest);

/* Tell what share of the stage is done. False once the analysis is to stop. An
 * eve_progress_reporter, whose context is an eve_watch. */
bool eve_watch_tell(void *context, double share);

/* One stretch a segment, in order of time, to free(). A recording with no sound held for
 * EVE_SHORTEST_S has none. False when out of memory or cancelled. It is one stage of the watch. */
bool eve_stretches_find(const eve_recording *sound, const eve_pitch_hint *hint, eve_watch *watch,
                        eve_stretch **out, size_t *n);

/* The glottal pitch at each of the eve_comb_steps(sound) steps, to free(); 0 where there is none or
 * the sound is only background. NULL when out of memory. */
float *eve_stretches_pitch(const eve_recording *sound, const eve_pitch_hint *hint);

/* The one of greatest merit, of n >= 1. */
const eve_stretch *eve_best_stretch(const eve_stretch *stretches, size_t n);

#endif
