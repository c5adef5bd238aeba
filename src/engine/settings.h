/* What the caller has asked of a stream, and what follows from that at a time of the song. */
#ifndef EVE_ENGINE_SETTINGS_H
#define EVE_ENGINE_SETTINGS_H

#include "engine/follower.h"

typedef struct {
    double amount;
    const eve_curve *amount_curve;
    eve_follow_setting follow;
    double f0_hz; /* negative to track it */
    const eve_curve *f0_curve;
    const eve_style *style;
    const eve_named_style *cue_styles;
    size_t n_cue_styles;
    double params[EVE_MAX_PARAMS]; /* NaN where the caller has set none */
    uint64_t seed;
    float ceiling;
} eve_settings;

/* The style that the cues choose, or else the usual one. May be NULL. */
const eve_style *eve_settings_style_at(const eve_settings *settings, double time_s);

/* A parameter's value where the caller has set none: the style's setting, or the initial one. */
double eve_style_param(const eve_style *style, const eve_model *model, size_t index);

#endif
