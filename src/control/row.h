/* One line of a table, cut into cells. */
#ifndef EVE_CONTROL_ROW_H
#define EVE_CONTROL_ROW_H

#include "control/limits.h"
#include "control/span.h"

typedef struct {
    eve_span cells[EVE_MAX_COLUMNS]; /* trimmed, and without their quotes */
    size_t n_cells;                  /* later ones are left out */
    size_t n_filled;                 /* up to the last that is not empty */
} eve_row;

/* A separator of ' ' stands for any run of spaces and tabs. */
void eve_row_split(eve_row *row, eve_span line, char separator);

/* Empty past the end of the row. */
static inline eve_span
eve_row_cell(const eve_row *row, size_t column)
{
    return column < row->n_cells ? row->cells[column] : eve_span_of("");
}

#endif
