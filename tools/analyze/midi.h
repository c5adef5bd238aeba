/* Writing sung notes as a Standard MIDI File (Janer and Loscos 2005, section 3.2). */
#ifndef EVE_TOOLS_ANALYZE_MIDI_H
#define EVE_TOOLS_ANALYZE_MIDI_H

#include "eve.h"

/* The nearest key: 69 is 440 Hz. */
int midi_key(double f0_hz);

/* One track on channel 1, at 120 beats a minute and a millisecond a tick. A note's pitch goes on as
 * pitch bend and its dynamics as channel aftertouch. The file is written as outfile.h describes. */
bool midi_save(const char *path, const eve_notes *notes, eve_error *error);

#endif
