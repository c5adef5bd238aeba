/* Keeping the peaks that roughness adds below full scale, without delay and without flat tops. */
#ifndef EVE_ENGINE_LIMITER_H
#define EVE_ENGINE_LIMITER_H

#include <stddef.h>

typedef struct {
    float release;              /* per frame */
    float mixed_peak, dry_peak; /* fading, and never below the knee */
    float expected;
    float floor, floor_step; /* under mixed_peak, on its way to the expected one */
} eve_limiter;

void eve_limiter_reset(eve_limiter *limiter, double rate_hz);

/* Optional, before each hop: the peak of the hop after it. The gain then glides down in time, where
 * a sudden turn would spread over the spectrum. */
void eve_limiter_expect(eve_limiter *limiter, float peak, size_t hop_frames);

/* Turn down n_frames of the interleaved mix, all channels alike, so that it stays within full
 * scale or the dry signal's own peak, whichever is higher. share gives the effect's part in each
 * frame; where it is 0 nothing changes. */
void eve_limiter_apply(eve_limiter *limiter, float *mix, const float *const *dry,
                       const float *share, size_t n_channels, size_t n_frames);

#endif
