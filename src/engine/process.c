/* The audio path: take in, render, mix. */
#include <string.h>

#include "engine/stream.h"

static float *
share_at(eve_stream *stream, int64_t hop)
{
    return &stream->shares[(size_t)hop % EVE_SHARES_KEPT];
}

static int64_t
frame_at(const eve_stream *stream, int64_t hops_behind, size_t offset)
{
    return (stream->hop - hops_behind) * (int64_t)stream->input.hop_frames + (int64_t)offset;
}

/* About what the peak of the next hop's mix will be. */
static float
peak_ahead(const eve_stream *stream)
{
    const eve_mix_point gains = stream->mix_to;
    int64_t frame = frame_at(stream, stream->mix_hops - 1, 0);
    float peaks[EVE_LANES] = {0}, peak = 0;
    for (size_t c = 0; c < stream->input.n_channels && gains.share > 0; c++) {
        const float *dry = eve_ring_at(&stream->dry[c], frame);
        const float *voice = eve_ring_at(&stream->input.voice[c], frame);
        const float *wet = eve_ring_at(&stream->wet[c], frame);
        for (size_t i = 0; i < stream->input.hop_frames; i += EVE_LANES) {
            for (size_t lane = 0; lane < EVE_LANES; lane++) {
                float size = fabsf(dry[i + lane] + gains.voice_gain * voice[i + lane] +
                                   gains.wet_gain * wet[i + lane]);
                peaks[lane] = size > peaks[lane] ? size : peaks[lane];
            }
        }
    }
    for (size_t lane = 0; lane < EVE_LANES; lane++)
        peak = peaks[lane] > peak ? peaks[lane] : peak;
    return peak;
}

static void
begin_hop(eve_stream *stream)
{
    eve_conductor_begin_hop(&stream->conductor, stream->hop, &stream->settings);

    int64_t hop = stream->hop - stream->model_hops;
    if (hop == 0 && stream->model->replaces_voice)
        *share_at(stream, 0) = eve_conductor_share(&stream->conductor, 0);
    *share_at(stream, hop + 1) = hop < 0 ? 0 : eve_conductor_share(&stream->conductor, hop + 1);
    bool heard = *share_at(stream, hop) > 0 || *share_at(stream, hop + 1) > 0;
    stream->starting = heard && !stream->rendering;
    stream->rendering = heard;

    hop = stream->hop - stream->mix_hops;
    float share = *share_at(stream, hop + 1);
    float gain = stream->model->replaces_voice ? 1 : eve_leveller_gain(&stream->leveller, share);
    float first = *share_at(stream, 0);
    stream->mix_from = hop == 0 ? (eve_mix_point){first, -first, first} : stream->mix_to;
    stream->mix_to = (eve_mix_point){share, gain * (1 - share) - 1, gain * share};
    if (stream->mix_hops > stream->model_hops)
        eve_limiter_expect(&stream->limiter, peak_ahead(stream), stream->input.hop_frames);
}

static void
receive(eve_stream *stream, const float *in, size_t n_frames)
{
    eve_intake_add(&stream->intake, in, stream->offset, n_frames);
    int64_t frame = frame_at(stream, 0, stream->offset);
    for (size_t c = 0; c < stream->input.n_channels; c++) {
        const eve_intake_channel *channel = &stream->intake.channels[c];
        eve_ring_write(&stream->dry[c], frame, channel->dry + stream->offset, n_frames);
        eve_ring_write(&stream->input.voice[c], frame, channel->voice + stream->offset, n_frames);
    }
}

static void
render(eve_stream *stream, size_t n_frames)
{
    int64_t frame = frame_at(stream, stream->model_hops, stream->offset);
    if (stream->starting)
        stream->model->start(stream->model_state, frame);
    stream->starting = false;
    stream->model->render(stream->model_state, frame, n_frames, stream->rendered);
    for (size_t c = 0; c < stream->input.n_channels; c++)
        eve_ring_write(&stream->wet[c], frame, stream->rendered[c], n_frames);
}

