#include "engine/limiter.h"

#include <stdbool.h>

#include "dsp/maths.h"

static const float KNEE = 0.8f;
static const double RELEASE_S = 0.1;
/* A larger peak is a glitch of the input, to which the effect adds nothing that a float can hold.
 * Following it would overflow. */
static const float GLITCH = 1e15f;

void
eve_limiter_reset(eve_limiter *limiter, double rate_hz)
{
    *limiter = (eve_limiter){
        .release = (float)exp(-1 / (RELEASE_S * rate_hz)), .mixed_peak = KNEE, .dry_peak = KNEE};
}

static bool
passes_knee(const float *x, size_t n)
{
    int passes = 0;
    for (size_t i = 0; i < n; i++)
        passes |= fabsf(x[i]) > KNEE;
    return passes;
}

static inline float
larger(float a, float b)
{
    return a > b ? a : b;
}

static inline float
unless_glitch(float peak)
{
    return peak < GLITCH ? peak : 0;
}

void
eve_limiter_expect(eve_limiter *limiter, float peak, size_t hop_frames)
{
    peak = unless_glitch(peak);
    limiter->floor = larger(KNEE, limiter->expected);
    limiter->floor_step = larger(0, peak - limiter->floor) / (float)hop_frames;
    limiter->expected = peak;
}

/* With little of the effect the knee moves up to the dry peak and older peaks are forgotten, so
 * that the gain arrives at 1 as the share arrives at 0. */
static float
gain_for(const eve_limiter *limiter, float size, float share)
{
    float engaged = eve_clampf(4 * share, 0, 1), dry = limiter->dry_peak;
    float peak = larger(size, dry + engaged * (limiter->mixed_peak - dry));
    float knee = larger(KNEE, dry * (1 - engaged * (1 - KNEE)));
    if (peak <= knee)
        return 1;
    float room = larger(1, dry) - knee, over = peak - knee;
    return (knee + room * (over / (room + over))) / peak;
}

void
eve_limiter_apply(eve_limiter *limiter, float *mix, const float *const *dry, const float *share,
                  size_t n_channels, size_t n_frames)
{
    bool idle = limiter->mixed_peak == KNEE && limiter->dry_peak == KNEE &&
                limiter->floor <= KNEE && limiter->floor_step == 0 &&
                !passes_knee(mix, n_frames * n_channels);
    for (size_t c = 0; c < n_channels; c++)
        idle = idle && !passes_knee(dry[c], n_frames);
    for (size_t i = 0; i < n_frames && !idle; i++, mix += n_channels) {
        float size = 0, dry_size = 0;
        for (size_t c = 0; c < n_channels; c++) {
            size = larger(size, fabsf(mix[c]));
            dry_size = larger(dry_size, fabsf(dry[c][i]));
        }
        size = unless_glitch(size);
        dry_size = unless_glitch(dry_size);
        limiter->floor += limiter->floor_step;
        float least = larger(larger(KNEE, size), limiter->floor);
        limiter->mixed_peak = larger(least, limiter->mixed_peak * limiter->release);
        limiter->dry_peak = larger(larger(KNEE, dry_size), limiter->dry_peak * limiter->release);
        if (share[i] == 0)
            continue;
        float gain = gain_for(limiter, size, share[i]);
        for (size_t c = 0; c < n_channels; c++)
            mix[c] *= gain;
    }
}
