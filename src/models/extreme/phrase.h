/* How near the voice is to the end of a phrase. */
#ifndef EVE_MODELS_EXTREME_PHRASE_H
#define EVE_MODELS_EXTREME_PHRASE_H

#include "models/model.h"

/* The ending is this long. A pause makes one if it is longer than most consonants. */
#define EVE_PHRASE_ENDING_S 0.15
#define EVE_PHRASE_PAUSE_S 0.1
#define EVE_PHRASE_LOOKAHEAD_S (EVE_PHRASE_ENDING_S + EVE_PHRASE_PAUSE_S)

/* Rises from 0 to 1 over the ending. A live stream cannot see the pause coming, so there it rises
 * as the level falls away from that of the moments before. Always 0 if the input has no
 * `endings`. */
double eve_phrase_ending(const eve_input *input, double frame);

#endif
