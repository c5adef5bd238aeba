/* Loading the curves and styles that the options name, once for all files. */
#ifndef EVE_MORPH_PLAN_H
#define EVE_MORPH_PLAN_H

#include "morph/options.h"

typedef struct {
    effect how;
    eve_curve *amount_curve, *f0_curve;
    eve_listing *listing;
    eve_named_style *styles; /* as many as how.n_cue_styles */
    eve_style *sample;
} plan;

/* An audition gets its curves alone. Release the plan whether or not this succeeds. */
bool plan_make(const options *o, plan *out, eve_error *error);
void plan_release(plan *p);

#endif
