/* The records of a table: points of an amount or pitch curve, or labelled regions. */
#include <math.h>
#include <stdlib.h>

#include "base/error.h"
#include "import/pitch/points.h"
#include "import/table/cell.h"
#include "import/table/labels.h"
#include "import/table/layout.h"
#include "import/table/table.h"
#include "import/text/quantity.h"

static eve_span
cell_of(const eve_layout *layout, const eve_record *record, eve_column_role role)
{
    return eve_record_cell(record, layout->column[role]);
}

static eve_status
read_time(const eve_layout *layout, const eve_record *record, eve_column_role role, double *time_s,
          eve_error *error)
{
    eve_span cell = cell_of(layout, record, role);
    const char *ruler = eve_cell_foreign_time(cell);
    if (ruler)
        return eve_fail(error, EVE_ERR_FORMAT,
                        "'%.*s' is in %s; set the ruler to minutes:seconds and export again",
                        EVE_SHOW(cell), ruler);
    if (!eve_parse_time(cell, layout->scale[role], time_s))
        return eve_fail(error, EVE_ERR_FORMAT,
                        "'%.*s' is not a time; write seconds or m:ss, separate the columns as in "
                        "the first row, and start a comment with #",
                        EVE_SHOW(cell));
    if (fabs(*time_s) > EVE_MAX_TIME_S)
        return eve_fail(error, EVE_ERR_LIMIT, "the time '%.*s' is past the limit of %d seconds",
                        EVE_SHOW(cell), EVE_MAX_TIME_S);
    return EVE_OK;
}

static eve_status
read_amount(const eve_layout *layout, const eve_record *record, double *amount, eve_error *error)
{
    eve_span cell = cell_of(layout, record, EVE_COLUMN_VALUE);
    if (cell.length == 0)
        return eve_fail(error, EVE_ERR_FORMAT, "the amount is missing; write 0 for no effect");
    if (eve_parse_with_unit(cell, "%", amount))
        *amount /= 100;
    else if (eve_parse_number(cell, amount))
        *amount /= layout->scale[EVE_COLUMN_VALUE];
    else
        return eve_fail(error, EVE_ERR_FORMAT, "'%.*s' is not an amount; write 0.8 or 80%%",
                        EVE_SHOW(cell));
    if (*amount < 0 || *amount > 1)
        return eve_fail(error, EVE_ERR_FORMAT,
                        "the amount '%.*s' is not from 0 to 1 or 0%% to 100%%; percentages need a "
                        "%% sign or the header 'time,percent', and regions the header 'start,end'",
                        EVE_SHOW(cell));
    return EVE_OK;
}

/* A number beyond the last heading means that the columns are not the ones named. */
static eve_status
check_width(const eve_layout *layout, const eve_record *record, eve_error *error)
{
    double number;
    eve_span extra = eve_record_cell(record, layout->n_headings);
    bool is_in_label =
        layout->separator == ' ' && layout->column[EVE_COLUMN_LABEL] + 1 == layout->n_headings;
    if (layout->n_headings > 0 && !is_in_label &&
        (eve_parse_number(extra, &number) || eve_parse_with_unit(extra, "%", &number)))
        return eve_fail(error, EVE_ERR_FORMAT,
                        "it has more numbers than the header has columns; name every column, and "
                        "with decimal commas separate them by semicolons");
    return EVE_OK;
}

static eve_status
read_point(const eve_layout *layout, const eve_record *record, eve_list *points, eve_error *error)
{
    double time_s, value = 0;
    eve_status status = check_width(layout, record, error);
    if (!status)
        status = read_time(layout, record, EVE_COLUMN_TIME, &time_s, error);
    if (status)
        return status;
    if (layout->kind == EVE_CURVE_AMOUNT) {
        status = read_amount(layout, record, &value, error);
        return status ? status : eve_points_append(points, time_s, value, error);
    }
    eve_span cell = cell_of(layout, record, EVE_COLUMN_VALUE);
    if (layout->column[EVE_COLUMN_VALUE] >= record->n_cells)
        return eve_fail(error, EVE_ERR_FORMAT, "the pitch is missing; write 0 where there is none");
    if (!eve_parse_number(cell, &value) && !eve_parse_with_unit(cell, "Hz", &value) &&
        !eve_cell_is_no_pitch(cell))
        return eve_fail(error, EVE_ERR_FORMAT,
                        "'%.*s' is not a pitch; give Hz, or 0 where there is none", EVE_SHOW(cell));
    return eve_pitch_append(points, time_s, value, error);
}

/* Whole numbers that move about below this are likelier a melody than a voice that low. */
static eve_status
refuse_note_numbers(const eve_list *points, eve_error *error)
{
    static const double HIGHEST_SUNG_NOTE = 84;
    const eve_point *point = points->items;
    double low = INFINITY, high = 0;
    for (size_t i = 0; i < points->count; i++) {
        if (point[i].value != floor(point[i].value))
            return EVE_OK;
        if (point[i].value > 0)
            low = fmin(low, point[i].value);
        high = fmax(high, point[i].value);
    }
    if (low >= high || high > HIGHEST_SUNG_NOTE)
        return EVE_OK;
    return eve_fail(error, EVE_ERR_FORMAT,
                    "its pitches, %.0f to %.0f, look like note numbers; give pitch in Hz, or if "
                    "these are Hz, the header 'time,hz'",
                    low, high);
}

