/* Where a user's own style comes from: a recording, a database, a style's file, or the bytes in a
 * host's project. None of it is for the audio thread. */
#ifndef EVE_TOOLS_PLUGIN_CORE_SOURCE_H
#define EVE_TOOLS_PLUGIN_CORE_SOURCE_H

#include "eve.h"

enum {
    SOURCE_TEXT_BYTES = 4096 /* with the terminator, as for a path on Linux */
};

typedef enum {
    SOURCE_PATH, /* of one of those files; "" for the usual databases */
    SOURCE_NAME, /* in a database; "" for the first style that is not an installed one */
    N_SOURCE_FIELDS
} source_field;

typedef struct {
    char fields[N_SOURCE_FIELDS][SOURCE_TEXT_BYTES];
} style_source;

typedef struct {
    eve_style *style;
    char name[EVE_MAX_NAME_BYTES + 1];
    const char *caveat; /* what the user should know about a recording; "" if nothing */
} titled_style;

/* A recording gives the style that eve-db-add would make of it. progress may be NULL. */
eve_status source_read(const style_source *source, eve_progress_reporter *progress, void *context,
                       titled_style *out, eve_error *error);

/* The name, a zero and the style's bytes, to be freed; NULL when out of memory. */
void *source_pack(const titled_style *titled, size_t *n_bytes);
eve_status source_unpack(const void *bytes, size_t n_bytes, titled_style *out, eve_error *error);

#endif
