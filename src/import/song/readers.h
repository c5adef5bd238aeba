/* The growl in a song file. Each reader fills in an eve_song (song.h) in ticks; tracks.c chooses
 * the track, and tempo.c turns its ticks into seconds. smf.c, xml.c and
 * yaml_cursor.c take the syntax of MIDI, XML and YAML off the readers. Not for the audio thread. */
#ifndef EVE_IMPORT_SONG_READERS_H
#define EVE_IMPORT_SONG_READERS_H

#include "eve.h"
#include "import/text/span.h"

/* track is as for eve_curve_read. */
eve_status eve_read_ust(eve_span text, const char *track, eve_curve **out, eve_error *error);
eve_status eve_read_ustx(eve_span text, const char *track, eve_curve **out, eve_error *error);
eve_status eve_read_vsqx(eve_span text, const char *track, eve_curve **out, eve_error *error);

enum {
    EVE_WHEEL_OR_NOTES = -1 /* in place of a controller's number; see eve_curve_read */
};

bool eve_is_midi(eve_span bytes);
eve_status eve_read_midi(eve_span bytes, const char *track, int controller, eve_curve **out,
                         eve_error *error);

#endif
