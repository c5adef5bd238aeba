/* Tables as spreadsheets and editors save them. record.c cuts a line into cells, cell.c and
 * heading.c say what those look like, layout_find.c and layout_guess.c work out the layout from
 * that, and table.c reads the records by it. subrip.c reads subtitles, and labels.c gathers the
 * regions of both. Not for the audio thread. */
#ifndef EVE_IMPORT_TABLE_TABLE_H
#define EVE_IMPORT_TABLE_TABLE_H

#include "eve.h"
#include "import/text/span.h"

/* Points or labelled regions, one to a line. */
eve_status eve_read_table(eve_span text, eve_curve_kind kind, eve_curve **out, eve_error *error);

/* Each cue is a region, and its words are a label. */
bool eve_is_subrip(eve_span text);
eve_status eve_read_subrip(eve_span text, eve_curve **out, eve_error *error);

#endif
