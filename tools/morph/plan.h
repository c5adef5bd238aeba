/* Loading the curves and styles that the options name, once for all files. */
#ifndef EVE_MORPH_PLAN_H
#define EVE_MORPH_PLAN_H

#include "morph/options.h"

typedef struct {
    const char *name;
    eve_style *style;
} named_style;

typedef struct {
    effect how;
    eve_curve *amount_curve, *f0_curve;
    eve_listing *listing;
    named_style *styles;
    size_t n_styles;
    style_change *changes;
} plan;

/* Release the plan whether or not this succeeds. */
bool plan_make(const options *o, plan *out, eve_error *error);
void plan_release(plan *p);

#endif
