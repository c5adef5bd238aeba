/* One line of a table, cut into cells. */
#ifndef EVE_IMPORT_TABLE_RECORD_H
#define EVE_IMPORT_TABLE_RECORD_H

#include "curve/limits.h"
#include "import/text/span.h"

typedef struct {
    eve_span cells[EVE_MAX_COLUMNS]; /* trimmed, and without their quotes */
    size_t n_cells;                  /* later ones are left out */
    size_t n_filled;                 /* up to the last that is not empty */
} eve_record;

/* A separator of ' ' stands for any run of spaces and tabs. */
void eve_record_split(eve_record *record, eve_span line, char separator);

/* Empty past the end of the record. */
static inline eve_span
eve_record_cell(const eve_record *record, size_t column)
{
    return column < record->n_cells ? record->cells[column] : eve_span_of("");
}

#endif
