#include "import/text/text.h"

#include <stdio.h>

#include "base/error.h"
#include "dsp/maths.h"

enum {
    HEAD_BYTES = 8192
};

bool
eve_lines_next(eve_lines *lines)
{
    while (lines->rest.length > 0) {
        eve_span line = {lines->rest.at, 0};
        while (line.length < lines->rest.length && line.at[line.length] != '\n' &&
               line.at[line.length] != '\r')
            line.length++;
        lines->rest = eve_span_after(lines->rest, line.length);
        eve_span_take_prefix(&lines->rest, "\r");
        eve_span_take_prefix(&lines->rest, "\n");
        lines->number++;
        lines->line = line;
        if (eve_span_trim(line).length > 0)
            return true;
    }
    return false;
}

eve_span
eve_text_head(eve_span text)
{
    return (eve_span){text.at, eve_min_size(text.length, HEAD_BYTES)};
}

bool
eve_text_has_line(eve_span text, const char *pattern)
{
    for (eve_lines lines = {.rest = eve_text_head(text)}; eve_lines_next(&lines);) {
        eve_span line = eve_span_trim(lines.line);
        if (eve_span_take_pattern(&line, pattern))
            return true;
    }
    return false;
}

void
eve_error_locate(eve_error *error, const char *place)
{
    if (!error)
        return;
    eve_error cause = *error;
    eve_error_set(error, "%s: %s", place, cause.message);
}

void
eve_error_locate_line(eve_error *error, size_t line)
{
    char place[32];
    snprintf(place, sizeof place, "line %zu", line);
    eve_error_locate(error, place);
}
