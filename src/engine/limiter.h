/* Keeping the peaks that roughness adds below a ceiling, without delay and without flat tops. */
#ifndef EVE_ENGINE_LIMITER_H
#define EVE_ENGINE_LIMITER_H

#include "engine/buffers.h"
#include "models/model.h"

/* A larger peak is a glitch of the input, to which the effect adds nothing that a float can hold.
 * Following it would overflow. */
#define EVE_LIMITER_GLITCH 1e15f

typedef struct {
    const eve_input *input;
    float release; /* per frame */
    float ceiling, knee;
    float share, share_step;    /* the effect's, across this hop */
    float mixed_peak, dry_peak; /* fading, and never below the knee */
    float expected;
    float floor, floor_step; /* under mixed_peak, on its way to the expected one */
} eve_limiter;

void eve_limiter_init(eve_limiter *limiter, const eve_input *input);

/* Forget the peaks so far. Call it before a hop. */
void eve_limiter_forget(eve_limiter *limiter);

/* The ceiling may be INFINITY, and it then always rests. next_peak is that of the hop after this
 * one, or 0 if unknown: the gain then glides down in time, where a sudden turn would spread over
 * the spectrum. The shares are the effect's part at the hop's edges; where it is 0 nothing changes.
 */
void eve_limiter_begin_hop(eve_limiter *limiter, float ceiling, float next_peak, float from_share,
                           float to_share);

/* If so, frames in which neither the mix nor the dry signal passes the knee need not be applied. */
bool eve_limiter_is_resting(const eve_limiter *limiter);

/* Turn down n_frames of the mix, which lie `offset` into the hop, all channels alike, so that it
 * stays within the ceiling or the dry signal's own peak, whichever is higher. */
void eve_limiter_apply(eve_limiter *limiter, const eve_sink *mix, const float *const *dry,
                       size_t offset, size_t n_frames);

#endif
