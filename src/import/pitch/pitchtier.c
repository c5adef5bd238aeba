/* Praat's PitchTier. The long, short and spreadsheet forms hold the same numbers in the same
 * order, with more or fewer words around them: start, end, count, then each time and pitch. */
#include <math.h>
#include <stdlib.h>

#include "base/bytes.h"
#include "base/error.h"
#include "import/pitch/points.h"
#include "import/pitch/readers.h"
#include "import/text/quantity.h"
#include "import/text/text.h"

/* The next number that stands alone, passing over words and what follows a "!". */
static bool
take_number(eve_lines *lines, double *value)
{
    do {
        while (lines->line.length > 0) {
            eve_span word = eve_span_word(&lines->line);
            if (eve_span_starts(word, "!"))
                break;
            if (eve_parse_number(word, value))
                return true;
            if (eve_span_is(word, "--undefined--")) {
                *value = NAN;
                return true;
            }
        }
    } while (eve_lines_next(lines));
    return false;
}

static eve_status
miscounted(eve_error *error)
{
    return eve_fail(error, EVE_ERR_FORMAT,
                    "the PitchTier does not hold the number of points that it states; save it "
                    "again from Praat");
}

static eve_status
read_text_points(eve_lines *lines, eve_list *points, eve_error *error)
{
    double start_s, end_s, count, time_s, f0_hz;
    if (!take_number(lines, &start_s) || !take_number(lines, &end_s) || !take_number(lines, &count))
        return miscounted(error);
    while (take_number(lines, &time_s)) {
        if (!take_number(lines, &f0_hz))
            return miscounted(error);
        eve_status status = eve_pitch_append(points, time_s, f0_hz, error);
        if (status)
            return status;
    }
    return (double)points->count == count ? EVE_OK : miscounted(error);
}

eve_status
eve_read_pitchtier(eve_span text, eve_curve **out, eve_error *error)
{
    eve_list points = EVE_POINT_LIST;
    eve_lines lines = {.rest = text};
    eve_status status = read_text_points(&lines, &points, error);
    status =
        status ? eve_at_line(status, lines.number, error) : eve_pitch_curve(&points, out, error);
    free(points.items);
    return status;
}

/* The same numbers, big-endian, after the signature: doubles, but for a count of 32 bits. */
eve_status
eve_read_binary_pitchtier(eve_span bytes, eve_curve **out, eve_error *error)
{
    const size_t count_at = strlen(EVE_BINARY_PITCHTIER) + 16, points_at = count_at + 4;
    if (bytes.length < points_at ||
        16 * eve_bytes_get(bytes.at + count_at, 4, EVE_BIG_ENDIAN) != bytes.length - points_at)
        return miscounted(error);
    eve_list points = EVE_POINT_LIST;
    eve_status status = EVE_OK;
    for (size_t at = points_at; at < bytes.length && !status; at += 16)
        status = eve_pitch_append(&points, eve_bytes_double(bytes.at + at, EVE_BIG_ENDIAN),
                                  eve_bytes_double(bytes.at + at + 8, EVE_BIG_ENDIAN), error);
    if (!status)
        status = eve_pitch_curve(&points, out, error);
    free(points.items);
    return status;
}
