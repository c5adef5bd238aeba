/* Times the parts, and turns periods into a pitch for each hop. docs/internals/pitch.md describes
 * the method. */
#include "voice/pitch/tracker.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "dsp/maths.h"
#include "voice/pitch/hum.h"
#include "voice/pitch/viterbi.h"

#define COLUMN_HOPS 2 /* with look-ahead; a live tracker measures on every hop */
#define DECISION_COLUMNS (EVE_VITERBI_COLUMNS - 1)
#define N_RECENT 4

/* Between two hand-overs. An understudy's high-pass has settled to -120 dB by then. */
#define TERM_HOPS 24

/* Each part is exact once the one before it has been for as long as it remembers. The high-pass
 * and the search remember less than two terms each. As they hand over together, the search's wait
 * for the levels and then for a new term is at most this. */
#define LEVELS_TERMS ((EVE_CORRELATION_LATEST_BLOCKS + EVE_DOUBT_HOPS + TERM_HOPS - 1) / TERM_HOPS)
_Static_assert((2 + LEVELS_TERMS + 1) * TERM_HOPS + (DECISION_COLUMNS + N_RECENT) * COLUMN_HOPS <=
                   EVE_TRACKER_RUN_IN_HOPS,
               "the run-in covers every memory");

/* A pitch this little above the range is an error of measurement: 10 cents. */
#define TOP_HZ (1.006f * EVE_MAX_F0_HZ)
#define CLEAR_CORRELATION 0.9f /* of a note that is reported as too high */

/* Pitches further apart than this ratio, from one column to the next, are a leap and not a glide.
 */
#define LEAP 1.12f

/* The share of its own lag that a live tracker makes up, and the most that it adds to do so. */
#define PREDICTED_SHARE 0.6f
#define MAX_PREDICTION 0.01f

struct eve_tracker {
    eve_correlation match;
    eve_viterbi path;
    eve_bandpass band;
    eve_hum hum;
    /* The latest decisions, the newest first. */
    float recent_hz[N_RECENT];
    bool too_high[N_RECENT];
    uint64_t hop; /* the number of the next */
    bool live;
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
    size_t column_hops = live ? 1 : COLUMN_HOPS;
    eve_correlation_init(&tracker->match, live, column_hops, tracker->band.delay);
    eve_viterbi_init(&tracker->path, live, tracker->band.rate_hz, column_hops);
    eve_tracker_reset(tracker);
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
eve_tracker_restart(eve_tracker *tracker, int64_t hop)
{
    eve_bandpass_reset(&tracker->band);
    eve_correlation_reset(&tracker->match);
    eve_viterbi_reset(&tracker->path);
    memset(tracker->recent_hz, 0, sizeof tracker->recent_hz);
    memset(tracker->too_high, 0, sizeof tracker->too_high);
    eve_hum_reset(&tracker->hum, tracker->band.rate_hz);
    tracker->hop = (uint64_t)hop;
}

void
eve_tracker_reset(eve_tracker *tracker)
{
    eve_tracker_restart(tracker, 0);
}

size_t
eve_tracker_delay_hops(const eve_tracker *tracker)
{
    /* Interpolating takes two columns after the instant, of which the second comes a hop later. */
    return tracker->live ? 0
                         : EVE_CORRELATION_DELAY_BLOCKS + (DECISION_COLUMNS + 2) * COLUMN_HOPS - 1;
}

static void
decide(eve_tracker *tracker, size_t age)
{
    eve_viterbi_extend(&tracker->path, &tracker->match, eve_hum_match(&tracker->hum));
    eve_viterbi_choice choice = eve_viterbi_choose(&tracker->path, age);
    float hz = choice.period > 0 ? (float)tracker->band.rate_hz / choice.period : 0;
    memmove(tracker->recent_hz + 1, tracker->recent_hz, (N_RECENT - 1) * sizeof(float));
    memmove(tracker->too_high + 1, tracker->too_high, (N_RECENT - 1) * sizeof(bool));
    tracker->recent_hz[0] = hz <= TOP_HZ ? hz : 0;
    tracker->too_high[0] = hz > TOP_HZ && choice.correlation > CLEAR_CORRELATION;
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
    if (tracker->hop % COLUMN_HOPS != 0)
        return tracker->recent_hz[1];
    decide(tracker, DECISION_COLUMNS);
    return interpolate(tracker->recent_hz);
}

float
eve_tracker_step(eve_tracker *tracker, const float *hop)
{
    float block[EVE_BANDPASS_BLOCK];
    if (tracker->hop % TERM_HOPS == 0) {
        eve_bandpass_hand_over(&tracker->band);
        eve_viterbi_hand_over(&tracker->path);
    }
    float full_power = eve_bandpass_step(&tracker->band, hop, block);
    eve_correlation_push(&tracker->match, block, full_power,
                         tracker->live || tracker->hop % COLUMN_HOPS == 1);
    eve_hum_push(&tracker->hum, &tracker->match);
    float f0_hz = next_pitch(tracker);
    tracker->hop++;
    return f0_hz > 0 ? eve_clampf(f0_hz, EVE_MIN_F0_HZ, EVE_MAX_F0_HZ) : 0;
}

bool
eve_tracker_too_high(const eve_tracker *tracker)
{
    if (tracker->live)
        return tracker->too_high[0];
    return tracker->too_high[1] && tracker->recent_hz[2] == 0;
}
