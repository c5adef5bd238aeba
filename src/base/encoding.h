/* Text, however it was saved or typed, as UTF-8. Not for the audio thread. */
#ifndef EVE_BASE_ENCODING_H
#define EVE_BASE_ENCODING_H

#include "eve.h"

/* Tell the encoding from the bytes: UTF-8, UTF-16, UTF-32, Shift-JIS, or else Windows-1252. Gives a
 * new string, without a byte-order mark or padding at its end; release it with free(). Fails with
 * EVE_ERR_FORMAT if the bytes are not text, in a message that starts "it" or "its". */
eve_status eve_decode_text(const void *bytes, size_t n_bytes, char **text, eve_error *error);

/* The bytes of the character that a string starts with; 0 if it is not valid UTF-8. */
size_t eve_utf8_length(const char *text);

/* Copy UTF-8 with its full-width digits, letters and signs, which East Asian keyboards type, as
 * ASCII. Stops when `room` bytes are written, and gives their count. out may equal text. */
size_t eve_narrow_text(const char *text, size_t n_bytes, char *out, size_t room);

#endif
