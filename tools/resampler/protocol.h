/* The arguments of the UTAU resampler protocol. */
#ifndef EVE_RESAMPLER_PROTOCOL_H
#define EVE_RESAMPLER_PROTOCOL_H

#include "eve.h"

/* Places in argv. */
enum {
    ARG_INPUT = 1,
    ARG_OUTPUT = 2,
    ARG_NOTE = 3,
    ARG_VELOCITY = 4, /* the last that must be there */
    ARG_FLAGS = 5,
    ARG_TEMPO = 12,
    ARG_BEND = 13,
};

#define BEND_MAX_VALUES ((size_t)1 << 20) /* an hour and a half at 120 beats a minute */

typedef struct {
    bool has_amount;
    double amount;                           /* from Eg, as 0..1 */
    int style;                               /* from Es and a number; 0 for the default */
    char style_name[EVE_MAX_NAME_BYTES + 1]; /* from Es[NAME]; else empty */
} own_flags;

/* Read Eg and Es, in characters of either width, and remove them from the text. The first of each
 * counts. */
own_flags flags_extract(char *text);

/* "C4" is 60, and "A#3" 58. */
bool note_parse(const char *text, int *number);

/* The seconds between a pitch bend's values, from a tempo such as "!120". */
bool tempo_parse_step(const char *text, double *step_s);

/* Decode a pitch bend to cents, which the caller frees. False if it is malformed, too long, or
 * there is no memory. */
bool bend_parse(const char *text, short **cents, size_t *n_values);

#endif
