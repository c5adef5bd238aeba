/* The audio path: take in, render, mix. */
#include <float.h>
#include <string.h>

#include "dsp/clones.h"
#include "dsp/random.h"
#include "engine/stream.h"

/* Years at any rate, and a double still holds a small fraction of a frame there. */
static const uint64_t LAST_SEEK_FRAME = (uint64_t)1 << 44;

/* Take up the analysis as if there had been silence until now. */
static void
wake(eve_stream *stream)
{
    eve_intake_restart(&stream->intake, stream->hop);
    eve_conductor_restart(&stream->conductor, stream->hop, &stream->settings);
    eve_leveller_reset(&stream->leveller, stream->input.live, stream->intake.ops);
    memset(stream->shares, 0, sizeof stream->shares);
    stream->prompt_amount = stream->conductor.prompt ? stream->settings.amount : 1;
    stream->awake = true;
}

static void
fall_asleep(eve_stream *stream)
{
    stream->awake = stream->rendering = false;
    stream->mix_from = stream->mix_to = (eve_mix_point){0, 0, 0};
    stream->meter = (eve_meter_info){0, 0};
}

/* Only a curve can promise that no growl is coming. A follower that adapts must hear everything. */
static bool
may_growl_after_run_in(const eve_stream *stream)
{
    const eve_settings *settings = &stream->settings;
    double time_s = eve_input_time_s(&stream->input, stream->hop + stream->run_in_hops);
    return !settings->amount_curve || eve_follow_adapts(&settings->follow) ||
           eve_curve_value(settings->amount_curve, time_s) > 0;
}

/* A model that replaces the voice plays through the pauses, so it starts anew when the next phrase
 * comes into its sight, unless a note is still ringing. */
static bool
is_between_phrases(const eve_stream *stream, int64_t hop)
{
    const eve_model *model = stream->model;
    const eve_input *input = &stream->input;
    if (!model->replaces_voice ||
        !eve_conductor_is_pause(&stream->conductor, hop,
                                hop + (int64_t)eve_input_lookahead_hops(input)))
        return false;
    const eve_style *style = input->controls[eve_input_slot(input, hop)].style;
    return !model->uses_style || !model->uses_style(stream->model_state, style);
}

static void
plan_model(eve_stream *stream)
{
    eve_conductor *conductor = &stream->conductor;
    int64_t hop = stream->hop - stream->model_hops;
    float *from = eve_stream_share(stream, hop), *to = eve_stream_share(stream, hop + 1);
    if (hop == 0 && stream->model->replaces_voice)
        *from = eve_conductor_share(conductor, 0);
    *to = hop < 0 ? 0 : eve_conductor_share(conductor, hop + 1);
    bool heard = *from > 0 || *to > 0;
    stream->starting = heard && (!stream->rendering || is_between_phrases(stream, hop));
    stream->rendering = heard;
    if (heard)
        eve_conductor_place_voice(conductor, hop, stream->starting);
}

static void
begin_hop(eve_stream *stream)
{
    if (may_growl_after_run_in(stream))
        eve_stream_expect_growl(stream);
    if (stream->hop >= stream->sleep_hop) {
        fall_asleep(stream);
        return;
    }
    if (!stream->awake)
        wake(stream);
    eve_conductor_begin_hop(&stream->conductor, stream->hop, &stream->settings);
    plan_model(stream);
    eve_mix_begin_hop(stream);
}

static inline void
copy_finite(float *restrict out, const float *restrict in, size_t stride, size_t n)
{
    for (size_t i = 0; i < n; i++)
        out[i] = fabsf(in[i * stride]) <= FLT_MAX ? in[i * stride] : 0;
}

