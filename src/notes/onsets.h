/* Hearing notes in a voice, hop by hop: the features of Janer and Loscos (2005), section 4.1.
 *
 * quality.c measures the vowel and the voice's quality. onsets.c keeps those with the pitch and the
 * level, and looks both ways along them for the beginnings of notes; onsets_live.c does that from
 * the past alone. These run on the audio thread. sampled_note.c and sampled_pitch.c, which measure
 * a recorded note of an instrument, do not. */
#ifndef EVE_NOTES_ONSETS_H
#define EVE_NOTES_ONSETS_H

#include <assert.h>

#include "dsp/maths.h"
#include "eve.h"
#include "notes/quality.h"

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
    eve_quality quality;
} eve_onsets_hop;

/* Holds nothing that needs freeing. */
typedef struct {
    double rate_hz;
    size_t hop_frames;
    int delay_hops;                       /* by which the answers trail; 0 if live */
    eve_onsets_hop hops[EVE_ONSETS_KEPT]; /* a ring */
    size_t now;                           /* the hop that the last answer was for */
    int age;                              /* of the note, in hops */
    int settled;                          /* hops since its pitch came to rest; 0 if it has not */
    float last_sample;
    eve_moment moment;
} eve_onsets;

void eve_onsets_reset(eve_onsets *onsets, double rate_hz, bool live);

/* Take a hop of the voice, free of DC, and what the meter made of it. Describes the hop that is
 * delay_hops before it. Real-time safe. */
const eve_moment *eve_onsets_step(eve_onsets *onsets, const float *hop, eve_quality quality);

/* What the two judges share. An offset counts from the hop being judged. */

static inline size_t
eve_onsets_slot(const eve_onsets *onsets, int offset)
{
    assert(offset <= onsets->delay_hops && onsets->delay_hops - offset < EVE_ONSETS_KEPT);
    return (onsets->now + (size_t)offset) % EVE_ONSETS_KEPT;
}

static inline const eve_onsets_hop *
eve_onsets_at(const eve_onsets *onsets, int offset)
{
    return &onsets->hops[eve_onsets_slot(onsets, offset)];
}

static inline float
eve_onsets_loudest_db(const eve_onsets *onsets, int from, int to)
{
    float most = eve_onsets_at(onsets, from)->level_db;
    for (int i = from + 1; i < to; i++)
        most =
            eve_onsets_at(onsets, i)->level_db > most ? eve_onsets_at(onsets, i)->level_db : most;
    return most;
}

/* A note begins at this hop. Its attack is the hiss before it, against its level. */
static inline void
eve_onsets_begin_note(eve_onsets *onsets, float centre_hz, float onset_db)
{
    const int consonant_hops = 24;
    const double soft_db = -35, harsh_db = -12;
    double hiss = 0;
    for (int i = -consonant_hops; i < 0; i++)
        hiss += eve_onsets_at(onsets, i)->hiss_power / (float)consonant_hops;
    onsets->age = onsets->settled = 0;
    onsets->moment.centre_hz = centre_hz;
    onsets->moment.onset_db = onset_db;
    onsets->moment.attack =
        (float)eve_clamp((eve_power_to_db(hiss) - onset_db - soft_db) / (harsh_db - soft_db), 0, 1);
}

void eve_onsets_judge_live(eve_onsets *onsets);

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
