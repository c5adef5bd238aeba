/* Dividing a recording into runs of sound, and those into segments of one pitch each (segments.c),
 * after following the glottal pitch through it (segments_pitch.c). */
#ifndef EVE_ROUGH_SEGMENTS_H
#define EVE_ROUGH_SEGMENTS_H

#include "rough/levels.h"
#include "rough/stretches.h"

/* In steps. */
enum {
    EVE_SHORTEST_STEPS = 20,
    /* About one period of vibrato, so that a mean over it is the note. */
    EVE_VIBRATO_STEPS = 18
};

/* The comb's fit in a voice that is nearly noise. */
#define EVE_NOISY_FIT 0.17

typedef struct {
    const eve_recording *sound;
    const eve_pitch_hint *hint;
    eve_watch *watch;
    eve_levels levels;
    double sounding_db; /* a step above this level belongs to the voice */
    eve_comb comb;      /* empty unless the pitch has to be followed */
    float *f0_hz;       /* at each step; 0 for no pitch */
    float *clarity;     /* the fit of whichever periodicity fits best, smooth over a segment */
    float *scratch, *change, *fit;
    eve_steps *segments;
    size_t n_segments;
} eve_segmenter;

/* As eve_series_quantile, but it sorts a copy in `scratch`. */
double eve_segmenter_quantile(const eve_segmenter *segmenter, const float *values, size_t n,
                              double share);

/* Fill `change` with how far the pitch moves across each step, in semitones. To or from no pitch is
 * very far. */
void eve_segmenter_measure_change(eve_segmenter *segmenter, eve_steps run);

/* Fill `fit` with how well the path fits each step of a segment. */
void eve_segmenter_measure_fit(eve_segmenter *segmenter, eve_steps segment);

/* The first unbroken sound from this step on; empty if there is none. */
eve_steps eve_segmenter_next_run(const eve_segmenter *segmenter, size_t from);

/* Add a run's segments to `segments`. */
void eve_segmenter_split_run(eve_segmenter *segmenter, eve_steps run);

/* Fill f0_hz as the hint asks. It uses `segments` on the way. False when out of memory or
 * cancelled. */
bool eve_segmenter_follow_pitch(eve_segmenter *segmenter);

#endif
