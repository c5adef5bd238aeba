/* One recording, and the named exemplars that eve-db-add makes of it. */
#ifndef EVE_TOOLS_DB_ADD_SAMPLE_H
#define EVE_TOOLS_DB_ADD_SAMPLE_H

#include "db-add/options.h"

typedef struct {
    const char *path;
    char *stem;
    eve_builder *builder;
    size_t n_results;
    char **names;
    bool loop_from_file;
    char *style, *credit; /* once it is stored */
} sample;

/* Read s->path and fill in the rest. Gives an exit status, having reported any failure. Free the
 * sample either way. */
int sample_analyse(const options *opts, sample *s);
void sample_free(sample *s);

#endif
