/* Making an exemplar of one note of an instrument. */
#ifndef EVE_EXEMPLAR_NOTE_EXEMPLAR_H
#define EVE_EXEMPLAR_NOTE_EXEMPLAR_H

#include "exemplar/voice_exemplar.h"

/* Takes the loudest note between the cut's start and end. Members of `given` that are NaN are
 * measured; its times count from the start of the audio. The caller owns out->exemplar. */
eve_status eve_note_exemplar_make(const eve_excerpt *cut, const eve_instrument_info *given,
                                  eve_watch *watch, eve_built_info *out, eve_error *error);

#endif
