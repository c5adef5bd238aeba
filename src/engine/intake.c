#include "engine/intake.h"

#include <float.h>
#include <stdlib.h>
#include <string.h>

#include "base/error.h"
#include "base/memory.h"
#include "dsp/rate.h"

/* Bounds that keep squares, and sums of them, clear of overflow and of slow subnormal numbers. */
static const float LARGEST = 1e6f, SMALLEST = 1e-12f;
/* Time constants, in hops. */
static const double DC_HOPS = 40, IMAGE_HOPS = 30;

eve_status
eve_intake_init(eve_intake *intake, double rate_hz, size_t n_channels, bool live, eve_error *error)
{
    *intake = (eve_intake){.n_channels = n_channels};
    eve_status status = eve_rate_check(rate_hz, error);
    if (status != EVE_OK)
        return status;
    if (n_channels < 1 || n_channels > EVE_MAX_CHANNELS)
        return eve_fail(error, EVE_ERR_ARG, "there are %zu channels; there must be 1 to %d",
                        n_channels, EVE_MAX_CHANNELS);
    intake->hop_frames = eve_hop_frames(rate_hz);
    intake->ops = eve_vector_ops_get();
    intake->tracker = eve_tracker_new(rate_hz, live);
    intake->channels = eve_calloc_aligned(n_channels, sizeof *intake->channels);
    if (!intake->tracker || !intake->channels)
        return eve_fail_nomem(error);
    eve_intake_reset(intake);
    return EVE_OK;
}

void
eve_intake_release(eve_intake *intake)
{
    eve_tracker_free(intake->tracker);
    free(intake->channels);
}

void
eve_intake_reset(eve_intake *intake)
{
    eve_tracker_reset(intake->tracker);
    memset(intake->channels, 0, intake->n_channels * sizeof *intake->channels);
    intake->n_hops = 0;
    for (size_t c = 0; c < intake->n_channels; c++)
        intake->weights[c] = 1 / sqrtf((float)intake->n_channels);
}

static inline void
take_channel(eve_intake_channel *channel, const float *restrict in, size_t stride, int offset,
             int n)
{
    float *restrict dry = channel->dry + offset, *restrict voice = channel->voice + offset;
    const float dc = channel->dc, slope = channel->dc_slope;
    for (int i = 0; i < n; i++) {
        float x = in[(size_t)i * stride];
        dry[i] = x = fabsf(x) <= FLT_MAX ? x : 0;
        x = (fabsf(x) <= LARGEST ? x : 0) - (dc + slope * (float)(offset + i));
        voice[i] = fabsf(x) >= SMALLEST ? x : 0;
    }
}

void
eve_intake_add(eve_intake *intake, const float *in, size_t offset, size_t n_frames)
{
    if (intake->n_channels == 1) { /* a constant stride vectorises */
        take_channel(intake->channels, in, 1, (int)offset, (int)n_frames);
        return;
    }
    for (size_t c = 0; c < intake->n_channels; c++)
        take_channel(&intake->channels[c], in + c, intake->n_channels, (int)offset, (int)n_frames);
}

static float
hop_mean(const float *x, size_t n)
{
    float sums[EVE_LANES] = {0}, sum = 0;
    for (size_t i = 0; i < n; i += EVE_LANES)
        for (size_t lane = 0; lane < EVE_LANES; lane++)
            sums[lane] += x[i + lane];
    for (size_t lane = 0; lane < EVE_LANES; lane++)
        sum += sums[lane];
    return sum / (float)n;
}

/* A plain mean at first, so that an offset is gone within a few hops, and then a slow one. */
static void
follow_dc(const eve_intake *intake, eve_intake_channel *channel)
{
    float n = (float)intake->hop_frames;
    float mean =
        hop_mean(channel->voice, intake->hop_frames) + channel->dc + channel->dc_slope * n / 2;
    channel->dc = channel->dc_target;
    channel->dc_target += (mean - channel->dc) / (float)fmin(DC_HOPS, (double)intake->n_hops);
    if (fabsf(channel->dc_target) < SMALLEST)
        channel->dc_target = 0;
    channel->dc_slope = (channel->dc_target - channel->dc) / n;
}

static double
follow(double mean, double value)
{
    return mean + (value - mean) / IMAGE_HOPS;
}

/* Weight each channel by what it shares with the loudest: a silent one counts for nothing, and one
 * in opposite polarity is turned over. */
static void
follow_image(eve_intake *intake, float *weights)
{
    size_t n = intake->hop_frames, loudest = 0;
    eve_intake_channel *channels = intake->channels;
    for (size_t c = 0; c < intake->n_channels; c++) {
        const float *voice = channels[c].voice;
        channels[c].power =
            follow(channels[c].power, intake->ops->products(voice, voice, n).xx + 1e-30);
        if (channels[c].power > channels[loudest].power)
            loudest = c;
    }
    /* The sign of the loudest's weight is kept, so that the voice never turns over. */
    double sign = intake->weights[loudest] < 0 ? -1 : 1, norm = 0;
    for (size_t c = 0; c < intake->n_channels; c++) {
        double shared = intake->ops->products(channels[c].voice, channels[loudest].voice, n).xy;
        channels[c].shared = follow(channels[c].shared, sign * shared + 1e-30 * intake->weights[c]);
        norm += channels[c].shared * channels[c].shared;
    }
    for (size_t c = 0; c < intake->n_channels; c++)
        weights[c] = norm > 0 ? (float)(channels[c].shared / sqrt(norm)) : intake->weights[c];
}

static const float *
voice_as_one(eve_intake *intake)
{
    if (intake->n_channels == 1)
        return intake->channels[0].voice;
    float weights[EVE_MAX_CHANNELS];
    follow_image(intake, weights);
    int n = (int)intake->hop_frames;
    float *restrict guide = intake->guide;
    memset(guide, 0, intake->hop_frames * sizeof *guide);
    for (size_t c = 0; c < intake->n_channels; c++) {
        const float *restrict voice = intake->channels[c].voice;
        float to = fabsf(weights[c]) > 1e-6f ? weights[c] : 0;
        float from = intake->weights[c], step = (to - from) / (float)n;
        for (int i = 0; i < n; i++)
            guide[i] += (from + step * (float)i) * voice[i];
        intake->weights[c] = to;
    }
    return guide;
}

eve_heard
eve_intake_end_hop(eve_intake *intake)
{
    intake->n_hops++;
    for (size_t c = 0; c < intake->n_channels; c++)
        follow_dc(intake, &intake->channels[c]);
    const float *voice = voice_as_one(intake);
    float energy = intake->ops->products(voice, voice, intake->hop_frames).xx;
    return (eve_heard){eve_tracker_step(intake->tracker, voice),
                       energy / (float)intake->hop_frames};
}
