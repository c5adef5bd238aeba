#include "import/table/cell.h"

#include "base/encoding.h"
#include "base/memory.h"
#include "import/text/quantity.h"

bool
eve_cell_is_no_pitch(eve_span cell)
{
    static const char *const words[] = {"",         "nan",           "-nan",      "na",
                                        "n/a",      "#n/a",          "null",      "-",
                                        "unvoiced", "--undefined--", "undefined", "none"};
    for (size_t i = 0; i < EVE_COUNT(words); i++)
        if (eve_span_is(cell, words[i]))
            return true;
    return false;
}

static bool
is_like(eve_span cell, const char *pattern)
{
    return eve_span_take_pattern(&cell, pattern) && cell.length == 0;
}

/* A bar, a beat, and a part of the beat. A date has a month such as 03, or a year such as 2026. */
static bool
is_in_bars(eve_span cell)
{
    bool has_pipes = is_like(cell, "9|9|9");
    if (!has_pipes && !is_like(cell, "9.9.9") && !is_like(cell, "9.9.9.9"))
        return false;
    size_t n_digits[3];
    bool is_padded = false;
    for (size_t i = 0; i < EVE_COUNT(n_digits); i++) {
        is_padded |= i < 2 && cell.at[0] == '0';
        n_digits[i] = eve_span_take_digits(&cell).length;
        cell = eve_span_after(cell, cell.length > 0);
    }
    return !is_padded && n_digits[0] <= 3 && (has_pipes ? n_digits[2] == 3 : n_digits[2] <= 3);
}

const char *
eve_cell_foreign_time(eve_span cell)
{
    if (is_in_bars(cell))
        return "bars and beats, and the file has no tempo";
    if (is_like(cell, "9:9:9:9") || is_like(cell, "9:9:9;9"))
        return "hours, minutes, seconds and video frames, and the file has no frame rate";
    return NULL;
}

bool
eve_cell_is_time(eve_span cell)
{
    double time_s;
    return eve_parse_time(cell, 1, &time_s) || eve_cell_foreign_time(cell);
}

bool
eve_cell_is_quantity(eve_span cell)
{
    double value;
    return eve_cell_is_time(cell) || eve_parse_with_unit(cell, "%", &value) ||
           eve_parse_with_unit(cell, "Hz", &value);
}

bool
eve_cell_is_formula_error(eve_span cell)
{
    return eve_span_starts(cell, "#") && !eve_span_has(cell, ' ') &&
           (strchr("!?", cell.at[cell.length - 1]) || eve_span_is(cell, "#N/A"));
}

bool
eve_cell_has_six_places(eve_span cell)
{
    char buffer[32];
    size_t length = eve_narrow_text(cell.at, cell.length, buffer, sizeof buffer);
    return length > 7 && strchr(".,", buffer[length - 7]);
}

bool
eve_cell_starts_with_digit(eve_span cell)
{
    char first;
    return eve_narrow_text(cell.at, cell.length, &first, 1) == 1 && eve_is_digit(first);
}

bool
eve_cell_has_digit(eve_span cell)
{
    for (size_t i = 0; i < cell.length; i++)
        if (eve_cell_starts_with_digit(eve_span_after(cell, i)))
            return true;
    return false;
}
