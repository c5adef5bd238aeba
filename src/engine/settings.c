/* A stream's settings, but for its styles. */
#include <string.h>

#include "base/error.h"
#include "engine/stream.h"

/* Under a lower ceiling the limiter would count in slow subnormal numbers. */
static const double LOWEST_CEILING = 1e-30;

void
eve_stream_set_seed(eve_stream *stream, uint64_t seed)
{
    stream->settings.seed = seed;
}

eve_status
eve_stream_set_ceiling(eve_stream *stream, double peak)
{
    if (!(peak > 0))
        return EVE_ERR_ARG;
    stream->settings.ceiling =
        peak < EVE_LIMITER_GLITCH ? (float)fmax(peak, LOWEST_CEILING) : INFINITY;
    return EVE_OK;
}

void
eve_stream_set_amount(eve_stream *stream, double amount)
{
    stream->settings.amount = eve_clamp(amount, 0, 1);
}

void
eve_stream_set_amount_curve(eve_stream *stream, const eve_curve *curve)
{
    if (curve != stream->settings.amount_curve)
        eve_stream_expect_growl(stream);
    stream->settings.amount_curve = curve;
}

eve_status
eve_stream_set_follow(eve_stream *stream, eve_follow what, double from, double to)
{
    bool known = what == EVE_FOLLOW_NOTHING || what == EVE_FOLLOW_LEVEL || what == EVE_FOLLOW_PITCH;
    bool below_zero_hz = what == EVE_FOLLOW_PITCH && from != to && (from <= 0 || to <= 0);
    if (!known || below_zero_hz || !isfinite(from) || !isfinite(to))
        return EVE_ERR_ARG;
    stream->settings.follow = (eve_follow_setting){what, from, to};
    return EVE_OK;
}

void
eve_stream_set_f0(eve_stream *stream, double f0_hz)
{
    stream->settings.f0_hz = eve_clamp(f0_hz, -1, EVE_MAX_F0_HZ);
}

void
eve_stream_set_f0_curve(eve_stream *stream, const eve_curve *curve)
{
    stream->settings.f0_curve = curve;
}

/* n_params if there is none. */
static size_t
find_param(const eve_model *model, const char *name)
{
    size_t index = 0;
    while (index < model->n_params && strcmp(model->params[index].name, name) != 0)
        index++;
    return index;
}

eve_status
eve_stream_set_param(eve_stream *stream, const char *name, double value, eve_error *error)
{
    const eve_model *model = stream->model;
    size_t index = find_param(model, name);
    if (index == model->n_params) {
        eve_error_set(error, "the model '%s' has no parameter '%s'; it has: ", model->info.name,
                      name);
        for (size_t i = 0; i < model->n_params; i++)
            eve_list_in_error(error, i, model->params[i].name);
        return EVE_ERR_NOT_FOUND;
    }
    const eve_param_info *param = &model->params[index];
    if (!(value >= param->min && value <= param->max) || (param->whole && value != floor(value)))
        return eve_fail(error, EVE_ERR_ARG, "%s must be a %snumber from %g to %g%s%s, not %g", name,
                        param->whole ? "whole " : "", param->min, param->max,
                        *param->unit ? " " : "", param->unit, value);
    stream->settings.params[index] = value;
    return EVE_OK;
}

double
eve_style_param(const eve_style *style, const eve_model *model, size_t index)
{
    const eve_param_info *param = &model->params[index];
    if (!style || strcmp(model->info.name, "morph") != 0)
        return param->initial;
    for (const eve_setting_info *const *s = eve_style_describe(style)->settings; *s; s++)
        if (strcmp((*s)->name, param->name) == 0)
            return eve_clamp(param->whole ? round((*s)->value) : (*s)->value, param->min,
                             param->max);
    return param->initial;
}

double
eve_stream_param(const eve_stream *stream, const char *name)
{
    const eve_settings *settings = &stream->settings;
    size_t index = find_param(stream->model, name);
    if (index == stream->model->n_params)
        return NAN;
    if (!isnan(settings->params[index]))
        return settings->params[index];
    double time_s = eve_input_time_s(&stream->input, stream->hop);
    return eve_style_param(eve_settings_style_at(settings, time_s), stream->model, index);
}
