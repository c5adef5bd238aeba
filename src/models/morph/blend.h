/* Playing a style: the layer nearest in pitch, or a blend of two, as rows of gains for the sung
 * harmonics. Changes of layer and of style fade. */
#ifndef EVE_MODELS_MORPH_BLEND_H
#define EVE_MODELS_MORPH_BLEND_H

#include "dsp/maths.h"
#include "eve.h"

typedef struct {
    eve_complex *gains;
    const float *steadiness; /* the mean of each band's gain */
    float slope_db;          /* of the samples' spectra, per octave */
    bool blended;            /* so a band's mean power may stray from 1 */
} eve_blend_row;

typedef struct eve_blend eve_blend;

/* room is the most bands there can be, with lanes to spare. NULL when out of memory. */
eve_blend *eve_blend_new(size_t room);
void eve_blend_free(eve_blend *blend);
void eve_blend_seed(eve_blend *blend, uint64_t seed);

/* Drop every layer; the next row enters afresh. */
void eve_blend_stop(eve_blend *blend);
bool eve_blend_uses_style(const eve_blend *blend, const eve_style *style);

/* Move on half a cycle and write n_bands to row->gains. A NULL style keeps what is playing. */
void eve_blend_next(eve_blend *blend, const eve_style *style, double f0_hz, size_t n_bands,
                    eve_blend_row *row);

/* The place (see align.h) of the newest row of the strongest layer; 0 if none is playing. */
eve_complex eve_blend_place(const eve_blend *blend);

#endif
