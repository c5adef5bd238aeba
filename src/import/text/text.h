/* Text for the readers: span.h has its pieces, this header its numbered lines, and quantity.h the
 * numbers, times and labels in them. It is UTF-8 by now; see base/encoding.h. Not for the audio
 * thread. */
#ifndef EVE_IMPORT_TEXT_TEXT_H
#define EVE_IMPORT_TEXT_TEXT_H

#include "eve.h"
#include "import/text/span.h"

typedef struct {
    eve_span rest;
    eve_span line; /* the current one, without its LF, CRLF or CR */
    size_t number; /* of the current line, from 1 */
} eve_lines;

/* Move to the next line that is not blank; false at the end. Start from {.rest = text}. */
bool eve_lines_next(eve_lines *lines);

/* As much of a file as tells its format. */
eve_span eve_text_head(eve_span text);

/* Whether a line of the head starts with this; see eve_span_take_pattern. */
bool eve_text_has_line(eve_span text, const char *pattern);

/* Put "PLACE: " or "line N: " before the message of a failure. */
void eve_error_locate(eve_error *error, const char *place);
void eve_error_locate_line(eve_error *error, size_t line);

static inline eve_status
eve_at_line(eve_status status, size_t line, eve_error *error)
{
    if (status && status != EVE_ERR_NOMEM)
        eve_error_locate_line(error, line);
    return status;
}

#endif
