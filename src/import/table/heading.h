/* What the heading of a table's column says about it. */
#ifndef EVE_IMPORT_TABLE_HEADING_H
#define EVE_IMPORT_TABLE_HEADING_H

#include "eve.h"
#include "import/text/span.h"

typedef enum {
    EVE_COLUMN_TIME, /* of a point, or of a region's start */
    EVE_COLUMN_END,
    EVE_COLUMN_DURATION,
    EVE_COLUMN_VALUE,
    EVE_COLUMN_LABEL,
    EVE_N_COLUMN_ROLES, /* also: none of these */
} eve_column_role;

/* The role, if every word is one that headings use. This keeps a title from passing for one. */
eve_column_role eve_heading_role(eve_span heading, eve_curve_kind kind);

/* How many of the heading's unit make a second or a full amount: 1 if it names none, and 0 for a
 * unit that cannot be converted, such as samples or cents. */
double eve_heading_scale(eve_span heading, eve_column_role role);

bool eve_heading_names_hz(eve_span heading);

#endif
