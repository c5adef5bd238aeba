/* The settings file of eve-resampler: lines of KEY = VALUE. */
#ifndef EVE_RESAMPLER_SETTINGS_H
#define EVE_RESAMPLER_SETTINGS_H

#include "eve.h"

#define SETTINGS_MAX_BYTES 65536
#define SETTINGS_MAX_STYLE 20

/* Each string is NULL if not set. Start from {0}. */
typedef struct {
    char *path; /* of the file, which need not exist */
    char *resampler, *db, *model;
    char *styles[SETTINGS_MAX_STYLE + 1]; /* by the number in the Es flag */
} settings;

/* Read the file beside the program or else the user's, if there is one, then the environment.
 * Release the settings either way. */
bool settings_load(settings *out, eve_error *error);
void settings_release(settings *s);

/* Read text in any encoding. s->path must be set, and error is not NULL. */
bool settings_parse(const void *bytes, size_t n_bytes, settings *s, eve_error *error);

/* The style that an Es flag stands for; NULL if none. */
const char *settings_style(const settings *s, int number);

#endif
