/* Growling the note that the real resampler wrote. */
#ifndef EVE_RESAMPLER_GROWL_H
#define EVE_RESAMPLER_GROWL_H

#include "resampler/protocol.h"
#include "resampler/settings.h"

/* Write argv's output, as 44.1 kHz 16-bit mono, from the file at note_path, which gets changed. */
bool growl_note(const settings *s, const eve_style *style, double amount, const char *note_path,
                int argc, char *const *argv, eve_error *error);

#endif
