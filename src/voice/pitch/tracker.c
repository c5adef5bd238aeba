/* Band, match and path in a row; this file times them and turns periods into a pitch for each hop.
 * docs/internals/pitch.md describes the method. */
#include "voice/pitch/tracker.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "dsp/maths.h"
#include "voice/pitch/viterbi.h"

#define HOPS_PER_FRAME 2 /* with look-ahead; a live tracker measures on every hop */
#define DECISION_FRAMES (EVE_VITERBI_COLUMNS - 1)
#define N_RECENT 4

/* Pitches further apart than this ratio, from one frame to the next, are a leap and not a glide. */
#define LEAP 1.12f

/* The share of its own lag that a live tracker makes up, and the most that it adds to do so. */
#define PREDICTED_SHARE 0.6f
#define MAX_PREDICTION 0.01f

struct eve_tracker {
    eve_correlation match;
    eve_viterbi path;
    eve_bandpass band;
    float recent_hz[N_RECENT]; /* the latest decisions, the newest first */
    bool live, between_columns;
};

eve_tracker *
eve_tracker_new(double rate_hz, bool live)
{
    eve_tracker *tracker = eve_calloc_aligned(1, sizeof *tracker);
    size_t hop_frames = eve_hop_frames(rate_hz);
    if (!tracker || !eve_bandpass_init(&tracker->band, rate_hz, hop_frames)) {
        eve_tracker_free(tracker);
        return NULL;
    }
    tracker->live = live;
    eve_correlation_init(&tracker->match, live, tracker->band.delay);
    eve_viterbi_init(&tracker->path, live, tracker->band.rate_hz,
                     (live ? 1 : HOPS_PER_FRAME) * (double)hop_frames / rate_hz);
    return tracker;
}

void
eve_tracker_free(eve_tracker *tracker)
{
    if (!tracker)
        return;
    eve_bandpass_release(&tracker->band);
    free(tracker);
}

void
eve_tracker_reset(eve_tracker *tracker)
{
    eve_bandpass_reset(&tracker->band);
    eve_correlation_reset(&tracker->match);
    eve_viterbi_reset(&tracker->path);
    memset(tracker->recent_hz, 0, sizeof tracker->recent_hz);
    tracker->between_columns = false;
}

size_t
eve_tracker_delay_hops(const eve_tracker *tracker)
{
    /* Interpolating takes two frames after the instant, of which the second comes a hop later. */
    return tracker->live
               ? 0
               : EVE_CORRELATION_DELAY_BLOCKS + (DECISION_FRAMES + 2) * HOPS_PER_FRAME - 1;
}

static void
decide(eve_tracker *tracker, size_t age)
{
    eve_viterbi_extend(&tracker->path, &tracker->match);
    float period = eve_viterbi_period(&tracker->path, age);
    memmove(tracker->recent_hz + 1, tracker->recent_hz, (N_RECENT - 1) * sizeof(float));
    tracker->recent_hz[0] = period > 0 ? (float)tracker->band.rate_hz / period : 0;
}

static bool
glides(float a_hz, float b_hz)
{
    return a_hz < LEAP * b_hz && b_hz < LEAP * a_hz;
}

/* The pitch half way between hz[1] and hz[2]. */
static float
interpolate(const float *hz)
{
    if (!glides(hz[1], hz[2]))
        return hz[1] > 0 ? hz[1] : hz[2];
    if (!glides(hz[0], hz[1]) || !glides(hz[2], hz[3]))
        return (hz[1] + hz[2]) / 2;
    return (9 * (hz[1] + hz[2]) - hz[0] - hz[3]) / 16;
}

/* Carry the latest pitch on to the present, along its slope. */
static float
predict(const eve_tracker *tracker)
{
    const float *hz = tracker->recent_hz;
    for (size_t i = 1; i < N_RECENT; i++)
        if (!glides(hz[i - 1], hz[i]))
            return hz[0];
    size_t lag = (size_t)(tracker->band.rate_hz / hz[0]);
    float hops_late = (eve_correlation_age(&tracker->match, lag) + (float)tracker->band.delay) /
                      EVE_BANDPASS_BLOCK;
    float slope = (hz[0] - hz[N_RECENT - 1]) / (N_RECENT - 1), most = MAX_PREDICTION * hz[0];
    return hz[0] + eve_clampf(PREDICTED_SHARE * hops_late * slope, -most, most);
}

static float
next_pitch(eve_tracker *tracker)
{
    if (tracker->live) {
        decide(tracker, 0);
        return predict(tracker);
    }
    tracker->between_columns = !tracker->between_columns;
    if (!tracker->between_columns)
        return tracker->recent_hz[1];
    decide(tracker, DECISION_FRAMES);
    return interpolate(tracker->recent_hz);
}

float
eve_tracker_step(eve_tracker *tracker, const float *hop)
{
    float block[EVE_BANDPASS_BLOCK];
    float variance = eve_bandpass_step(&tracker->band, hop, block);
    eve_correlation_push(&tracker->match, block, variance);
    float f0_hz = next_pitch(tracker);
    return f0_hz > 0 ? eve_clampf(f0_hz, EVE_MIN_F0_HZ, EVE_MAX_F0_HZ) : 0;
}
