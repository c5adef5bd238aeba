/* Where a sound is loud and level. Everything counts in steps of EVE_COMB_STEP_S. */
#ifndef EVE_ROUGH_LEVELS_H
#define EVE_ROUGH_LEVELS_H

#include "rough/comb.h"

/* The shortest sound that makes an exemplar or can be judged. */
#define EVE_SHORTEST_S 0.2

typedef struct {
    size_t first, n;
} eve_steps;

typedef struct {
    float *db;      /* of the recording's full scale, smooth over macro periods */
    size_t n_steps; /* as the sound's comb map has */
} eve_levels;

/* False when out of memory. Free db afterwards. */
bool eve_levels_measure(const eve_recording *sound, eve_levels *out);

/* The mean level weighted by amplitude: what the span is sung at, whatever silence it holds. */
double eve_levels_typical_db(const eve_levels *levels, eve_steps span);

/* From 1 for a step at or near the typical level to well below 0 for one in an attack or a decay.
 */
double eve_level_worth(double db, double typical_db);

/* The span of at most `most` steps whose values have the greatest sum, which goes to *sum. */
eve_steps eve_best_steps(const float *values, size_t n, size_t most, double *sum);

/* Fail with EVE_ERR_UNSUITABLE if the sound is too short or is silence. */
eve_status eve_recording_usable(const eve_recording *sound, eve_error *error);

/* The part to loop: all but the attack, the decay and the very ends. A loop runs back and forth,
 * so its ends need not match. False when out of memory. */
bool eve_choose_loop(const eve_recording *sound, double *start_s, double *end_s);

#endif
