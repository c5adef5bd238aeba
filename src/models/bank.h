/* The harmonic renderer: a filter bank with one band per harmonic, locked to the singer's pitch.
 *
 * Four times a cycle, or twice if it averages and is not live, it measures the voice's harmonics
 * and asks the model for a complex gain for each. A gain's size is shimmer and its angle jitter;
 * gains that repeat every n cycles make sub-harmonics at f0 / n. Every channel gets the same gains,
 * which keeps a stereo image. Only the change is synthesised and added to the voice, so gains of 1
 * give the voice back exactly. It runs on the audio thread. */
#ifndef EVE_MODELS_BANK_H
#define EVE_MODELS_BANK_H

#include "dsp/cycle.h"
#include "models/model.h"

/* The look-ahead that the bank can use, plain and when averaging. With less, as in a live stream,
 * it measures the harmonics of a low voice a little late. */
#define EVE_BANK_LOOKAHEAD_S (1.25 / EVE_MIN_F0_HZ + 0.002)
#define EVE_BANK_AVERAGING_LOOKAHEAD_S (EVE_BANK_LOOKAHEAD_S + 2.75 / EVE_MIN_F0_HZ)

typedef struct {
    int64_t number; /* 0 at each start; a cycle begins at each multiple of EVE_MARKS_PER_CYCLE */
    int stride;     /* from this number to the next that the model is asked about */
    double frame;
    double f0_hz;
    const eve_control *control;
    size_t n_bands; /* at least 1; band b lies around (b + 1) * f0_hz */
    /* The voice as one signal: half of each harmonic's amplitude, with the phase of a cosine at the
     * beginning of a cycle. */
    const eve_complex *voice;
} eve_mark;

/* Gives the mark's n_bands gains, in an array with EVE_LANES finite ones to spare. */
typedef const eve_complex *eve_bank_shape(void *model, const eve_mark *mark);

typedef struct eve_bank eve_bank;

/* With `averaging`, the gains apply to harmonics averaged over five cycles, so that they replace
 * the voice's own roughness rather than add to it. That needs EVE_BANK_AVERAGING_LOOKAHEAD_S,
 * except in a live stream, which averages the last three. NULL when out of memory. */
eve_bank *eve_bank_new(const eve_input *input, bool averaging, eve_bank_shape *shape, void *model);
void eve_bank_free(eve_bank *bank);

/* For the shape function: average each of the mark's bands only by this share, from 0 to 1. The
 * array is borrowed. NULL averages them all in full. */
void eve_bank_average_by(eve_bank *bank, const float *shares);

/* The length for arrays of gains: the most bands there can be, and lanes to spare. */
size_t eve_bank_room(const eve_bank *bank);

/* As a model's start and render. Both call the shape function, so make the model ready first. */
void eve_bank_start(eve_bank *bank, int64_t frame);
void eve_bank_render(eve_bank *bank, int64_t frame, size_t n_frames, float *const *wet);

#endif
