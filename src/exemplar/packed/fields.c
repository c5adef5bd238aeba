#include "exemplar/packed/fields.h"

#include <limits.h>
#include <math.h>

#include "base/memory.h"

typedef enum {
    REAL,    /* double */
    MEASURE, /* double that may be NaN, which SQLite stores as NULL */
    INTEGER, /* int */
    COUNT    /* size_t */
} field_kind;

typedef struct {
    const char *column;
    field_kind kind;
    size_t offset;
    double low, high;
} field;

#define EXEMPLAR(member) offsetof(eve_exemplar, member)
#define MAX_FRAMES (EVE_MAX_EXEMPLAR_S * EVE_MAX_RATE_HZ + 1)
#define MAX_ROWS (EVE_MAX_EXEMPLAR_S * EVE_STORE_MAX_F0_HZ * EVE_ROWS_PER_CYCLE)
#define MAX_TIME_S (EVE_MAX_EXEMPLAR_S + 1)

static const field exemplar_fields[] = {
    {"analysis_version", INTEGER, EXEMPLAR(info.analysis_version), 1, INT_MAX},
    {"n_layers", COUNT, EXEMPLAR(n_layers), 1, EVE_MAX_LAYERS},
    {"rate_hz", REAL, EXEMPLAR(info.rate_hz), EVE_MIN_RATE_HZ, EVE_MAX_RATE_HZ},
    {"n_frames", COUNT, EXEMPLAR(info.n_frames), 1, MAX_FRAMES},
    {"loop_start_s", REAL, EXEMPLAR(info.loop_start_s), 0, MAX_TIME_S},
    {"loop_end_s", REAL, EXEMPLAR(info.loop_end_s), 0, MAX_TIME_S},
    {"f0_step_s", REAL, EXEMPLAR(info.f0_step_s), 0, MAX_TIME_S},
    {"n_f0", COUNT, EXEMPLAR(info.n_f0), 0, 1000000},
    {"f0_hz", REAL, EXEMPLAR(character.f0_hz), 0, EVE_STORE_MAX_F0_HZ},
    {"macro_order", INTEGER, EXEMPLAR(character.order), 0, 1000},
    {"macro_hz", MEASURE, EXEMPLAR(character.macro_hz), 0, EVE_STORE_MAX_F0_HZ},
    {"roughness_0_1k_db", MEASURE, EXEMPLAR(character.roughness_db[0]), -400, 100},
    {"roughness_1_2k_db", MEASURE, EXEMPLAR(character.roughness_db[1]), -400, 100},
    {"roughness_2_4k_db", MEASURE, EXEMPLAR(character.roughness_db[2]), -400, 100},
    {"roughness_4_8k_db", MEASURE, EXEMPLAR(character.roughness_db[3]), -400, 100},
    {"jitter", MEASURE, EXEMPLAR(character.jitter), 0, 100},
    {"shimmer", MEASURE, EXEMPLAR(character.shimmer), 0, 100},
};

static const field instrument_fields[] = {
    {"dynamics", REAL, offsetof(eve_instrument_info, dynamics), 0, 1},
    {"attack", REAL, offsetof(eve_instrument_info, attack), 0, 1},
    {"sustain_s", REAL, offsetof(eve_instrument_info, sustain_s), 0, MAX_TIME_S},
    {"release_s", REAL, offsetof(eve_instrument_info, release_s), 0, MAX_TIME_S},
};

static const field layer_fields[] = {
    {"layer f0_hz", REAL, offsetof(eve_layer, f0_hz), EVE_STORE_MIN_F0_HZ, EVE_STORE_MAX_F0_HZ},
    {"n_bands", COUNT, offsetof(eve_layer, n_bands), 1, EVE_MAX_BANDS},
    {"n_rows", COUNT, offsetof(eve_layer, n_rows), EVE_MIN_LOOP_ROWS, MAX_ROWS},
    {"loop_start", COUNT, offsetof(eve_layer, loop_start), 0, MAX_ROWS},
    {"loop_end", COUNT, offsetof(eve_layer, loop_end), 0, MAX_ROWS},
};

static const struct {
    const field *at;
    int count;
} tables[] = {
    [EVE_FIELDS_EXEMPLAR] = {exemplar_fields, EVE_COUNT(exemplar_fields)},
    [EVE_FIELDS_INSTRUMENT] = {instrument_fields, EVE_COUNT(instrument_fields)},
    [EVE_FIELDS_LAYER] = {layer_fields, EVE_COUNT(layer_fields)},
};

static double
get(const field *f, const void *structure)
{
    const void *member = (const char *)structure + f->offset;
    if (f->kind == INTEGER)
        return *(const int *)member;
    return f->kind == COUNT ? (double)*(const size_t *)member : *(const double *)member;
}

static void
set(const field *f, void *structure, double value)
{
    void *member = (char *)structure + f->offset;
    if (f->kind == INTEGER)
        *(int *)member = (int)value;
    else if (f->kind == COUNT)
        *(size_t *)member = (size_t)value;
    else
        *(double *)member = value;
}

static bool
is_legal(const field *f, double value)
{
    if (isnan(value))
        return f->kind == MEASURE;
    bool whole = f->kind == INTEGER || f->kind == COUNT;
    return value >= f->low && value <= f->high && (!whole || value == floor(value));
}

int
eve_fields_count(eve_fields fields)
{
    return tables[fields].count;
}

const char *
eve_fields_fault(eve_fields fields, const void *structure)
{
    for (int i = 0; i < tables[fields].count; i++) {
        const field *f = &tables[fields].at[i];
        if (!is_legal(f, get(f, structure)))
            return f->column;
    }
    return NULL;
}

double
eve_fields_get(eve_fields fields, int index, const void *structure)
{
    return get(&tables[fields].at[index], structure);
}

const char *
eve_fields_set(eve_fields fields, int index, void *structure, double value)
{
    const field *f = &tables[fields].at[index];
    if (!is_legal(f, value))
        return f->column;
    set(f, structure, value);
    return NULL;
}
