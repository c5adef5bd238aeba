/* The readers of curve files. Each takes a whole file, decoded if it is text. A message names the
 * line where there is one, but not the file. */
#ifndef EVE_CONTROL_READERS_H
#define EVE_CONTROL_READERS_H

#include "control/span.h"
#include "eve.h"

/* How the two binary formats begin. */
#define EVE_BINARY_PITCHTIER "ooBinaryFile\tPitchTier"
#define EVE_FRQ "FREQ0003"

/* Tell the format from the content and call its reader: eve_curve_read, from memory. */
eve_status eve_read_any(eve_span bytes, eve_curve_kind kind, const char *track, eve_curve **out,
                        eve_error *error);

/* Fail if these first bytes are those of a binary file that people give by mistake. */
eve_status eve_refuse_foreign(eve_span bytes, eve_error *error);

/* Points or labelled regions, one to a line. */
eve_status eve_read_table(eve_span text, eve_curve_kind kind, eve_curve **out, eve_error *error);

/* Pitch. */
eve_status eve_read_pitchtier(eve_span text, eve_curve **out, eve_error *error);
eve_status eve_read_binary_pitchtier(eve_span bytes, eve_curve **out, eve_error *error);
eve_status eve_read_frq(eve_span bytes, eve_curve **out, eve_error *error);

/* The growl in a song. track is as for eve_curve_read. */
eve_status eve_read_ust(eve_span text, const char *track, eve_curve **out, eve_error *error);
eve_status eve_read_ustx(eve_span text, const char *track, eve_curve **out, eve_error *error);
eve_status eve_read_vsqx(eve_span text, const char *track, eve_curve **out, eve_error *error);

#endif