static eve_status
read_points(const eve_layout *layout, eve_curve **out, eve_error *error)
{
    eve_list points = EVE_POINT_LIST;
    eve_lines lines = layout->body;
    eve_record record;
    eve_status status = EVE_OK;
    bool names_hz = layout->names_hz;
    while (!status && eve_layout_next_record(layout, &lines, &record)) {
        status = eve_at_line(read_point(layout, &record, &points, error), lines.number, error);
        names_hz |= eve_span_contains(cell_of(layout, &record, EVE_COLUMN_VALUE), "Hz");
    }
    if (!status && layout->kind == EVE_CURVE_F0 && !names_hz)
        status = refuse_note_numbers(&points, error);
    if (!status && layout->kind == EVE_CURVE_F0)
        status = eve_pitch_curve(&points, out, error);
    else if (!status)
        status = eve_curve_from_points(layout->kind, &points, out, error);
    free(points.items);
    return status;
}

/* Where no header bounds it, a label runs to the end of its record, over any separators. */
static eve_span
label_of(const eve_layout *layout, const eve_record *record)
{
    size_t column = layout->column[EVE_COLUMN_LABEL];
    if (column == EVE_NO_COLUMN && !eve_layout_has(layout, EVE_COLUMN_VALUE))
        column = layout->n_headings;
    eve_span label = eve_record_cell(record, column);
    bool is_last =
        layout->separator == ' ' ? column + 1 >= layout->n_headings : column >= layout->n_headings;
    if (column >= record->n_filled || !is_last)
        return label;
    eve_span last = record->cells[record->n_filled - 1];
    return (eve_span){label.at, (size_t)(last.at - label.at) + last.length};
}

static eve_status
read_bounds(const eve_layout *layout, const eve_record *record, eve_region *region,
            eve_error *error)
{
    eve_status status = read_time(layout, record, EVE_COLUMN_TIME, &region->start_s, error);
    if (status)
        return status;
    /* Audacity also reads a time and a word as a point label. */
    eve_span end = cell_of(layout, record, EVE_COLUMN_END);
    if (layout->n_headings == 0 && record->n_filled <= layout->column[EVE_COLUMN_END] + 1 &&
        !eve_cell_starts_with_digit(end)) {
        region->end_s = region->start_s;
        eve_parse_time(end, layout->scale[EVE_COLUMN_END], &region->end_s);
        return EVE_OK;
    }
    /* A marker among regions has neither an end nor a length. */
    bool has_end = end.length > 0;
    if (!has_end && cell_of(layout, record, EVE_COLUMN_DURATION).length == 0) {
        region->end_s = region->start_s;
        return EVE_OK;
    }
    status = read_time(layout, record, has_end ? EVE_COLUMN_END : EVE_COLUMN_DURATION,
                       &region->end_s, error);
    if (!status && !has_end)
        region->end_s += region->start_s;
    return status;
}

static eve_status
read_region(const eve_layout *layout, const eve_record *record, eve_list *regions, eve_error *error)
{
    eve_region region = {0};
    eve_span style;
    eve_status status = check_width(layout, record, error);
    if (!status)
        status = read_bounds(layout, record, &region, error);
    if (status || region.end_s == region.start_s)
        return status;
    if (region.end_s < region.start_s)
        return eve_fail(error, EVE_ERR_FORMAT,
                        "the region ends before it starts; if the rows are not regions, give them "
                        "the header 'time,amount'");
    if (eve_parse_label(label_of(layout, record), &region.amount, &style, error))
        return EVE_ERR_FORMAT;
    if (cell_of(layout, record, EVE_COLUMN_VALUE).length > 0)
        status = read_amount(layout, record, &region.amount, error);
    return status ? status : eve_labels_add(regions, region, style, error);
}

static eve_status
read_regions(const eve_layout *layout, eve_curve **out, eve_error *error)
{
    eve_list regions = EVE_LABEL_LIST;
    eve_lines lines = layout->body;
    eve_record record;
    eve_status status = EVE_OK;
    while (!status && eve_layout_next_record(layout, &lines, &record))
        status = eve_at_line(read_region(layout, &record, &regions, error), lines.number, error);
    return eve_labels_finish(&regions, status, out, error);
}

eve_status
eve_read_table(eve_span text, eve_curve_kind kind, eve_curve **out, eve_error *error)
{
    eve_layout layout;
    eve_status status = eve_layout_find(text, kind, &layout, error);
    if (status)
        return status;
    if (!eve_layout_has_regions(&layout))
        return read_points(&layout, out, error);
    if (kind == EVE_CURVE_F0)
        return eve_fail(error, EVE_ERR_FORMAT,
                        "it holds regions or notes, not a pitch track; give rows of time and Hz");
    return read_regions(&layout, out, error);
}
