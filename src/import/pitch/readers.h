/* Files of pitch: Praat's PitchTier and UTAU's .frq. Both hand their points to points.c, which
 * checks them and marks the unvoiced gaps. Not for the audio thread. */
#ifndef EVE_IMPORT_PITCH_READERS_H
#define EVE_IMPORT_PITCH_READERS_H

#include "eve.h"
#include "import/text/span.h"

/* How the two binary formats begin. */
#define EVE_BINARY_PITCHTIER "ooBinaryFile\tPitchTier"
#define EVE_FRQ "FREQ0003"

eve_status eve_read_pitchtier(eve_span text, eve_curve **out, eve_error *error);
eve_status eve_read_binary_pitchtier(eve_span bytes, eve_curve **out, eve_error *error);
eve_status eve_read_frq(eve_span bytes, eve_curve **out, eve_error *error);

#endif
