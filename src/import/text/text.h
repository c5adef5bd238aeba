/* A text file, however it was saved, as numbered lines of UTF-8. */
#ifndef EVE_IMPORT_TEXT_TEXT_H
#define EVE_IMPORT_TEXT_TEXT_H

#include "eve.h"
#include "import/text/span.h"

/* Decode UTF-8, UTF-16, UTF-32, Shift-JIS or Windows-1252, dropping a byte-order mark. The text
 * lies in `bytes` or in *storage, which the caller frees whatever the result. */
eve_status eve_text_decode(eve_span bytes, eve_span *text, char **storage, eve_error *error);

typedef struct {
    eve_span rest;
    eve_span line; /* the current one, without its LF, CRLF or CR */
    size_t number; /* of the current line, from 1 */
} eve_lines;

/* Move to the next line that is not blank; false at the end. Start from {.rest = text}. */
bool eve_lines_next(eve_lines *lines);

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
