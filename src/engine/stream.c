/* Making a stream, and its settings. */
#include "engine/stream.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/error.h"
#include "base/memory.h"

static const double LIVE_LATENCY_S = 0.010;

/* Add a name to the list that ends an error's message. */
static void
list_name(eve_error *error, size_t index, const char *name)
{
    if (!error)
        return;
    size_t used = strlen(error->message);
    snprintf(error->message + used, sizeof error->message - used, "%s%s", index ? ", " : "", name);
}

static eve_status
find_model(const char *name, unsigned flags, const eve_model **out, eve_error *error)
{
    const eve_model_info *info = eve_model_find(name);
    if (!info) {
        eve_error_set(error, "there is no model '%s'; the models are: ", name);
        for (size_t i = 0; eve_model_at(i); i++)
            list_name(error, i, eve_model_at(i)->name);
        return EVE_ERR_NOT_FOUND;
    }
    if (flags & ~EVE_STREAM_LIVE)
        return eve_fail(error, EVE_ERR_UNSUPPORTED, "this release does not know stream flags %#x",
                        flags & ~EVE_STREAM_LIVE);
    if ((flags & EVE_STREAM_LIVE) && !info->runs_live)
        return eve_fail(error, EVE_ERR_ARG,
                        "the model '%s' needs to look ahead and cannot run live", info->name);
    *out = eve_model_of(info);
    return EVE_OK;
}

static void
plan_delays(eve_stream *stream)
{
    eve_input *input = &stream->input;
    size_t lookahead = eve_input_hops(input, stream->model->lookahead_s);
    if (input->live)
        lookahead =
            eve_min_size(lookahead, (size_t)(LIVE_LATENCY_S * input->rate_hz) / input->hop_frames);
    input->lookahead_frames = lookahead * input->hop_frames;
    size_t controls =
        eve_conductor_delay_hops(eve_tracker_delay_hops(stream->intake.tracker), input->live);
    /* One more, since a hop's controls are finished only at its end. */
    stream->model_hops = (int64_t)(controls + lookahead + (input->live ? 0 : 1));
    bool levelled_ahead = !input->live && !stream->model->replaces_voice;
    stream->mix_hops = stream->model_hops + (levelled_ahead ? EVE_LEVELLER_REACH_HOPS + 1 : 0);
}

static bool
allocate(eve_stream *stream)
{
    eve_input *input = &stream->input;
    size_t hop = input->hop_frames, span = eve_input_hops(input, EVE_SPAN_S) * hop;
    size_t n_hops = (size_t)stream->mix_hops + eve_input_hops(input, EVE_HISTORY_S) + 4;
    if (!eve_conductor_init(&stream->conductor, stream->model, input,
                            eve_tracker_delay_hops(stream->intake.tracker), n_hops))
        return false;
    for (size_t c = 0; c < input->n_channels; c++) {
        stream->rendered[c] = eve_calloc_aligned(hop, sizeof(float));
        if (!stream->rendered[c] || !eve_ring_init(&input->voice[c], n_hops * hop, span) ||
            !eve_ring_init(&stream->dry[c], (size_t)(stream->mix_hops + 1) * hop, hop) ||
            !eve_ring_init(&stream->wet[c], (EVE_LEVELLER_REACH_HOPS + 2) * hop, hop))
            return false;
    }
    stream->model_state = stream->model->create(input, stream->model->preset);
    return stream->model_state != NULL;
}

eve_status
eve_stream_new(const char *model, double rate_hz, size_t n_channels, unsigned flags,
               eve_stream **out, eve_error *error)
{
    *out = NULL;
    eve_stream *stream = calloc(1, sizeof *stream);
    if (!stream)
        return eve_fail_nomem(error);
    bool live = flags & EVE_STREAM_LIVE;
    eve_status status = find_model(model, flags, &stream->model, error);
    if (status == EVE_OK)
        status = eve_intake_init(&stream->intake, rate_hz, n_channels, live, error);
    if (status == EVE_OK) {
        stream->input = (eve_input){.rate_hz = rate_hz,
                                    .n_channels = n_channels,
                                    .hop_frames = stream->intake.hop_frames,
                                    .live = live};
        plan_delays(stream);
        if (!allocate(stream))
            status = eve_fail_nomem(error);
    }
    if (status != EVE_OK) {
        eve_stream_free(stream);
        return status;
    }
    stream->settings = (eve_settings){.amount = 1, .f0_hz = -1};
    for (size_t i = 0; i < stream->model->n_params; i++)
        stream->settings.params[i] = (float)stream->model->params[i].initial;
    eve_stream_reset(stream, EVE_DEFAULT_SEED);
    *out = stream;
    return EVE_OK;
}

