/* Files that hold curves. read.c gets a file into memory, formats.c tells its format from its
 * content, and a reader in table/, song/ or pitch/ turns it into a curve; all of them stand on
 * text/. foreign.c names the files that people give by mistake. A reader takes a whole file,
 * decoded if it is text, and its messages name the line but not the file. None of this runs on the
 * audio thread. */
#ifndef EVE_IMPORT_FORMATS_H
#define EVE_IMPORT_FORMATS_H

#include "eve.h"
#include "import/text/span.h"

#define EVE_WHAT_IS_READ                                                                           \
    "amounts come from a table, Audacity labels, .srt, MIDI, .vsqx, .ustx or .ust, and pitch "     \
    "from a table, a PitchTier or a .frq"

typedef struct {
    eve_curve_kind kind;
    const char *track; /* as for eve_curve_read */
    bool has_controller;
    int controller; /* as for eve_curve_read_controller */
} eve_curve_wish;

/* Tell the format from the content and call its reader. */
eve_status eve_read_any(eve_span bytes, eve_curve_wish wish, eve_curve **out, eve_error *error);

/* Fail, naming the kind of file, if these first bytes or this text are of one that is not read. */
eve_status eve_refuse_foreign(eve_span bytes, eve_error *error);
eve_status eve_refuse_foreign_text(eve_span text, eve_error *error);

#endif
