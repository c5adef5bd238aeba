/* Up to three pairs of folds in one stream of air. They share nothing but that stream: a pair that
 * narrows takes pressure from the others, and all locking, slipping and chaos come from that.
 *
 * Chaos magnifies any difference in rounding. So everything that feeds back uses only + - * / and
 * sqrt, which IEEE 754 defines to the last bit, and no other function of the maths library. */
#ifndef EVE_SAMPLES_LARYNX_H
#define EVE_SAMPLES_LARYNX_H

#include "dsp/random.h"
#include "folds.h"

/* Smooth noise: two low-passes in a row. */
typedef struct {
    double inner, value;
} drift;

typedef struct {
    double step_s;
    eve_random random;
    folds folds[N_FOLDS];
    drift wander[N_FOLDS];
    double vibrato_phase; /* 0 to 1 */
    double flow;
    double eddies; /* the turbulence, before the flow scales it */
} larynx;

larynx larynx_at_rest(double step_s, uint64_t seed);

/* Advance one step, and give the sound that enters the vocal tract. */
double larynx_advance(larynx *throat, const voice_settings *settings);

#endif
