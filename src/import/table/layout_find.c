/* Working out how a table is laid out. */
#include "import/table/layout.h"

#include "base/error.h"
#include "base/memory.h"
#include "import/table/cell.h"

/* In the order tried. The comma comes last because it may be a decimal mark. */
static const char SEPARATORS[] = {'\t', ';', '|', ' ', ','};

static size_t
count_quantities(const eve_record *record)
{
    size_t count = 0;
    for (size_t i = 0; i < record->n_filled; i++)
        count += eve_cell_is_quantity(record->cells[i]);
    return count;
}

/* A leading # marks a comment, unless it heads a column of its own, as the width of the next line
 * then shows. */
static void
split_header(eve_record *record, eve_lines at, char separator)
{
    eve_span line = at.line;
    bool is_marked = eve_span_take_prefix(&line, "#");
    eve_record_split(record, line, separator);
    if (!is_marked)
        return;
    eve_record next = {0};
    if (eve_lines_next(&at))
        eve_record_split(&next, at.line, separator);
    if (next.n_cells < record->n_filled)
        eve_record_split(record, eve_span_trim(line), separator);
}

/* Find the columns that a line names. It is a header if one of them is the time. Between spaces,
 * where any title has cells, it must start with that one. */
static bool
name_columns(const eve_record *record, const eve_layout *layout, size_t column[EVE_N_COLUMN_ROLES])
{
    for (size_t role = 0; role < EVE_N_COLUMN_ROLES; role++)
        column[role] = EVE_NO_COLUMN;
    for (size_t i = record->n_filled; i-- > 0;) {
        eve_column_role role = eve_heading_role(record->cells[i], layout->kind);
        if (role != EVE_N_COLUMN_ROLES)
            column[role] = i;
    }
    size_t time = column[EVE_COLUMN_TIME];
    bool names_more =
        column[EVE_COLUMN_VALUE] != EVE_NO_COLUMN || column[EVE_COLUMN_END] != EVE_NO_COLUMN;
    if (layout->separator == ' ' && !names_more && record->n_filled > 2)
        return false;
    if (layout->separator == ' ' && time > 0)
        return names_more && record->n_filled == 2;
    return time != EVE_NO_COLUMN && record->n_filled >= 2 && count_quantities(record) == 0;
}

static bool
is_surely_data(const eve_record *record, const eve_layout *layout, bool after_header)
{
    if (record->n_cells < 2 || eve_record_is_comment(record))
        return false;
    if (after_header && count_quantities(record) >= 2)
        return true;
    size_t first = 0;
    while (first + 2 < record->n_filled && record->cells[first].length == 0)
        first++;
    eve_span second = record->cells[first + 1];
    return eve_cell_is_time(record->cells[first]) &&
           (eve_cell_is_quantity(second) ||
            (layout->kind == EVE_CURVE_F0 && eve_cell_is_no_pitch(second)));
}

/* As in "9|1|000,11|3|240", where the pipes separate no columns. */
static bool
has_bars_between_pipes(eve_span line)
{
    return eve_cell_foreign_time(eve_span_cut(&line, ',')) != NULL;
}

/* The separator is the one under which some line first makes a record of numbers. Gives the number
 * of that line; failing that, of the first that holds a time, whose fault can then be named;
 * or else 0. */
static size_t
find_separator(eve_span text, eve_layout *layout)
{
    bool after_header[EVE_COUNT(SEPARATORS)] = {false};
    size_t faulty_line = 0;
    char faulty_separator = ',';
    eve_lines lines = {.rest = text};
    for (size_t n = 0; n <= EVE_MAX_TITLE_LINES && eve_lines_next(&lines); n++) {
        for (size_t i = 0; i < EVE_COUNT(SEPARATORS); i++) {
            eve_record record;
            size_t column[EVE_N_COLUMN_ROLES];
            layout->separator = SEPARATORS[i];
            if (layout->separator == '|' && has_bars_between_pipes(lines.line))
                continue;
            eve_record_split(&record, lines.line, layout->separator);
            if (is_surely_data(&record, layout, after_header[i]))
                return lines.number;
            bool has_time = eve_cell_is_time(record.cells[0]) ||
                            (after_header[i] && count_quantities(&record) > 0);
            after_header[i] |= name_columns(&record, layout, column);
            if (!faulty_line && SEPARATORS[i] != ' ' && record.n_cells > 1 && has_time) {
                faulty_line = lines.number;
                faulty_separator = SEPARATORS[i];
            }
        }
    }
    layout->separator = faulty_separator;
    return faulty_line;
}

/* A mistyped first record must be reported, not passed over as a title. */
static bool
may_be_data(const eve_record *record, const eve_layout *layout)
{
    if (eve_record_is_comment(record) || record->n_filled == 0)
        return false;
    if (layout->n_headings > 0)
        return count_quantities(record) > 0;
    eve_span first = record->cells[0];
    if (eve_cell_is_time(first))
        return layout->separator != ' ' || record->n_filled <= 2;
    eve_span second = eve_record_cell(record, 1);
    return eve_cell_is_quantity(second) &&
           (eve_cell_has_digit(first) || eve_cell_is_no_pitch(first) || eve_span_is(first, "inf") ||
            eve_cell_is_formula_error(first) || eve_cell_has_six_places(second));
}