static void
ramp(float *restrict out, const eve_stream *stream, float from, float to, int n)
{
    float step = (to - from) / (float)stream->input.hop_frames;
    for (int i = 0, offset = (int)stream->offset; i < n; i++)
        out[i] = from + step * (float)(offset + i);
}

static inline void
mix_channel(const eve_stream *stream, size_t c, float *restrict out, size_t stride, int n)
{
    int64_t frame = frame_at(stream, stream->mix_hops, stream->offset);
    const float *restrict dry = eve_ring_at(&stream->dry[c], frame);
    const eve_mix_point from = stream->mix_from, to = stream->mix_to;
    if (from.share == 0 && to.share == 0) {
        for (int i = 0; i < n; i++)
            out[(size_t)i * stride] = dry[i];
        return;
    }
    const float *restrict voice = eve_ring_at(&stream->input.voice[c], frame);
    const float *restrict wet = eve_ring_at(&stream->wet[c], frame);
    float step = 1 / (float)stream->input.hop_frames;
    for (int i = 0, offset = (int)stream->offset; i < n; i++) {
        float along = step * (float)(offset + i);
        float voice_gain = from.voice_gain + along * (to.voice_gain - from.voice_gain);
        float wet_gain = from.wet_gain + along * (to.wet_gain - from.wet_gain);
        out[(size_t)i * stride] = dry[i] + (voice_gain * voice[i] + wet_gain * wet[i]);
    }
}

static void
mix(eve_stream *stream, float *out, size_t n_frames)
{
    size_t n_channels = stream->input.n_channels;
    const float *dry[EVE_MAX_CHANNELS];
    for (size_t c = 0; c < n_channels; c++) {
        dry[c] = eve_ring_at(&stream->dry[c], frame_at(stream, stream->mix_hops, stream->offset));
        if (n_channels == 1) /* a constant stride vectorises */
            mix_channel(stream, c, out, 1, (int)n_frames);
        else
            mix_channel(stream, c, out + c, n_channels, (int)n_frames);
    }
    float share[EVE_MAX_HOP_FRAMES];
    ramp(share, stream, stream->mix_from.share, stream->mix_to.share, (int)n_frames);
    eve_limiter_apply(&stream->limiter, out, dry, share, n_channels, n_frames);
}

static void
end_hop(eve_stream *stream)
{
    eve_input *input = &stream->input;
    eve_products sums = {0, 0, 0};
    int64_t frame = frame_at(stream, stream->model_hops, 0);
    for (size_t c = 0; c < input->n_channels && stream->rendering; c++) {
        eve_products part =
            stream->intake.ops->products(eve_ring_at(&input->voice[c], frame),
                                         eve_ring_at(&stream->wet[c], frame), input->hop_frames);
        sums = (eve_products){sums.xx + part.xx, sums.xy + part.xy, sums.yy + part.yy};
    }
    eve_leveller_add(&stream->leveller, sums);
    eve_conductor_end_hop(&stream->conductor, stream->hop, &stream->settings,
                          eve_intake_end_hop(&stream->intake));
    memcpy(input->weights, stream->intake.weights, sizeof input->weights);
    stream->hop++;
    stream->offset = 0;
}

void
eve_stream_process(eve_stream *stream, const float *in, float *out, size_t n_frames)
{
    size_t hop_frames = stream->input.hop_frames, n_channels = stream->input.n_channels;
    for (size_t done = 0; done < n_frames;) {
        size_t n = eve_min_size(n_frames - done, hop_frames - stream->offset);
        if (stream->offset == 0)
            begin_hop(stream);
        receive(stream, in + done * n_channels, n);
        if (stream->rendering)
            render(stream, n);
        mix(stream, out + done * n_channels, n);
        done += n;
        if ((stream->offset += n) == hop_frames)
            end_hop(stream);
    }
}
