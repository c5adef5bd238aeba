/* Hearing notes in a voice, hop by hop: the features of Janer and Loscos (2005), section 4.1. */
#ifndef EVE_NOTES_ONSETS_H
#define EVE_NOTES_ONSETS_H

#include "dsp/maths.h"
#include "eve.h"

enum {
    /* Answers trail by one cycle of vibrato, which is what it takes to tell that from a step. */
    EVE_ONSETS_DELAY_HOPS = 66,
    EVE_ONSETS_KEPT = 256
};

typedef enum {
    EVE_REST,
    EVE_HELD,   /* the note goes on */
    EVE_STRUCK, /* a note begins out of a rest, or with a new syllable */
    EVE_SLURRED /* a note begins by a change of pitch alone */
} eve_articulation;

typedef struct {
    eve_articulation articulation;
    eve_voice_info voice;
    /* Of the current note. */
    float centre_hz; /* its pitch without the vibrato */
    float onset_db;  /* the level that its beginning reaches */
    float attack;    /* as eve_note_info's */
} eve_moment;

typedef struct {
    float f0_hz, semitones;
    float power, slope_power; /* of the samples, and of the steps between them */
    float hiss_power;         /* the power, weighted by the rate of zero crossings */
    float level_db, brightness_hz;
} eve_onsets_hop;

/* Holds nothing that needs freeing. */
typedef struct {
    double rate_hz;
    size_t hop_frames;
    eve_onsets_hop hops[EVE_ONSETS_KEPT]; /* a ring */
    size_t now;                           /* the hop that the last answer was for */
    int age;                              /* of the note, in hops */
    int settled;                          /* hops since its pitch came to rest; 0 if it has not */
    float last_sample;
    eve_moment moment;
} eve_onsets;

void eve_onsets_reset(eve_onsets *onsets, double rate_hz);

/* Take a hop of the voice, free of DC, and the pitch at its start, 0 for unvoiced. Describes the
 * hop EVE_ONSETS_DELAY_HOPS before it. Real-time safe. */
const eve_moment *eve_onsets_step(eve_onsets *onsets, const float *hop, float f0_hz);

static inline double
eve_dynamics_of(double level_db)
{
    return eve_clamp((level_db + 50) / 40, 0, 1);
}

/* The root mean square frequency of a signal, from its power and that of its first difference. */
static inline double
eve_brightness_hz(double power, double slope_power, double rate_hz)
{
    return 2 * rate_hz / EVE_TAU * asin(fmin(sqrt(slope_power / (power + 1e-30)) / 2, 1));
}

#endif