EVE_CLONED static void
receive(eve_stream *stream, const eve_source *in, int64_t hop, size_t first, size_t n_frames)
{
    size_t hop_frames = stream->input.hop_frames;
    int64_t start = hop * (int64_t)hop_frames, frame = start + (int64_t)stream->offset;
    const float *hops[EVE_MAX_CHANNELS];
    for (size_t c = 0; c < stream->input.n_channels; c++) {
        float *place = eve_ring_place(&stream->dry[c], frame);
        if (in->stride == 1) /* a constant stride vectorises */
            copy_finite(place, in->channels[c] + first, 1, n_frames);
        else
            copy_finite(place, in->channels[c] + first * in->stride, in->stride, n_frames);
        eve_ring_commit(&stream->dry[c], frame, n_frames);
        hops[c] = eve_ring_at(&stream->dry[c], start);
    }
    if (!stream->awake)
        return;
    eve_intake_add(&stream->intake, hops, stream->offset, n_frames);
    if (stream->offset + n_frames == hop_frames)
        stream->heard[(size_t)hop % EVE_BATCH_HOPS] = eve_intake_end_hop(&stream->intake, hops);
}

/* Take in the rest of this hop, and any whole ones that follow it while the stream is sure to be
 * awake. The intake and the model then each stay in the processor's caches for longer. Returns how
 * many frames it took. */
static size_t
receive_batch(eve_stream *stream, const eve_source *in, size_t first, size_t n_frames)
{
    size_t hop_frames = stream->input.hop_frames;
    size_t n = eve_min_size(n_frames, hop_frames - stream->offset);
    receive(stream, in, stream->hop, first, n);
    int64_t end = stream->hop + (stream->offset == 0 ? stream->batch_hops : 1);
    for (int64_t hop = stream->hop + 1; hop < end && hop < stream->sleep_hop; hop++) {
        if (n + hop_frames > n_frames)
            break;
        receive(stream, in, hop, first + n, hop_frames);
        n += hop_frames;
    }
    return n;
}

/* Each growl begins from nothing but the seed and its place in the song. */
static void
start_model(eve_stream *stream, int64_t frame)
{
    eve_random take = eve_random_seeded(stream->settings.seed);
    stream->model->reset(stream->model_state, take.state + (uint64_t)frame);
    stream->model->start(stream->model_state, frame);
    stream->starting = false;
}

static void
render(eve_stream *stream, size_t n_frames)
{
    int64_t frame = eve_stream_frame(stream, stream->model_hops, stream->offset);
    if (stream->starting)
        start_model(stream, frame);
    float *wet[EVE_MAX_CHANNELS];
    for (size_t c = 0; c < stream->input.n_channels; c++)
        wet[c] = eve_ring_place(&stream->wet[c], frame);
    stream->model->render(stream->model_state, frame, n_frames, wet);
    for (size_t c = 0; c < stream->input.n_channels; c++)
        eve_ring_commit(&stream->wet[c], frame, n_frames);
}

/* Of the voice and the model's output, over the hop that the model has just passed. */
static eve_products
model_products(const eve_stream *stream)
{
    const eve_input *input = &stream->input;
    eve_products sums = {0, 0, 0};
    int64_t frame = eve_stream_frame(stream, stream->model_hops, 0);
    for (size_t c = 0; c < input->n_channels && stream->rendering; c++) {
        eve_products part =
            stream->intake.ops->products(eve_ring_at(&input->voice[c], frame),
                                         eve_ring_at(&stream->wet[c], frame), input->hop_frames);
        sums = (eve_products){sums.xx + part.xx, sums.xy + part.xy, sums.yy + part.yy};
    }
    return sums;
}

static void
end_hop(eve_stream *stream)
{
    if (stream->awake) {
        double frame = (double)eve_stream_frame(stream, stream->model_hops, 0);
        eve_leveller_add(&stream->leveller, model_products(stream),
                         eve_input_control(&stream->input, frame)->haste);
        eve_conductor_end_hop(&stream->conductor, stream->hop, &stream->settings,
                              stream->heard[(size_t)stream->hop % EVE_BATCH_HOPS]);
    }
    stream->hop++;
    stream->offset = 0;
    eve_stream_return_styles(stream);
}

