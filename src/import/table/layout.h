/* How a table is laid out: its separator, where its records begin, what each column
 * holds, and whether the records are points or regions. */
#ifndef EVE_IMPORT_TABLE_LAYOUT_H
#define EVE_IMPORT_TABLE_LAYOUT_H

#include "import/table/heading.h"
#include "import/table/record.h"
#include "import/text/text.h"

enum {
    EVE_NO_COLUMN = EVE_MAX_COLUMNS
};

typedef struct {
    eve_curve_kind kind;
    char separator;
    eve_lines body;                    /* just before the first record */
    size_t n_headings;                 /* 0 if no header names the columns */
    size_t column[EVE_N_COLUMN_ROLES]; /* from 0, or EVE_NO_COLUMN */
    double scale[EVE_N_COLUMN_ROLES];  /* see eve_heading_scale */
    bool names_hz;                     /* the values' heading does */
} eve_layout;

eve_status eve_layout_find(eve_span text, eve_curve_kind kind, eve_layout *layout,
                           eve_error *error);

static inline bool
eve_layout_has(const eve_layout *layout, eve_column_role role)
{
    return layout->column[role] != EVE_NO_COLUMN;
}

static inline bool
eve_layout_has_regions(const eve_layout *layout)
{
    return eve_layout_has(layout, EVE_COLUMN_END) || eve_layout_has(layout, EVE_COLUMN_DURATION);
}

bool eve_record_is_comment(const eve_record *record);

/* Move to the next record, passing over empty ones and comments; false at the end. */
bool eve_layout_next_record(const eve_layout *layout, eve_lines *lines, eve_record *record);

/* The step of eve_layout_find that, with no header, picks the columns from what the records hold.
 */
eve_status eve_layout_guess_columns(eve_layout *layout, eve_error *error);

#endif
