/* Making an exemplar of one note of an instrument. */
#ifndef EVE_EXEMPLAR_CUT_NOTE_H
#define EVE_EXEMPLAR_CUT_NOTE_H

#include "exemplar/cut.h"

/* Takes the loudest note between the cut's start and end. Members of `given` that are NaN are
 * measured; its times count from the start of the audio. The caller owns out->exemplar. */
eve_status eve_cut_note(const eve_cut *cut, const eve_instrument_info *given, eve_built_info *out,
                        eve_error *error);

#endif
