/* Files that hold curves. read.c gets a file into memory, formats.c tells its format from its
 * content, and a reader in table/, song/ or pitch/ turns it into a curve; all of them stand on
 * text/. A reader takes a whole file, decoded if it is text, and its messages name the line but not
 * the file. None of this runs on the audio thread. */
#ifndef EVE_IMPORT_FORMATS_H
#define EVE_IMPORT_FORMATS_H

#include "eve.h"
#include "import/text/span.h"

/* Tell the format from the content and call its reader: eve_curve_read, from memory. */
eve_status eve_read_any(eve_span bytes, eve_curve_kind kind, const char *track, eve_curve **out,
                        eve_error *error);

/* Fail if these first bytes are those of a binary file that people give by mistake. */
eve_status eve_refuse_foreign(eve_span bytes, eve_error *error);

#endif
