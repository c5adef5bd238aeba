#include "recipe.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>

#include "base/memory.h"
#include "base/system.h"
#include "cli/text.h"

static const char SPACE[] = " \t\r\n";

const voice_settings recipe_defaults = {
    .length_s = 3,
    .lungs = 1,
    .folds[VOCAL] = {220, .gap = 0.3, .softness = 1, .leak = 0.01, .damping = 0.2, .buffet = 0.003},
    .folds[VENTRICULAR] =
        {.gap = 0.2, .softness = 2, .leak = 0.05, .damping = 0.2, .wander = 0.03, .buffet = 0.01},
    .folds[ARYEPIGLOTTIC] =
        {.gap = 0.2, .softness = 2, .leak = 0.05, .damping = 0.2, .wander = 0.03, .buffet = 0.01},
    .turbulence = 0.1,
    .formant_hz = {650, 1250, 2600},
    .bandwidth_hz = 200,
};

typedef struct {
    const char *name;
    size_t offset; /* of the double in voice_settings */
    double min, max;
} setting;

#define AT(member) offsetof(voice_settings, member)

/* clang-format off */
#define FOLD_SETTINGS(name, pair, min_rate_hz)                  \
    {name ".rate",    AT(folds[pair].rate_hz), min_rate_hz, 1000}, \
    {name ".gap",     AT(folds[pair].gap),     -0.5,  3},       \
    {name ".softness",   AT(folds[pair].softness),   0.1,   100},      \
    {name ".leak",    AT(folds[pair].leak),    0.001, 10},      \
    {name ".damping", AT(folds[pair].damping), 0.02,  1},       \
    {name ".wander",  AT(folds[pair].wander),  0,     0.25},    \
    {name ".buffet",  AT(folds[pair].buffet),  0,     1}

static const setting SETTINGS[] = {
    {"seconds",    AT(length_s),      0.01, EVE_MAX_EXEMPLAR_S},
    {"lungs",      AT(lungs),         0,    2},
    {"vibrato",    AT(vibrato_cents), 0,    200},
    FOLD_SETTINGS("vocal", VOCAL, 40),
    FOLD_SETTINGS("ventricular", VENTRICULAR, 0),
    FOLD_SETTINGS("aryepiglottic", ARYEPIGLOTTIC, 0),
    {"turbulence", AT(turbulence),    0,    1000},
    {"hiss",       AT(hiss),          0,    10},
    {"formant1",   AT(formant_hz[0]), 150,  1500},
    {"formant2",   AT(formant_hz[1]), 500,  3000},
    {"formant3",   AT(formant_hz[2]), 1500, 3500},
    {"bandwidth",  AT(bandwidth_hz),  20,   1000},
    {"low_cut",    AT(low_cut_hz),    0,    5000},
};
/* clang-format on */

static const setting *
find_setting(const char *name)
{
    for (size_t i = 0; i < EVE_COUNT(SETTINGS); i++)
        if (strcmp(SETTINGS[i].name, name) == 0)
            return &SETTINGS[i];
    return NULL;
}

/* Read the words that strtok_r has left: one value for all columns, or one for each. */
static bool
read_values(const setting *row, char **rest, recipe *out, eve_error *error)
{
    double values[RECIPE_MAX_COLUMNS];
    size_t count = 0;

    for (const char *word; (word = strtok_r(NULL, SPACE, rest)); count++) {
        if (count == RECIPE_MAX_COLUMNS)
            return error_fail(error, "%s has more than %d values", row->name, RECIPE_MAX_COLUMNS);
        if (!text_to_number(word, &values[count]) || values[count] < row->min ||
            values[count] > row->max)
            return error_fail(error, "%s takes numbers from %g to %g, not '%s'", row->name,
                              row->min, row->max, word);
    }
    if (count == 0)
        return error_fail(error, "%s needs a value", row->name);
    if (count > 1 && out->n_columns > 1 && count != out->n_columns)
        return error_fail(error, "%s has %zu values; give 1, or %zu as in the rows above",
                          row->name, count, out->n_columns);

    if (count > 1)
        out->n_columns = count;
    for (size_t i = 0; i < RECIPE_MAX_COLUMNS; i++)
        memcpy((char *)&out->columns[i] + row->offset, &values[i < count ? i : 0], sizeof *values);
    return true;
}

static bool
read_set(const char *text, recipe *out, eve_error *error)
{
    text = text ? text + strspn(text, SPACE) : "";
    size_t length = strlen(text);
    while (length > 0 && strchr(SPACE, text[length - 1]))
        length--;
    if (!strchr(text, '='))
        return error_fail(error, "set takes KEY=VALUE, such as effort=1");
    if (out->n_sets == RECIPE_MAX_SETS)
        return error_fail(error, "there are more than %d rows of set", RECIPE_MAX_SETS);
    memcpy(out->sets[out->n_sets++], text, length);
    return true;
}

static bool
read_row(char *line, recipe *out, eve_error *error)
{
    if (strlen(line) == RECIPE_MAX_LINE - 1)
        return error_fail(error, "the line is too long; keep it under %d bytes",
                          RECIPE_MAX_LINE - 1);
    line[strcspn(line, "#")] = '\0';

    char *rest;
    const char *name = strtok_r(line, SPACE, &rest);
    if (!name)
        return true;
    if (strcmp(name, "pitchless") == 0) {
        out->is_pitchless = true;
        return !strtok_r(NULL, SPACE, &rest) || error_fail(error, "pitchless takes no value");
    }
    if (strcmp(name, "set") == 0)
        return read_set(strtok_r(NULL, "\n", &rest), out, error);
    const setting *row = find_setting(name);
    if (!row)
        return error_fail(error, "there is no setting '%s'; docs/internals/simulator.md lists them",
                          name);
    return read_values(row, &rest, out, error);
}

static bool
read_rows(FILE *file, const char *path, recipe *out, eve_error *error)
{
    static const char byte_order_mark[] = "\xEF\xBB\xBF";
    char line[RECIPE_MAX_LINE];

    for (size_t number = 1; fgets(line, sizeof line, file); number++) {
        size_t skip = strncmp(line, byte_order_mark, 3) == 0 ? 3 : 0;
        eve_error cause;
        if (!read_row(line + skip, out, &cause))
            return error_fail(error, "%s, line %zu: %s", path, number, cause.message);
    }
    return !ferror(file) || error_fail(error, "%s: %s", path, strerror(errno));
}

bool
recipe_load(const char *path, recipe *out, eve_error *error)
{
    *out = (recipe){.n_columns = 1};
    for (size_t i = 0; i < RECIPE_MAX_COLUMNS; i++)
        out->columns[i] = recipe_defaults;

    FILE *file = eve_fopen(path, "r");
    if (!file)
        return error_fail(error, "%s: %s", path, strerror(errno));
    bool ok = read_rows(file, path, out, error);
    fclose(file);
    return ok;
}
