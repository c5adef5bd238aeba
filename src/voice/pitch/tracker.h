/* The streaming pitch and voicing tracker, for EVE_MIN_F0_HZ to EVE_MAX_F0_HZ. It runs on the audio
 * thread. bandpass.c turns each hop into a block at about 11 kHz, and correlation.c measures how
 * well that matches itself at every lag. viterbi.c finds the best path through the peaks and
 * "unvoiced", for which doubt.c and hum.c speak. tracker.c times them all.
 *
 * Nothing in it remembers for long, so it can start anywhere in a song. The two parts that feed
 * back, the high-pass and the search, each have an understudy that started from rest a little
 * earlier and takes over at fixed hops of the song. */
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

/* After this many steps the answers are the same to the bit, wherever the tracker started. */
#define EVE_TRACKER_RUN_IN_HOPS 172

/* As after a long silence. The next step takes the hop of this number, or hop 0. Real-time safe. */
void eve_tracker_restart(eve_tracker *tracker, int64_t hop);
void eve_tracker_reset(eve_tracker *tracker);

/* How many hops the answers trail the input; 0 if live. */
size_t eve_tracker_delay_hops(const eve_tracker *tracker);

/* Take the next hop of finite mono samples. Returns the pitch in Hz, or 0 for unvoiced,
 * at the instant that lies the delay before the end of this hop. A live tracker gives its best
 * guess for the present. Real-time safe. */
float eve_tracker_step(eve_tracker *tracker, const float *hop);

/* Whether the latest answer is 0 because a clear note lies above the range. */
bool eve_tracker_too_high(const eve_tracker *tracker);

#endif
