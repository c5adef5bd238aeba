/* A user's choices for the sound, and the stream that they make. */
#ifndef EVE_TOOLS_CLI_EFFECT_H
#define EVE_TOOLS_CLI_EFFECT_H

#include "cli/setting.h"
#include "eve.h"

/* How to set a stream up. Rendering only reads it, so threads may share one. */
typedef struct {
    const char *model;
    unsigned flags;
    uint64_t seed;
    double amount;
    const eve_curve *amount_curve, *f0_curve;
    eve_follow follow;
    double follow_from, follow_to;
    const param_setting *params;
    size_t n_params;
    const eve_style *style;
    const eve_named_style *cue_styles;
    size_t n_cue_styles;
} effect;

/* A stream at time 0, set up as `how` says, which borrows what that points to. The ceiling is left
 * to the caller. On failure, *out is NULL. */
bool effect_stream(const effect *how, double rate_hz, size_t n_channels, eve_stream **out,
                   eve_error *error);

#endif
