/* The command line of eve-morph. */
#ifndef EVE_MORPH_OPTIONS_H
#define EVE_MORPH_OPTIONS_H

#include "audiofile/render.h"

/* Strings point into argv, and are NULL when not given. */
typedef struct {
    effect how; /* still without its curves and styles */
    const eve_model_info *model;
    const char *db_path, *style, *curve_path, *f0_path, *track;
    double offset_s;
    eve_region *regions;
    size_t n_regions;
    param_setting *params;
    const char *out_dir;
    size_t n_threads;
    char **files;
    size_t n_files;
} options;

/* True if there is work to do. Otherwise all has been said, and *status is the exit status.
 * Release the options either way. */
bool options_parse(int argc, char **argv, options *out, int *status);
void options_release(options *o);

#endif
