/* The way out: adds the effect's change to the delayed input. */
#include <string.h>

#include "dsp/clones.h"
#include "engine/stream.h"

/* About what the peak of the next hop's mix will be. */
EVE_CLONED static float
peak_ahead(const eve_stream *stream)
{
    const eve_mix_point gains = stream->mix_to;
    int64_t frame = eve_stream_frame(stream, stream->mix_hops - 1, 0);
    float peaks[EVE_LANES] = {0}, peak = 0;
    for (size_t c = 0; c < stream->input.n_channels; c++) {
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

static eve_mix_point
point_at(eve_stream *stream, int64_t hop)
{
    float share = (float)stream->prompt_amount * *eve_stream_share(stream, hop);
    float gain = stream->model->replaces_voice ? 1 : eve_leveller_gain(&stream->leveller, share);
    return (eve_mix_point){share, gain * (1 - share) - 1, gain * share};
}

void
eve_mix_begin_hop(eve_stream *stream)
{
    int64_t hop = stream->hop - stream->mix_hops;
    if (stream->conductor.prompt)
        stream->prompt_amount = eve_glide_amount(stream->prompt_amount, stream->settings.amount);
    /* No fade at the top of the song, or the voice that is to be replaced would show. */
    stream->mix_from = hop == 0 ? point_at(stream, 0) : stream->mix_to;
    stream->mix_to = hop < 0 ? (eve_mix_point){0, 0, 0} : point_at(stream, hop + 1);
    stream->meter =
        (eve_meter_info){eve_conductor_f0_hz(&stream->conductor, hop), stream->mix_to.share};

    eve_limiter *limiter = &stream->limiter;
    if (stream->mix_from.share == 0)
        eve_limiter_forget(limiter);
    bool foreseen = stream->mix_hops > stream->model_hops && stream->mix_to.share > 0 &&
                    isfinite(stream->settings.ceiling);
    eve_limiter_begin_hop(limiter, stream->settings.ceiling, foreseen ? peak_ahead(stream) : 0,
                          stream->mix_from.share, stream->mix_to.share);
}

static void
pass_channel(const float *restrict dry, float *restrict out, size_t stride, size_t n)
{
    if (stride == 1)
        memcpy(out, dry, n * sizeof *out);
    for (size_t i = 0; i < n && stride > 1; i++)
        out[i * stride] = dry[i];
}

/* Returns whether the mix or the dry signal passes the limiter's knee. */
static inline __attribute__((always_inline)) bool
mix_channel(const eve_stream *stream, size_t c, float *restrict out, size_t stride, int n)
{
    int64_t frame = eve_stream_frame(stream, stream->mix_hops, stream->offset);
    const float *restrict dry = eve_ring_at(&stream->dry[c], frame);
    const float *restrict voice = eve_ring_at(&stream->input.voice[c], frame);
    const float *restrict wet = eve_ring_at(&stream->wet[c], frame);
    const eve_mix_point from = stream->mix_from, to = stream->mix_to;
    float step = 1 / (float)stream->input.hop_frames, knee = stream->limiter.knee;
    float voice_step = step * (to.voice_gain - from.voice_gain);
    float wet_step = step * (to.wet_gain - from.wet_gain);
    int n_loud = 0;
    for (int i = 0, offset = (int)stream->offset; i < n; i++) {
        float voice_gain = from.voice_gain + (float)(offset + i) * voice_step;
        float wet_gain = from.wet_gain + (float)(offset + i) * wet_step;
        float mixed = dry[i] + (voice_gain * voice[i] + wet_gain * wet[i]);
        n_loud += (fabsf(mixed) > knee) | (fabsf(dry[i]) > knee);
        out[(size_t)i * stride] = mixed;
    }
    return n_loud > 0;
}

/* A constant stride vectorises. */
EVE_CLONED static bool
mix_packed(const eve_stream *stream, size_t c, float *out, int n)
{
    return mix_channel(stream, c, out, 1, n);
}

void
eve_mix(eve_stream *stream, const eve_sink *out, size_t n_frames)
{
    int64_t frame = eve_stream_frame(stream, stream->mix_hops, stream->offset);
    bool heard = stream->mix_from.share > 0 || stream->mix_to.share > 0, loud = false;
    const float *dry[EVE_MAX_CHANNELS];
    for (size_t c = 0; c < stream->input.n_channels; c++) {
        dry[c] = eve_ring_at(&stream->dry[c], frame);
        if (!heard)
            pass_channel(dry[c], out->channels[c], out->stride, n_frames);
        else if (out->stride == 1)
            loud |= mix_packed(stream, c, out->channels[c], (int)n_frames);
        else
            loud |= mix_channel(stream, c, out->channels[c], out->stride, (int)n_frames);
    }
    if (loud || (heard && !eve_limiter_is_resting(&stream->limiter)))
        eve_limiter_apply(&stream->limiter, out, dry, stream->offset, n_frames);
}
