#include "cli/effect.h"

#include "cli/text.h"

static bool
set_up(const effect *how, eve_stream *stream, eve_error *error)
{
    eve_stream_reset(stream, how->seed);
    eve_stream_set_amount(stream, how->amount);
    eve_stream_set_amount_curve(stream, how->amount_curve);
    eve_stream_set_f0_curve(stream, how->f0_curve);
    eve_stream_set_style(stream, how->style);
    eve_stream_set_cue_styles(stream, how->cue_styles, how->n_cue_styles);
    if (eve_stream_set_follow(stream, how->follow, how->follow_from, how->follow_to))
        return error_fail(error, "cannot follow the voice from %g to %g; give another range",
                          how->follow_from, how->follow_to);
    for (size_t i = 0; i < how->n_params; i++)
        if (eve_stream_set_param(stream, how->params[i].name, how->params[i].value, error))
            return false;
    return true;
}

bool
effect_stream(const effect *how, double rate_hz, size_t n_channels, eve_stream **out,
              eve_error *error)
{
    if (eve_stream_new(how->model, rate_hz, n_channels, how->flags, out, error))
        return false;
    if (set_up(how, *out, error))
        return true;
    eve_stream_free(*out);
    *out = NULL;
    return false;
}
