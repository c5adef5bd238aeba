/* Making a stream, and what can be read from it. */
#include "engine/stream.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/error.h"

static const unsigned KNOWN_FLAGS =
    EVE_STREAM_LIVE | EVE_STREAM_NO_ENDINGS | EVE_STREAM_GIVEN_PITCH | EVE_STREAM_UNDELAYED_AMOUNT;
/* Under 10 ms. With one fewer, the bank measures most men's harmonics late, and the timbre suffers.
 */
static const size_t LIVE_LATENCY_HOPS = 3;

void
eve_list_in_error(eve_error *error, size_t index, const char *name)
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
            eve_list_in_error(error, i, eve_model_at(i)->name);
        return EVE_ERR_NOT_FOUND;
    }
    if (flags & ~KNOWN_FLAGS)
        return eve_fail(error, EVE_ERR_UNSUPPORTED, "this release does not know stream flags %#x",
                        flags & ~KNOWN_FLAGS);
    if ((flags & EVE_STREAM_LIVE) && !info->runs_live)
        return eve_fail(error, EVE_ERR_ARG,
                        "the model '%s' needs to look ahead and cannot run live", info->name);
    *out = eve_model_of(info);
    return EVE_OK;
}

static void
plan_delays(eve_stream *stream)
{
    const eve_model *model = stream->model;
    eve_input *input = &stream->input;
    size_t lookahead =
        eve_input_hops(input, model->lookahead_s + (input->endings ? model->endings_s : 0));
    if (input->live)
        lookahead = eve_min_size(lookahead, LIVE_LATENCY_HOPS);
    input->lookahead_frames = lookahead * input->hop_frames;
    size_t controls = eve_conductor_delay_hops(stream->intake.delay_hops, input->live);
    /* One more, since a hop's controls are finished only at its end. */
    stream->model_hops = (int64_t)(controls + lookahead + (input->live ? 0 : 1));
    bool levelled_ahead = !input->live && !model->replaces_voice;
    stream->mix_hops = stream->model_hops + (levelled_ahead ? EVE_LEVELLER_REACH_HOPS + 1 : 0);
    stream->batch_hops = input->live ? 1 : EVE_BATCH_HOPS;
    stream->run_in_hops =
        (int64_t)(eve_intake_memory_hops(&stream->intake) + eve_input_hops(input, EVE_HISTORY_S));
}

static bool
allocate(eve_stream *stream, bool prompt)
{
    eve_input *input = &stream->input;
    size_t hop = input->hop_frames;
    size_t n_hops = (size_t)(stream->mix_hops + stream->batch_hops);
    if (!eve_input_allocate(input, n_hops + eve_input_hops(input, EVE_HISTORY_S) + 3) ||
        !eve_conductor_init(&stream->conductor, stream->model, input, stream->intake.delay_hops,
                            prompt))
        return false;
    for (size_t c = 0; c < input->n_channels; c++)
        if (!eve_ring_init(&stream->dry[c], n_hops * hop, hop) ||
            !eve_ring_init(&stream->wet[c], (EVE_LEVELLER_REACH_HOPS + 2) * hop, hop))
            return false;
    stream->loans.replaced =
        calloc(input->n_controls + EVE_MOST_HELD_STYLES, sizeof(const eve_style *));
    stream->model_state = stream->model->create(input, stream->model->preset);
    return stream->loans.replaced && stream->model_state;
}

eve_status
eve_stream_new(const char *model, double rate_hz, size_t n_channels, unsigned flags,
               eve_stream **out, eve_error *error)
{
    *out = NULL;
    eve_stream *stream = calloc(1, sizeof *stream);
    if (!stream)
        return eve_fail_nomem(error);
    eve_status status = find_model(model, flags, &stream->model, error);
    if (status == EVE_OK)
        status =
            eve_intake_init(&stream->intake, &stream->input, rate_hz, n_channels, flags, error);
    if (status == EVE_OK) {
        plan_delays(stream);
        if (!allocate(stream, flags & EVE_STREAM_UNDELAYED_AMOUNT))
            status = eve_fail_nomem(error);
    }
    if (status != EVE_OK) {
        eve_stream_free(stream);
        return status;
    }
    stream->settings = (eve_settings){.amount = 1, .f0_hz = -1, .ceiling = 1};
    for (size_t i = 0; i < EVE_MAX_PARAMS; i++)
        stream->settings.params[i] = NAN;
    eve_limiter_init(&stream->limiter, &stream->input);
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
        eve_ring_release(&stream->dry[c]);
        eve_ring_release(&stream->wet[c]);
    }
    free(stream->loans.replaced);
    eve_conductor_release(&stream->conductor);
    eve_intake_release(&stream->intake);
    eve_input_release(&stream->input);
    free(stream);
}

size_t
eve_stream_latency(const eve_stream *stream)
{
    return (size_t)stream->mix_hops * stream->input.hop_frames;
}

const eve_meter_info *
eve_stream_meter(const eve_stream *stream)
{
    return &stream->meter;
}

uint64_t
eve_stream_voiced_frames(const eve_stream *stream)
{
    return stream->conductor.n_voiced_hops * stream->input.hop_frames;
}

uint64_t
eve_stream_too_high_frames(const eve_stream *stream)
{
    return stream->conductor.n_too_high_hops * stream->input.hop_frames;
}
