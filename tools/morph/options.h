/* The command line of eve-morph. */
#ifndef EVE_MORPH_OPTIONS_H
#define EVE_MORPH_OPTIONS_H

#include "audiofile/render.h"

/* Strings point into argv, and are NULL when not given. */
typedef struct {
    effect how; /* still without its curves and styles */
    const eve_model_info *model;
    const char *db_path, *style, *sample_path, *curve_path, *f0_path, *track;
    int controller; /* -1 if not given */
    double offset_s;
    eve_region *regions;
    size_t n_regions;
    param_setting *params;
    const char *out_dir, *audition_dir;
    bool force;
    size_t n_threads;
    char **files;
    size_t n_files;
} options;

/* True if there is work to do. Otherwise all has been said, and *status is the exit status.
 * Release the options either way. */
bool options_parse(int argc, char **argv, options *out, int *status);
void options_release(options *o);

/* Whether the model plays an instrument's notes in place of the voice. */
bool options_play_notes(const options *o);

#endif
