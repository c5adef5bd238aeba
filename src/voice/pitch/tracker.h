/* The streaming pitch and voicing tracker, for EVE_MIN_F0_HZ to EVE_MAX_F0_HZ. */
#ifndef EVE_VOICE_PITCH_TRACKER_H
#define EVE_VOICE_PITCH_TRACKER_H

#include "eve.h"

/* The step of the tracker, and of all control in a stream: about 2.9 ms. */
static inline size_t
eve_hop_frames(double rate_hz)
{
    return 8 * (size_t)(rate_hz * 16 / 44100 + 0.5);
}

typedef struct eve_tracker eve_tracker;

/* A live tracker answers at once; the other looks ahead to decide. NULL when out of memory. */
eve_tracker *eve_tracker_new(double rate_hz, bool live);
void eve_tracker_free(eve_tracker *tracker);
void eve_tracker_reset(eve_tracker *tracker);

/* How many hops the answers trail the input; 0 if live. */
size_t eve_tracker_delay_hops(const eve_tracker *tracker);

/* Take the next hop of finite mono samples. Returns the pitch in Hz, or 0 for unvoiced, at the
 * instant that lies the delay before the end of this hop. A live tracker gives its best guess for
 * the present. Real-time safe. */
float eve_tracker_step(eve_tracker *tracker, const float *hop);

#endif
