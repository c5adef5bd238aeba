#include "import/table/layout.h"

#include "import/table/cell.h"

/* A backslash starts the frequency range of the Audacity label above. */
bool
eve_record_is_comment(const eve_record *record)
{
    if (record->n_filled > 1 && eve_cell_is_formula_error(record->cells[0]))
        return false;
    return eve_span_starts(record->cells[0], "#") || eve_span_starts(record->cells[0], "\\") ||
           eve_span_starts(record->cells[0], "//");
}

bool
eve_layout_next_record(const eve_layout *layout, eve_lines *lines, eve_record *record)
{
    while (eve_lines_next(lines)) {
        eve_record_split(record, lines->line, layout->separator);
        if (record->n_filled > 0 && !eve_record_is_comment(record))
            return true;
    }
    return false;
}
