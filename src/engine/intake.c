#include "engine/intake.h"

#include <assert.h>
#include <string.h>

#include "base/error.h"
#include "dsp/clones.h"
#include "dsp/rate.h"

/* Bounds that keep squares, and sums of them, clear of overflow and of slow subnormal numbers. */
static const float LARGEST = 1e6f, SMALLEST = 1e-12f;
/* A dark sound matches itself by more than a half after this time. */
static const double DARK_LAG_S = 0.0001;

eve_status
eve_intake_init(eve_intake *intake, eve_input *input, double rate_hz, size_t n_channels,
                unsigned flags, eve_error *error)
{
    *intake = (eve_intake){.input = input};
    *input = (eve_input){.rate_hz = rate_hz,
                         .n_channels = n_channels,
                         .live = flags & EVE_STREAM_LIVE,
                         .endings = !(flags & EVE_STREAM_NO_ENDINGS)};
    eve_status status = eve_rate_check(rate_hz, error);
    if (status != EVE_OK)
        return status;
    if (n_channels < 1 || n_channels > EVE_MAX_CHANNELS)
        return eve_fail(error, EVE_ERR_ARG, "there are %zu channels; there must be 1 to %d",
                        n_channels, EVE_MAX_CHANNELS);
    input->hop_frames = eve_hop_frames(rate_hz);
    intake->ops = eve_vector_ops_get();
    for (size_t i = 0; i < EVE_DC_HOPS; i++) /* a triangle */
        intake->dc_window[i] = (float)eve_min_size(i + 1, EVE_DC_HOPS - i);
    if (flags & EVE_STREAM_GIVEN_PITCH)
        return EVE_OK;
    if (!(intake->tracker = eve_tracker_new(rate_hz, input->live)))
        return eve_fail_nomem(error);
    intake->delay_hops = eve_tracker_delay_hops(intake->tracker);
    return EVE_OK;
}

void
eve_intake_release(eve_intake *intake)
{
    eve_tracker_free(intake->tracker);
}

size_t
eve_intake_memory_hops(const eve_intake *intake)
{
    size_t n_hops = EVE_DC_HOPS + 2;
    if (intake->input->n_channels > 1)
        n_hops += EVE_IMAGE_HOPS + 1;
    return n_hops + (intake->tracker ? EVE_TRACKER_RUN_IN_HOPS : 0);
}

void
eve_intake_restart(eve_intake *intake, int64_t hop)
{
    eve_input *input = intake->input;
    intake->hop = hop;
    if (intake->tracker)
        eve_tracker_restart(intake->tracker, hop);
    memset(intake->dc, 0, sizeof intake->dc);
    eve_image_reset(&intake->image, input->n_channels);
    for (size_t c = 0; c < input->n_channels; c++)
        eve_ring_clear(&input->voice[c]);
}

static inline float
bounded(float x)
{
    return fabsf(x) <= LARGEST ? x : 0;
}

EVE_CLONED static void
clean(float *restrict voice, const float *restrict in, const eve_dc *dc, size_t hop_frames,
      int offset, int n)
{
    float from = dc->from, slope = (dc->to - from) / (float)hop_frames;
    for (int i = 0; i < n; i++) {
        float x = bounded(in[i]) - (from + slope * (float)(offset + i));
        voice[i] = fabsf(x) >= SMALLEST ? x : 0;
    }
}

void
eve_intake_add(eve_intake *intake, const float *const *hops, size_t offset, size_t n_frames)
{
    eve_input *input = intake->input;
    assert(offset + n_frames <= input->hop_frames);
    int64_t frame = intake->hop * (int64_t)input->hop_frames + (int64_t)offset;
    for (size_t c = 0; c < input->n_channels; c++) {
        clean(eve_ring_place(&input->voice[c], frame), hops[c] + offset, &intake->dc[c],
              input->hop_frames, (int)offset, (int)n_frames);
        eve_ring_commit(&input->voice[c], frame, n_frames);
    }
}

EVE_CLONED static float
hop_mean(const float *x, size_t n)
{
    float sums[EVE_LANES] = {0}, sum = 0;
    for (size_t i = 0; i < n; i += EVE_LANES)
        for (size_t lane = 0; lane < EVE_LANES; lane++)
            sums[lane] += bounded(x[i + lane]);
    for (size_t lane = 0; lane < EVE_LANES; lane++)
        sum += sums[lane];
    return fabsf(sum) < SMALLEST ? 0 : sum / (float)n;
}

/* The mean under the window. At the top of the song it covers only what there is, so that an offset
 * is gone within a few hops. */
static void
follow_dc(const eve_intake *intake, eve_dc *dc, float mean)
{
    size_t newest = (size_t)intake->hop % EVE_DC_HOPS;
    dc->means[newest] = dc->means[newest + EVE_DC_HOPS] = mean;
    float sum = intake->ops->products(intake->dc_window, dc->means + newest + 1, EVE_DC_HOPS).xy;
    float area = (EVE_DC_HOPS / 2.0f) * (EVE_DC_HOPS / 2.0f + 1);
    for (int64_t i = intake->hop + 1; i < EVE_DC_HOPS; i++)
        area -= intake->dc_window[i];
    dc->from = dc->to;
    dc->to = fabsf(sum) < SMALLEST ? 0 : sum / area;
}

static const float *
voice_as_one(eve_intake *intake, const float *const *voices)
{
    eve_input *input = intake->input;
    if (input->n_channels == 1)
        return voices[0];
    float before[EVE_MAX_CHANNELS];
    memcpy(before, intake->image.weights, sizeof before);
    eve_image_follow(&intake->image, input, intake->ops, voices);
    int n = (int)input->hop_frames;
    float *restrict guide = intake->guide;
    memset(guide, 0, input->hop_frames * sizeof *guide);
    for (size_t c = 0; c < input->n_channels; c++) {
        const float *restrict voice = voices[c];
        float from = before[c], step = (intake->image.weights[c] - from) / (float)n;
        for (int i = 0; i < n; i++)
            guide[i] += (from + step * (float)i) * voice[i];
    }
    return guide;
}

static bool
is_dark(const eve_intake *intake, const float *voice)
{
    size_t lag = (size_t)(DARK_LAG_S * intake->input->rate_hz + 0.5);
    eve_products sums =
        intake->ops->products(voice, voice + lag, intake->input->hop_frames - eve_whole_lanes(lag));
    return sums.xy > (sums.xx + sums.yy) / 4;
}

eve_heard
eve_intake_end_hop(eve_intake *intake, const float *const *hops)
{
    const eve_input *input = intake->input;
    size_t n = input->hop_frames;
    const float *voices[EVE_MAX_CHANNELS] = {NULL};
    for (size_t c = 0; c < input->n_channels; c++) {
        voices[c] = eve_ring_at(&input->voice[c], intake->hop * (int64_t)n);
        follow_dc(intake, &intake->dc[c], hop_mean(hops[c], n));
    }
    const float *voice = voice_as_one(intake, voices);
    intake->hop++;
    eve_heard heard = {.power = intake->ops->products(voice, voice, n).xx / (float)n};
    memcpy(heard.weights, intake->image.weights, sizeof heard.weights);
    if (intake->tracker) {
        heard.f0_hz = eve_tracker_step(intake->tracker, voice);
        heard.dark = is_dark(intake, voice);
        heard.too_high = eve_tracker_too_high(intake->tracker);
    }
    return heard;
}
