/* Exemplars and styles outside the program. fields.h lists their numbers, blob.h orders their
 * arrays and validate.h says what the engine may take for granted; the database is built on those
 * three. to_bytes.c and from_bytes.c use the same three for a style as one block of bytes, which
 * needs no SQLite. None of it runs on the audio thread.
 *
 * docs/reference/database.md gives the layout of the block; this is what its two ends share. */
#ifndef EVE_EXEMPLAR_PACKED_LAYOUT_H
#define EVE_EXEMPLAR_PACKED_LAYOUT_H

#include "eve.h"

#define EVE_PACKED_MAGIC "evestyle"

enum {
    EVE_PACKED_VERSION = 1,
    EVE_PACKED_MAGIC_BYTES = sizeof EVE_PACKED_MAGIC - 1,
    /* Of the version, a count, the length of a text, and the checksum. */
    EVE_PACKED_WORD_BYTES = 4,
    /* More than a split makes or a database loads. A model looks through them at every note. */
    EVE_PACKED_MAX_EXEMPLARS = 256
};

/* Adler-32, as in RFC 1950. Any gain is a legal one, so only a checksum can find damage there. */
uint32_t eve_packed_checksum(const unsigned char *bytes, size_t n_bytes);

#endif
