/* The morph's parameters. Hosts save them by number, so new ones go at the end. */
#ifndef EVE_MODELS_MORPH_PARAMS_H
#define EVE_MODELS_MORPH_PARAMS_H

#include "eve.h"

enum {
    EVE_MORPH_DEPTH,
    EVE_MORPH_JITTER,
    EVE_MORPH_SHIMMER,
    EVE_MORPH_CLEAN_BELOW,
    EVE_MORPH_CLEAN_ABOVE,
    EVE_MORPH_TILT,
    EVE_MORPH_EFFORT,
    EVE_MORPH_FORMANT,
    EVE_MORPH_KEEP_NOTE,
    EVE_MORPH_PARAMS
};

extern const eve_param_info eve_morph_params[EVE_MORPH_PARAMS];

/* Whether a parameter is off its default, at which it does nothing. */
static inline bool
eve_morph_is_set(const float *params, size_t index)
{
    return params[index] != (float)eve_morph_params[index].initial;
}

#endif
