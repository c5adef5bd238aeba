/* Telling points from regions in a table that has no header. */
#include "base/error.h"
#include "import/table/cell.h"
#include "import/table/layout.h"
#include "import/text/quantity.h"

/* What the records of a table with no header have in common. */
typedef struct {
    size_t first_line, first_column;
    bool any_past_one; /* the second column cannot be an amount */
    bool any_backward; /* the second column cannot be an end */
    bool any_forward, all_forward;
    bool any_third, any_text, any_word;
    bool any_point;      /* so commas are not decimal marks */
    bool all_six_places; /* as Audacity writes times */
    size_t split_line;   /* the first on which a decimal comma may have split a number */
} survey;

static void
survey_record(const eve_record *record, size_t line, survey *s)
{
    if (!s->first_line)
        s->first_line = line;
    eve_span first = eve_record_cell(record, s->first_column);
    eve_span second = eve_record_cell(record, s->first_column + 1);
    eve_span third = eve_record_cell(record, s->first_column + 2);
    s->any_third |= record->n_cells > s->first_column + 2;
    s->any_text |= third.length > 0;
    s->any_word |= third.length > 0 && !eve_cell_is_quantity(third);
    s->any_point |= eve_span_has(first, '.') || eve_span_has(second, '.') ||
                    (eve_span_has(third, '.') && eve_cell_is_quantity(third));
    if (!s->split_line && eve_cell_is_quantity(third))
        s->split_line = line;
    double start_s, end_s;
    if (!eve_parse_time(first, 1, &start_s) || !eve_parse_time(second, 1, &end_s)) {
        s->any_backward |= eve_cell_is_quantity(second);
        return;
    }
    s->any_past_one |= end_s > 1 || eve_span_has(second, ':');
    s->any_backward |= end_s < start_s;
    s->any_forward |= end_s > start_s;
    s->all_forward &= end_s > start_s;
    s->all_six_places &= eve_cell_has_six_places(first) && eve_cell_has_six_places(second);
}

static survey
survey_records(const eve_layout *layout)
{
    survey s = {.all_forward = true, .all_six_places = true};
    eve_lines lines = layout->body;
    eve_record record;
    for (size_t n = 0; n <= EVE_MAX_POINTS && eve_layout_next_record(layout, &lines, &record);
         n++) {
        /* A spreadsheet's table need not start in its first column. */
        while (n == 0 && s.first_column + 2 < record.n_filled &&
               !record.cells[s.first_column].length)
            s.first_column++;
        survey_record(&record, lines.number, &s);
    }
    return s;
}

/* "1 2" is no point of an amount curve, and "2 1" is no region. Rows that could be either are
 * regions only in the shape in which Audacity writes them. */
static bool
are_labels(const survey *s, const eve_layout *layout)
{
    bool tabs = layout->separator == '\t', audacity = tabs && s->all_six_places;
    if (layout->kind == EVE_CURVE_F0)
        return audacity && s->any_word && !s->any_backward;
    if (s->any_past_one)
        return s->any_text || (!s->any_backward && audacity);
    if (s->any_backward)
        return false;
    return (audacity && s->any_third) || (tabs && s->any_text && s->any_forward);
}

eve_status
eve_layout_guess_columns(eve_layout *layout, eve_error *error)
{
    survey s = survey_records(layout);
    if (layout->separator == ',' && s.split_line && !s.any_point)
        return eve_fail(error, EVE_ERR_FORMAT,
                        "line %zu: its commas may be separators or decimal marks; separate the "
                        "columns with semicolons or tabs, or name them in a header",
                        s.split_line);
    layout->column[EVE_COLUMN_TIME] = s.first_column;
    if (are_labels(&s, layout)) {
        layout->column[EVE_COLUMN_END] = s.first_column + 1;
        layout->column[EVE_COLUMN_LABEL] = s.first_column + 2;
        return EVE_OK;
    }
    if (layout->kind == EVE_CURVE_AMOUNT && layout->separator == '\t' && s.all_six_places &&
        s.all_forward && !s.any_backward)
        return eve_fail(error, EVE_ERR_FORMAT,
                        "line %zu: the rows may be points or regions; put the header 'time<TAB>"
                        "amount' or 'start<TAB>end' above them",
                        s.first_line);
    layout->column[EVE_COLUMN_VALUE] = s.first_column + 1;
    return EVE_OK;
}
