/* Recipes: text files with a row per setting and a column per posture. See
 * docs/internals/simulator.md. */
#ifndef EVE_SAMPLES_RECIPE_H
#define EVE_SAMPLES_RECIPE_H

#include <stdbool.h>

#include "eve.h"
#include "settings.h"

enum {
    RECIPE_MAX_COLUMNS = 32,
    RECIPE_MAX_LINE = 1024,
    RECIPE_MAX_SETS = 16
};

typedef struct {
    size_t n_columns;
    voice_settings columns[RECIPE_MAX_COLUMNS];
    bool is_pitchless;
    size_t n_sets;
    char sets[RECIPE_MAX_SETS][RECIPE_MAX_LINE]; /* KEY=VALUE, for eve-db set */
} recipe;

/* A clean, steady vowel: what a recipe starts from. */
extern const voice_settings recipe_defaults;

/* Every value that this gives is within the range that the simulator accepts. */
bool recipe_load(const char *path, recipe *out, eve_error *error);

#endif
