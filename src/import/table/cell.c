#include "import/table/cell.h"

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

bool
eve_cell_is_time(eve_span cell)
{
    double time_s;
    return eve_parse_time(cell, 1, &time_s);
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
    return cell.length > 7 && strchr(".,", cell.at[cell.length - 7]);
}

bool
eve_cell_has_digit(eve_span cell)
{
    for (size_t i = 0; i < cell.length; i++)
        if (eve_is_digit(cell.at[i]))
            return true;
    return false;
}
