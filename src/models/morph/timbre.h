/* The morph's parameters that change the voice's spectrum: tilt, effort and formant. Together they
 * make one slow, real gain for each band, which keeps the voice's power. */
#ifndef EVE_MODELS_MORPH_TIMBRE_H
#define EVE_MODELS_MORPH_TIMBRE_H

#include "models/bank.h"
#include "models/morph/blend.h"

typedef struct eve_timbre eve_timbre;

/* room is the most bands there can be, with lanes to spare. NULL when out of memory. */
eve_timbre *eve_timbre_new(size_t room);
void eve_timbre_free(eve_timbre *timbre);

/* Forget the voice. */
void eve_timbre_reset(eve_timbre *timbre);

/* Change the row's n_bands gains as the mark's parameters ask. */
void eve_timbre_apply(eve_timbre *timbre, const eve_mark *mark, size_t n_bands, eve_blend_row *row);

#endif