/* Take the last header above the first sure record, and leave the body just after it. */
static void
find_header(size_t sure_line, eve_layout *layout, eve_record *header)
{
    eve_lines lines = layout->body;
    while (eve_lines_next(&lines) && lines.number < sure_line) {
        eve_record record;
        size_t column[EVE_N_COLUMN_ROLES];
        split_header(&record, lines, layout->separator);
        if (!name_columns(&record, layout, column))
            continue;
        memcpy(layout->column, column, sizeof column);
        layout->n_headings = record.n_filled;
        layout->body = lines;
        *header = record;
    }
}

/* Move the body past titles, and give the last of them: it may be a record of units, or a header in
 * words that we do not know. */
static void
skip_titles(size_t sure_line, eve_layout *layout, eve_record *last)
{
    eve_lines lines = layout->body;
    while (eve_lines_next(&lines) && lines.number < sure_line) {
        eve_record record;
        eve_record_split(&record, lines.line, layout->separator);
        if (may_be_data(&record, layout))
            return;
        layout->body = lines;
        if (record.n_filled > 0)
            split_header(last, lines, layout->separator);
    }
}

/* A header that names the time and has one column after it needs no word for that one. */
static eve_status
complete_columns(eve_layout *layout, size_t header_line, eve_error *error)
{
    if (eve_layout_has(layout, EVE_COLUMN_VALUE) || eve_layout_has_regions(layout))
        return EVE_OK;
    if (layout->n_headings != layout->column[EVE_COLUMN_TIME] + 2)
        return eve_fail(error, EVE_ERR_FORMAT,
                        "line %zu: it is not clear which column to read; name one of them '%s'",
                        header_line, layout->kind == EVE_CURVE_F0 ? "f0_hz" : "amount");
    layout->column[EVE_COLUMN_VALUE] = layout->n_headings - 1;
    return EVE_OK;
}

static eve_status
take_units(const eve_record *headings, eve_layout *layout, eve_error *error)
{
    if (headings->n_filled < 2 || (layout->separator == ' ' && headings->n_filled > 2 &&
                                   headings->n_filled != layout->n_headings))
        return EVE_OK;
    for (eve_column_role role = EVE_COLUMN_TIME; role <= EVE_COLUMN_VALUE; role++) {
        eve_span heading = eve_record_cell(headings, layout->column[role]);
        double scale = eve_heading_scale(heading, role);
        if (scale == 0)
            return eve_fail(error, EVE_ERR_FORMAT,
                            "the unit of the column '%.*s' cannot be read; give times in seconds, "
                            "amounts from 0 to 1 and pitch in Hz",
                            EVE_SHOW(heading));
        if (scale != 1)
            layout->scale[role] = scale;
        layout->names_hz |= role == EVE_COLUMN_VALUE && eve_heading_names_hz(heading);
    }
    return EVE_OK;
}

static eve_status
check_line_lengths(eve_span text, eve_error *error)
{
    for (eve_lines lines = {.rest = text}; eve_lines_next(&lines);)
        if (lines.line.length > EVE_MAX_LINE_BYTES)
            return eve_fail(error, EVE_ERR_LIMIT,
                            "line %zu: it is longer than %d bytes; write one point to a line",
                            lines.number, EVE_MAX_LINE_BYTES);
    return EVE_OK;
}

eve_status
eve_layout_find(eve_span text, eve_curve_kind kind, eve_layout *layout, eve_error *error)
{
    *layout = (eve_layout){.kind = kind, .body = {.rest = text}};
    for (size_t role = 0; role < EVE_N_COLUMN_ROLES; role++) {
        layout->column[role] = EVE_NO_COLUMN;
        layout->scale[role] = 1;
    }
    eve_status status = check_line_lengths(text, error);
    if (status)
        return status;
    size_t sure_line = find_separator(text, layout);
    if (!sure_line)
        return eve_fail(error, EVE_ERR_FORMAT, "found no rows of %s",
                        kind == EVE_CURVE_F0
                            ? "time and pitch; write lines such as '1.5,220'"
                            : "time and amount, and no labelled regions; write lines such as "
                              "'1.5,0.8'");
    eve_record header = {0}, last_title = {0};
    find_header(sure_line, layout, &header);
    size_t header_line = layout->body.number;
    skip_titles(sure_line, layout, &last_title);
    status = layout->n_headings ? complete_columns(layout, header_line, error)
                                : eve_layout_guess_columns(layout, error);
    if (!status)
        status = eve_at_line(take_units(&header, layout, error), header_line, error);
    if (!status)
        status = eve_at_line(take_units(&last_title, layout, error), layout->body.number, error);
    return status;
}
