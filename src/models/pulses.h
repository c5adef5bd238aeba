/* The voice as a train of glottal pulses, for the models that treat each pulse in its own way: a
 * bank, together with the closures and the spectral envelope of what passes through it. */
#ifndef EVE_MODELS_PULSES_H
#define EVE_MODELS_PULSES_H

#include "dsp/random.h"
#include "models/bank.h"
#include "voice/closures.h"

typedef struct {
    eve_bank *bank;
    size_t room; /* the length of an array of gains */
    eve_closures closures;
    eve_random random; /* for the model */
    float *power;      /* of each harmonic, over the last few cycles; above 0 */
    /* The gains of the pulse that is ending and of the one that is beginning, and those of a mark.
     * All are 1 at a start. */
    eve_complex *before, *after, *gains;
    int64_t number; /* of the pulse that is beginning */
    float along;    /* how far the mark lies into it, from 0 to 1 */
    eve_complex *storage;
} eve_pulses;

/* False when out of memory. It is to be released either way. */
bool eve_pulses_init(eve_pulses *pulses, const eve_input *input, eve_bank_shape *shape,
                     void *model);
void eve_pulses_release(eve_pulses *pulses);

/* A model's reset, start and render, for a state whose first member is an eve_pulses. */
void eve_pulses_reset(void *state, uint64_t seed);
void eve_pulses_start(void *state, int64_t frame);
void eve_pulses_render(void *state, int64_t frame, size_t n_frames, float *const *wet);

/* Call first at every mark. Returns its place among the pulses, a whole number being a closure. */
double eve_pulses_follow(eve_pulses *pulses, const eve_mark *mark);

/* Whether a place belongs to a later pulse than at the last call. If so, `after` has become
 * `before`, and is to be filled anew for eve_pulses_bands. */
bool eve_pulses_turn(eve_pulses *pulses, double place);

/* A few more than the mark has, as the pitch may fall while the pulse lasts. */
static inline size_t
eve_pulses_bands(const eve_mark *mark)
{
    return mark->n_bands + 2;
}

/* Delay the pulse that is beginning, by a share of the period. */
void eve_pulses_delay(eve_pulses *pulses, double cycles, size_t n_bands);

/* The gains of the mark: `after`, once it has faded in from `before` ahead of the closure. */
const eve_complex *eve_pulses_blend(eve_pulses *pulses, size_t n_bands);

#endif
