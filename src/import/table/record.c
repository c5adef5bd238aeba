#include "import/table/record.h"

/* Take a quoted cell, in which two quotes stand for one. A quote that does not enclose a whole
 * cell is ordinary text, as it is in an Audacity label. */
static bool
take_quoted(eve_span *rest, char separator, eve_span *cell)
{
    eve_span text = *rest;
    while (eve_span_take_prefix(&text, " "))
        continue;
    if (!eve_span_take_prefix(&text, "\""))
        return false;
    const char *start = text.at;
    do {
        if (!eve_span_has(text, '"'))
            return false;
        eve_span_cut(&text, '"');
    } while (eve_span_take_prefix(&text, "\""));
    *cell = (eve_span){start, (size_t)(text.at - 1 - start)};
    while (separator != ' ' && eve_span_take_prefix(&text, " "))
        continue;
    if (separator != ' ' && text.length > 0 && text.at[0] != separator)
        return false;
    *rest = text;
    return true;
}

/* Take a word, with the unit that may follow it: "time (s)", "80 %". */
static eve_span
take_word(eve_span *rest)
{
    eve_span word = eve_span_word(rest), after = *rest, next = eve_span_word(&after);
    if (eve_span_starts(next, "(") || eve_span_starts(next, "[") || eve_span_is(next, "%") ||
        eve_span_is(next, "Hz") || eve_span_is(next, "s") || eve_span_is(next, "ms")) {
        word.length = (size_t)(after.at - word.at);
        *rest = after;
    }
    return word;
}

/* Leaves the separator that follows the cell. */
static eve_span
take_cell(eve_span *rest, char separator)
{
    eve_span cell;
    if (take_quoted(rest, separator, &cell))
        return cell;
    if (separator == ' ')
        return take_word(rest);
    eve_span after = *rest;
    cell = eve_span_cut(&after, separator);
    *rest = eve_span_after(*rest, cell.length);
    return cell;
}

void
eve_record_split(eve_record *record, eve_span line, char separator)
{
    record->n_cells = record->n_filled = 0;
    eve_span rest = separator == ' ' ? eve_span_trim(line) : line;
    while (record->n_cells < EVE_MAX_COLUMNS) {
        eve_span cell = eve_span_trim(take_cell(&rest, separator));
        record->cells[record->n_cells++] = cell;
        if (cell.length > 0)
            record->n_filled = record->n_cells;
        if (rest.length == 0)
            break;
        if (separator != ' ')
            rest = eve_span_after(rest, 1);
    }
}
