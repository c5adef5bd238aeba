/* Warnings about choices that are allowed, but do not do what they seem to. */
#ifndef EVE_MORPH_ADVICE_H
#define EVE_MORPH_ADVICE_H

#include "morph/options.h"

/* A parameter that another choice puts out of action. */
void advise_on_params(const options *o);

/* An instrument given to a model for voices, or the reverse. */
void advise_on_style(const eve_model_info *model, const eve_listing *listing, const char *style);

/* Styles in a curve, for a model that takes none. */
void advise_on_unused_labels(const options *o, const eve_curve *curve);

#endif