void
eve_stream_free(eve_stream *stream)
{
    if (!stream)
        return;
    if (stream->model_state)
        stream->model->destroy(stream->model_state);
    for (size_t c = 0; c < EVE_MAX_CHANNELS; c++) {
        eve_ring_release(&stream->input.voice[c]);
        eve_ring_release(&stream->dry[c]);
        eve_ring_release(&stream->wet[c]);
        free(stream->rendered[c]);
    }
    eve_conductor_release(&stream->conductor);
    eve_intake_release(&stream->intake);
    free(stream);
}

void
eve_stream_reset(eve_stream *stream, uint64_t seed)
{
    eve_input *input = &stream->input;
    eve_intake_reset(&stream->intake);
    memcpy(input->weights, stream->intake.weights, sizeof input->weights);
    for (size_t c = 0; c < input->n_channels; c++) {
        eve_ring_clear(&input->voice[c]);
        eve_ring_clear(&stream->dry[c]);
    }
    eve_leveller_reset(&stream->leveller, input->live);
    eve_limiter_reset(&stream->limiter, input->rate_hz);
    stream->model->reset(stream->model_state, seed);
    stream->conductor.n_voiced_hops = 0;
    stream->hop = 0;
    stream->offset = 0;
    stream->rendering = false;
    memset(stream->shares, 0, sizeof stream->shares);
    stream->mix_to = (eve_mix_point){0, 0, 0};
}

size_t
eve_stream_latency(const eve_stream *stream)
{
    return (size_t)stream->mix_hops * stream->input.hop_frames;
}

uint64_t
eve_stream_voiced_frames(const eve_stream *stream)
{
    return stream->conductor.n_voiced_hops * stream->input.hop_frames;
}

void
eve_stream_set_amount(eve_stream *stream, double amount)
{
    stream->settings.amount = eve_clamp(amount, 0, 1);
}

void
eve_stream_set_amount_curve(eve_stream *stream, const eve_curve *curve)
{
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

void
eve_stream_set_style(eve_stream *stream, const eve_style *style)
{
    stream->settings.style = style;
}

bool
eve_stream_uses_style(const eve_stream *stream, const eve_style *style)
{
    if (!style || stream->settings.style == style)
        return style != NULL;
    if (stream->hop == 0 && stream->offset == 0)
        return false;
    const eve_model *model = stream->model;
    if (stream->rendering && model->uses_style && model->uses_style(stream->model_state, style))
        return true;
    int64_t oldest =
        stream->hop - stream->model_hops - (int64_t)eve_input_hops(&stream->input, EVE_HISTORY_S);
    return eve_conductor_names_style(&stream->conductor, oldest, stream->hop + (stream->offset > 0),
                                     style);
}

eve_status
eve_stream_set_param(eve_stream *stream, const char *name, double value, eve_error *error)
{
    const eve_model *model = stream->model;
    for (size_t i = 0; i < model->n_params; i++) {
        const eve_param_info *param = &model->params[i];
        if (strcmp(param->name, name) != 0)
            continue;
        if (!(value >= param->min && value <= param->max) ||
            (param->whole && value != floor(value)))
            return eve_fail(error, EVE_ERR_ARG, "%s must be a %snumber from %g to %g%s%s, not %g",
                            name, param->whole ? "whole " : "", param->min, param->max,
                            *param->unit ? " " : "", param->unit, value);
        stream->settings.params[i] = (float)value;
        return EVE_OK;
    }
    eve_error_set(error, "the model '%s' has no parameter '%s'; it has: ", model->info.name, name);
    for (size_t i = 0; i < model->n_params; i++)
        list_name(error, i, model->params[i].name);
    return EVE_ERR_NOT_FOUND;
}
