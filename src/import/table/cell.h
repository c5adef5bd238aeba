/* What a table's cell looks like, for working out the table's layout. */
#ifndef EVE_IMPORT_TABLE_CELL_H
#define EVE_IMPORT_TABLE_CELL_H

#include "import/text/span.h"

/* Also one that eve cannot convert, so that it is reported and not passed over. */
bool eve_cell_is_time(eve_span cell);

/* For a time that needs a tempo or a frame rate, what it is in; else NULL. */
const char *eve_cell_foreign_time(eve_span cell);

/* A time, an amount or a pitch. */
bool eve_cell_is_quantity(eve_span cell);

/* The ways in which pitch trackers write "no pitch", other than by a number. */
bool eve_cell_is_no_pitch(eve_span cell);

/* What a spreadsheet writes for a formula that failed, such as #DIV/0! or #NAME?. */
bool eve_cell_is_formula_error(eve_span cell);

/* Six decimal places, as Audacity writes times. */
bool eve_cell_has_six_places(eve_span cell);

/* Of either width. */
bool eve_cell_starts_with_digit(eve_span cell);
bool eve_cell_has_digit(eve_span cell);

#endif
