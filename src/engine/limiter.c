#include "engine/limiter.h"

#include "dsp/maths.h"

static const float KNEE = 0.8f; /* of the ceiling */
static const double RELEASE_S = 0.1;

void
eve_limiter_init(eve_limiter *limiter, const eve_input *input)
{
    *limiter =
        (eve_limiter){.input = input, .release = (float)exp(-1 / (RELEASE_S * input->rate_hz))};
}

void
eve_limiter_forget(eve_limiter *limiter)
{
    limiter->mixed_peak = limiter->dry_peak = limiter->expected = 0;
}

static inline float
larger(float a, float b)
{
    return a > b ? a : b;
}

static inline float
unless_glitch(float peak)
{
    return peak < EVE_LIMITER_GLITCH ? peak : 0;
}

void
eve_limiter_begin_hop(eve_limiter *limiter, float ceiling, float next_peak, float from_share,
                      float to_share)
{
    if (ceiling != limiter->ceiling)
        eve_limiter_forget(limiter);
    limiter->ceiling = ceiling;
    float n = (float)limiter->input->hop_frames;
    limiter->knee = KNEE * ceiling;
    limiter->share = from_share;
    limiter->share_step = (to_share - from_share) / n;
    limiter->floor = larger(limiter->knee, limiter->expected);
    limiter->expected = unless_glitch(next_peak);
    limiter->floor_step = larger(limiter->expected - limiter->floor, 0) / n;
}

/* With little of the effect the knee moves up to the dry peak and older peaks are forgotten, so
 * that the gain arrives at 1 as the share arrives at 0. */
static float
gain_for(const eve_limiter *limiter, float size, float share)
{
    float engaged = eve_clampf(4 * share, 0, 1), dry = limiter->dry_peak;
    float peak = larger(size, dry + engaged * (limiter->mixed_peak - dry));
    float knee = larger(limiter->knee, dry * (1 - engaged * (1 - KNEE)));
    if (peak <= knee)
        return 1;
    float room = larger(limiter->ceiling, dry) - knee, over = peak - knee;
    return (knee + room * (over / (room + over))) / peak;
}

static void
limit_frame(eve_limiter *limiter, const eve_sink *mix, const float *const *dry, size_t i,
            float share)
{
    size_t n_channels = limiter->input->n_channels;
    float size = 0, dry_size = 0;
    for (size_t c = 0; c < n_channels; c++) {
        size = larger(size, fabsf(mix->channels[c][i * mix->stride]));
        dry_size = larger(dry_size, fabsf(dry[c][i]));
    }
    size = unless_glitch(size);
    dry_size = larger(limiter->knee, unless_glitch(dry_size));
    limiter->floor += limiter->floor_step;
    limiter->mixed_peak =
        larger(larger(size, limiter->floor), limiter->mixed_peak * limiter->release);
    limiter->dry_peak = larger(dry_size, limiter->dry_peak * limiter->release);
    if (share <= 0)
        return;
    float gain = gain_for(limiter, size, share);
    for (size_t c = 0; c < n_channels; c++)
        mix->channels[c][i * mix->stride] *= gain;
}

bool
eve_limiter_is_resting(const eve_limiter *limiter)
{
    float knee = limiter->knee;
    return limiter->mixed_peak <= knee && limiter->dry_peak <= knee && limiter->floor <= knee &&
           limiter->floor_step == 0;
}

void
eve_limiter_apply(eve_limiter *limiter, const eve_sink *mix, const float *const *dry, size_t offset,
                  size_t n_frames)
{
    for (size_t i = 0; i < n_frames; i++)
        limit_frame(limiter, mix, dry, i,
                    limiter->share + limiter->share_step * (float)(offset + i));
}
