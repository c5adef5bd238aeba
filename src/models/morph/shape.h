/* The morph's parameters that say how rough each band is, applied to rows of gains. */
#ifndef EVE_MODELS_MORPH_SHAPE_H
#define EVE_MODELS_MORPH_SHAPE_H

#include "models/bank.h"
#include "models/morph/blend.h"

typedef struct eve_shaper eve_shaper;

/* room is the most bands there can be, with lanes to spare. NULL when out of memory. */
eve_shaper *eve_shaper_new(size_t room);
void eve_shaper_free(eve_shaper *shaper);
void eve_shaper_reset(eve_shaper *shaper);

/* Change the row's n_bands gains as the mark's parameters ask, keeping each band's mean power. */
void eve_shaper_apply(eve_shaper *shaper, const eve_mark *mark, size_t n_bands, eve_blend_row *row);

/* The share of the effect in each band of the last row; NULL if all have it in full. */
const float *eve_shaper_shares(const eve_shaper *shaper);

#endif