/* With no sink, the output is dropped. */
static void
run(eve_stream *stream, const eve_source *source, const eve_sink *sink, size_t n_frames)
{
    size_t hop_frames = stream->input.hop_frames;
    eve_sink out = sink ? *sink : (eve_sink){0};
    for (size_t done = 0, received = 0, n; done < n_frames; done += n) {
        n = eve_min_size(n_frames - done, hop_frames - stream->offset);
        for (size_t c = 0; c < stream->input.n_channels; c++)
            out.channels[c] = sink ? sink->channels[c] + done * out.stride : NULL;
        if (stream->offset == 0)
            begin_hop(stream);
        if (received == done)
            received += receive_batch(stream, source, done, n_frames - done);
        if (stream->rendering)
            render(stream, n);
        if (sink)
            eve_mix(stream, &out, n);
        if ((stream->offset += n) == hop_frames)
            end_hop(stream);
    }
}

/* The part of a hop before a seek waits until now, for the settings that were made after it. */
static void
process(eve_stream *stream, const eve_source *in, const eve_sink *out, size_t n_frames)
{
    if (stream->n_skipped > 0) {
        eve_source silence = eve_source_silent();
        run(stream, &silence, NULL, stream->n_skipped);
        stream->n_skipped = 0;
    }
    run(stream, in, out, n_frames);
}

void
eve_stream_process(eve_stream *stream, const float *in, float *out, size_t n_frames)
{
    if (n_frames == 0)
        return;
    eve_source source = eve_source_interleaved(in, stream->input.n_channels);
    eve_sink sink = eve_sink_interleaved(out, stream->input.n_channels);
    process(stream, &source, &sink, n_frames);
}

void
eve_stream_process_planar(eve_stream *stream, const float *const *in, float *const *out,
                          size_t n_frames)
{
    if (n_frames == 0)
        return;
    eve_source source = {.stride = 1};
    eve_sink sink = {.stride = 1};
    memcpy(source.channels, in, stream->input.n_channels * sizeof *in);
    memcpy(sink.channels, out, stream->input.n_channels * sizeof *out);
    process(stream, &source, &sink, n_frames);
}

void
eve_stream_render(eve_stream *stream, const float *in, float *out, size_t n_frames)
{
    eve_stream_seek(stream, 0);
    if (n_frames == 0)
        return;
    size_t n_channels = stream->input.n_channels, latency = eve_stream_latency(stream);
    size_t n_early = eve_min_size(latency, n_frames), n_rest = n_frames - n_early;
    eve_source early = eve_source_interleaved(in, n_channels), silence = eve_source_silent();
    eve_sink late = eve_sink_interleaved(out + n_rest * n_channels, n_channels);
    run(stream, &early, NULL, n_early);
    run(stream, &silence, NULL, latency - n_early);
    eve_stream_process(stream, in + n_early * n_channels, out, n_rest);
    run(stream, &silence, &late, n_early);
}

void
eve_stream_seek(eve_stream *stream, uint64_t frame)
{
    frame = frame < LAST_SEEK_FRAME ? frame : LAST_SEEK_FRAME;
    stream->hop = (int64_t)(frame / stream->input.hop_frames);
    stream->n_skipped = (size_t)(frame % stream->input.hop_frames);
    stream->offset = 0;
    for (size_t c = 0; c < stream->input.n_channels; c++)
        eve_ring_clear(&stream->dry[c]);
    stream->conductor.n_voiced_hops = stream->conductor.n_too_high_hops = 0;
    fall_asleep(stream);
    eve_stream_expect_growl(stream);
    eve_stream_return_styles(stream);
}

void
eve_stream_reset(eve_stream *stream, uint64_t seed)
{
    eve_stream_set_seed(stream, seed);
    eve_stream_seek(stream, 0);
}
