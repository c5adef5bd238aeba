/* A recording under survey, step by step: its runs of sound and their notes (take.c), and the
 * glottal pitch through them (take_pitch.c). */
#ifndef EVE_ANALYSIS_TAKE_H
#define EVE_ANALYSIS_TAKE_H

#include "analysis/steady.h"
#include "analysis/survey.h"

/* In steps. */
enum {
    EVE_SHORTEST_STEPS = 20,
    /* About one period of vibrato, so that a mean over it is the note. */
    EVE_NOTE_SPAN = 18
};

/* The comb's fit in a voice that is nearly noise. */
#define EVE_NOISY_FIT 0.17

typedef struct {
    const eve_sound *sound;
    const eve_pitch_hint *hint;
    eve_levels levels;
    double sounding_db; /* a step above this level belongs to the voice */
    eve_comb comb;      /* empty unless the pitch has to be followed */
    float *f0_hz;       /* at each step; 0 for no pitch */
    float *clarity;     /* the fit of whichever periodicity fits best, smooth over a note */
    float *scratch, *change, *fit;
    eve_span *notes;
    size_t n_notes;
} eve_take;

/* As eve_series_quantile, but it sorts a copy in `scratch`. */
double eve_take_quantile(const eve_take *take, const float *values, size_t n, double share);

/* Fill `change` with how far the pitch moves across each step, in semitones. To or from no pitch is
 * very far. */
void eve_take_measure_change(eve_take *take, eve_span run);

/* Fill `fit` with how well the path fits each step of a note. */
void eve_take_measure_fit(eve_take *take, eve_span note);

/* The first unbroken sound from this step on; empty if there is none. */
eve_span eve_take_next_run(const eve_take *take, size_t from);

/* Add a run's notes to `notes`. */
void eve_take_split_run(eve_take *take, eve_span run);

/* Fill f0_hz as the hint asks. It uses `notes` on the way. False when out of memory. */
bool eve_take_follow_pitch(eve_take *take);

#endif
