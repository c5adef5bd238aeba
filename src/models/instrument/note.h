/* Playing one sample of an instrument, mark by mark: its attack, its loop for as long as the voice
 * holds, and its release (Janer and Loscos 2005, section 4.3).
 *
 * A harmonic is the sample's spectral envelope at that frequency, times the fast gain of the band
 * that the band map gives, at a phase that is fixed for the note. Samples that share their phases
 * therefore fade into each other without cancelling. */
#ifndef EVE_MODELS_INSTRUMENT_NOTE_H
#define EVE_MODELS_INSTRUMENT_NOTE_H

#include "exemplar/bandmap.h"
#include "exemplar/looper.h"

/* What the voice asks of a note at a mark. */
typedef struct {
    double f0_hz;
    double step_s; /* since the last mark */
    size_t n_harmonics;
    float level;    /* RMS */
    float formants; /* 1 keeps the spectral shape, 0 moves it with the pitch */
    float tilt_db;  /* for each octave */
    bool plucked;   /* the attack keeps its own level, above the sustain's */
    float timbre;   /* the sample's share of the spectral shape */
    /* The voice's share: amplitudes whose squares sum to 1. Not read if timbre is 1. */
    const float *voice_shape;
} eve_note_wish;

typedef struct {
    const eve_style *style;
    const eve_exemplar *exemplar; /* NULL when silent */
    eve_looper looper;
    eve_bandmap map;
    size_t last_row;     /* the note is between this row and the looper's */
    double between;      /* how far */
    size_t envelope_row; /* the furthest that the looper has been, so a decay never runs back */
    bool releasing;
    float release_scale; /* 0 until the release has sounded */
    float level;         /* as last played, for the release to go on from */
    float weight, weight_per_s;
    uint16_t bands[EVE_MAX_BANDS];
    eve_complex phases[EVE_MAX_BANDS];
} eve_note;

/* Whether a sample dies away by itself. */
bool eve_note_decays(const eve_exemplar *exemplar);

/* Begin with the attack, at the mark that begins this quarter of a cycle. */
void eve_note_strike(eve_note *note, const eve_style *style, const eve_exemplar *exemplar,
                     size_t quarter, eve_random *random);

/* Take over from a sounding note, in the loop of another sample or in the release of its own. */
void eve_note_slur(eve_note *note, const eve_note *from, const eve_style *style,
                   const eve_exemplar *exemplar, eve_random *random);
void eve_note_release(eve_note *note, const eve_note *from);

/* Fade out as quickly as `next`, which has just begun, fades in; next may be NULL. */
void eve_note_give_way(eve_note *note, const eve_note *next);

/* Add the next mark's harmonics, in the form that eve_wavetable takes. */
void eve_note_play(eve_note *note, const eve_note_wish *wish, eve_random *random,
                   eve_complex *harmonics);

#endif
