#include "import/table/record.h"

#include "import/table/cell.h"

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

/* A full-width comma is also the punctuation of labels. So it separates only after a quantity, or
 * in a line that has no other separator. */
static eve_span
take_plain(eve_span *rest, char separator, bool has_narrow, bool *has_more)
{
    const char *wide = separator == ',' ? "\uFF0C" : separator == ';' ? "\uFF1B" : NULL;
    eve_span after = *rest, cell = eve_span_cut(&after, separator);
    *has_more = cell.length < rest->length;
    for (size_t i = 0; wide && i < cell.length; i++) {
        eve_span before = {cell.at, i}, from = eve_span_after(*rest, i);
        if (cell.at[i] != wide[0] || !eve_span_take_prefix(&from, wide))
            continue;
        if (has_narrow && !eve_cell_is_quantity(before))
            break;
        *has_more = true;
        *rest = from;
        return before;
    }
    *rest = after;
    return cell;
}

/* Also takes the separator that follows the cell, and says whether there was one. */
static bool
take_cell(eve_span *rest, char separator, bool has_narrow, eve_span *cell)
{
    bool has_more, is_quoted = take_quoted(rest, separator, cell);
    if (!is_quoted && separator != ' ') {
        *cell = take_plain(rest, separator, has_narrow, &has_more);
        return has_more;
    }
    if (!is_quoted)
        *cell = take_word(rest);
    has_more = rest->length > 0;
    *rest = eve_span_after(*rest, has_more && separator != ' ');
    return has_more;
}

void
eve_record_split(eve_record *record, eve_span line, char separator)
{
    record->n_cells = record->n_filled = 0;
    eve_span rest = separator == ' ' ? eve_span_trim(line) : line;
    bool has_narrow = eve_span_has(line, separator);
    for (bool has_more = true; has_more && record->n_cells < EVE_MAX_COLUMNS;) {
        eve_span cell;
        has_more = take_cell(&rest, separator, has_narrow, &cell);
        cell = eve_span_trim(cell);
        record->cells[record->n_cells++] = cell;
        if (cell.length > 0)
            record->n_filled = record->n_cells;
    }
}
