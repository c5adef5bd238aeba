/* The exemplar loader, on a damaged database. Random bytes would seldom get past SQLite, so the
 * input is a list of harms to do to a good file: to its values through SQL, then to its bytes.
 *
 * fuzz-sources: tests/store/sample.c
 */
#include <math.h>
#include <sqlite3.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "exemplar/style.h"
#include "store/sample.h"

#define require(condition) ((condition) ? (void)0 : abort())

enum {
    PATH_BYTES = 4200,
    MAX_HARMS = 12,
    MAX_COLUMNS = 64,
    N_EXEMPLARS = 3
};

typedef struct {
    uint8_t kind, column, row, spare;
    uint32_t place;
    union {
        double real;
        int64_t whole;
        int16_t small;
        unsigned char bytes[8];
    } value;
} harm;

enum {
    SET_REAL,
    SET_WHOLE,
    SET_NULL,
    NUDGE,
    RESIZE,
    POKE,
    DELETE,
    RESHAPE,
    PATCH_FILE,
    N_KINDS
};

static const char *const names[N_EXEMPLARS] = {"voice", "noise", "note"};

static struct {
    void *folder;
    unsigned char *bytes;
    size_t n_bytes, n_columns;
    char tables[MAX_COLUMNS][32], columns[MAX_COLUMNS][32];
} good;

static int
note_column(void *context, int n, char **values, char **headings)
{
    (void)context, (void)n, (void)headings;
    require(good.n_columns < MAX_COLUMNS);
    snprintf(good.tables[good.n_columns], sizeof *good.tables, "%s", values[0]);
    snprintf(good.columns[good.n_columns++], sizeof *good.columns, "%s", values[1]);
    return 0;
}

static void
clean_up(void)
{
    scratch_leave(&good.folder);
}

static void
make_good_file(void)
{
    char origin[PATH_BYTES]; /* libFuzzer's own paths are relative to it */
    require(getcwd(origin, sizeof origin));
    require(scratch_enter(&good.folder) == 0 && atexit(clean_up) == 0);
    for (size_t i = 0; i < N_EXEMPLARS; i++)
        require(sample_store("good.db", names[i], "s", i == 1 ? 0 : 100 + 50 * (double)i) ==
                EVE_OK);
    /* Small pages make more of the file's bytes structure. */
    require(sample_run_sql("good.db", "UPDATE exemplar SET dynamics = 0.5, attack = 0.5, sustain_s"
                                      " = 0.1, release_s = 0.2 WHERE name = 'note';"
                                      "INSERT INTO setting VALUES ('s', 'effort', 1);"
                                      "INSERT INTO summary VALUES ('s', 'Low');"
                                      "PRAGMA page_size = 512; VACUUM"));
    good.bytes = scratch_read("good.db", &good.n_bytes);
    sqlite3 *db;
    require(sqlite3_open("good.db", &db) == SQLITE_OK);
    sqlite3_exec(db,
                 "SELECT t.name, c.name FROM sqlite_master t, pragma_table_info(t.name) c"
                 " WHERE t.type = 'table'",
                 note_column, NULL, NULL);
    sqlite3_close(db);
    require(good.bytes && good.n_columns > 0);
    require(chdir(origin) == 0);
}

/* Give a layer another size, with blobs and a total that agree with it. */
static char *
reshape_sql(const harm *h, int row)
{
    int n_bands = (int)(h->place % 520), n_rows = h->value.small & 0x3FF;
    int n_frames = n_rows / EVE_ROWS_PER_KNOT + 2;
    return sqlite3_mprintf(
        "UPDATE layer SET n_bands = %d, n_rows = %d, steadiness = zeroblob(%d), amplitude ="
        " zeroblob(%d), harmonics = zeroblob(%d), gains = zeroblob(%d) WHERE id = %d;"
        "UPDATE exemplar SET analysis_bytes = (SELECT total(2 * length(amplitude) +"
        " length(harmonics) + length(gains)) FROM layer WHERE exemplar_id = exemplar.id)",
        n_bands, n_rows, 4 * n_bands, 4 * n_bands, 8 * n_bands * n_frames, 4 * n_bands * n_rows,
        row);
}

/* NULL if the harm is not one for SQL. */
static char *
new_value_sql(const harm *h, const char *column)
{
    int offset = (int)(h->place % 4096);
    switch (h->kind % N_KINDS) {
    case SET_REAL:
        return isfinite(h->value.real) ? sqlite3_mprintf("%!.17g", h->value.real)
                                       : sqlite3_mprintf("1e999");
    case SET_WHOLE:
        return sqlite3_mprintf("%lld", (long long)h->value.whole);
    case SET_NULL:
        return sqlite3_mprintf("NULL");
    case NUDGE:
        return sqlite3_mprintf("%s + %d", column, h->value.small);
    case RESIZE:
        return sqlite3_mprintf("zeroblob(length(%s) + %d)", column, h->value.small);
    case POKE:
        return sqlite3_mprintf("CAST(substr(%s, 1, %d) || x'%08X' || substr(%s, %d) AS %s)", column,
                               offset, (unsigned)h->value.whole, column, offset + 5,
                               h->spare % 2 ? "TEXT" : "BLOB");
    default:
        return NULL;
    }
}

static void
harm_values(sqlite3 *db, const harm *h)
{
    const char *table = good.tables[h->column % good.n_columns];
    const char *column = good.columns[h->column % good.n_columns];
    int row = 1 + h->row % 5;
    char *value = new_value_sql(h, column), *sql = NULL;
    /* These have one row, and no rowid. */
    if (value && (strcmp(table, "setting") == 0 || strcmp(table, "summary") == 0))
        sql = sqlite3_mprintf("UPDATE %s SET %s = %s", table, column, value);
    else if (value)
        sql = sqlite3_mprintf("UPDATE %s SET %s = %s WHERE rowid = %d", table, column, value, row);
    else if (h->kind % N_KINDS == DELETE)
        sql = sqlite3_mprintf("DELETE FROM %s WHERE rowid = %d", table, row);
    else if (h->kind % N_KINDS == RESHAPE)
        sql = reshape_sql(h, row);
    sqlite3_exec(db, sql, NULL, NULL, NULL); /* a constraint may refuse it */
    sqlite3_free(sql);
    sqlite3_free(value);
}

static void
write_harmed_file(const char *path, const harm *harms, size_t n_harms)
{
    require(scratch_write(path, good.bytes, good.n_bytes));
    sqlite3 *db;
    require(sqlite3_open(path, &db) == SQLITE_OK);
    sqlite3_exec(db, "PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF", NULL, NULL, NULL);
    for (size_t i = 0; i < n_harms; i++)
        harm_values(db, &harms[i]);
    sqlite3_close(db);
    size_t n_bytes;
    unsigned char *bytes = scratch_read(path, &n_bytes);
    for (const harm *h = harms; h < harms + n_harms; h++)
        for (size_t i = 0; h->kind % N_KINDS == PATCH_FILE && i <= h->spare % 8u; i++)
            bytes[(h->place + i) % n_bytes] = h->value.bytes[i];
    require(scratch_write(path, bytes, n_bytes));
    free(bytes);
}

/* The promises of exemplar.h, stated apart from the loader's own checks. The sanitizer judges the
 * arrays' lengths. */
static void
require_sound_layer(const eve_layer *layer)
{
    require(layer->f0_hz > 0 && isfinite(layer->f0_hz));
    require(layer->n_bands >= 1 && layer->n_bands <= EVE_MAX_BANDS);
    require(layer->loop_start < layer->loop_end && layer->loop_end <= layer->n_rows);
    require(layer->loop_end - layer->loop_start >= EVE_MIN_LOOP_ROWS);
    for (size_t b = 0; b < layer->n_bands; b++)
        require(isfinite(layer->steadiness[b]) && isfinite(layer->amplitude[b]));
    for (size_t i = 0; i < eve_layer_knots(layer) * layer->n_bands; i++)
        require(isfinite(layer->harmonics[i].amplitude) && isfinite(layer->harmonics[i].phase));
    volatile int16_t last = layer->gains[layer->n_rows * layer->n_bands - 1].im;
    (void)last;
}

static void
require_sound_exemplar(const eve_exemplar *exemplar)
{
    const eve_exemplar_info *info = &exemplar->info;
    require(info->n_f0 > 0 ? exemplar->n_layers == 1 : !exemplar->f0_hz);
    require(exemplar->n_layers >= 1 && exemplar->n_layers <= EVE_MAX_LAYERS);
    require(info->loop_start_s >= 0 && info->loop_start_s < info->loop_end_s);
    for (size_t i = 0; i < exemplar->n_layers; i++)
        require_sound_layer(&exemplar->layers[i]);
    for (size_t i = 0; i < info->n_frames; i++)
        require(isfinite(exemplar->audio[i]));
    for (size_t i = 0; i < info->n_f0; i++)
        require(exemplar->f0_hz[i] > 0 && isfinite(exemplar->f0_hz[i]));
}

static void
read_everything(eve_db *db)
{
    eve_error error;
    bool sound = eve_db_check(db, NULL, NULL, NULL, &error) == EVE_OK;
    eve_listing *listing;
    require(eve_db_list(db, &listing, &error) == EVE_OK || !sound);
    eve_listing_free(listing);
    eve_style *style;
    eve_status status = eve_db_load_style(db, "s", &style, &error);
    require(status == EVE_OK || status == EVE_ERR_NOT_FOUND || !sound);
    for (size_t i = 0; status == EVE_OK && i < style->n_layers; i++)
        require_sound_layer(style->layers[i]);
    eve_style_free(style);
    for (size_t i = 0; i < N_EXEMPLARS; i++) {
        eve_exemplar *exemplar;
        if (eve_db_load_exemplar(db, names[i], &exemplar, &error) == EVE_OK)
            require_sound_exemplar(exemplar);
        eve_exemplar_free(exemplar);
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t n_bytes);

int
LLVMFuzzerTestOneInput(const uint8_t *data, size_t n_bytes)
{
    if (!good.bytes)
        make_good_file();
    harm harms[MAX_HARMS];
    size_t n_harms = eve_min_size(n_bytes / sizeof *harms, MAX_HARMS);
    if (n_harms > 0)
        memcpy(harms, data, n_harms * sizeof *harms);
    char path[PATH_BYTES];
    snprintf(path, sizeof path, "%s/bad.db", (const char *)good.folder);
    write_harmed_file(path, harms, n_harms);
    eve_db *db;
    eve_error error;
    if (eve_db_open(path, 0, &db, &error) == EVE_OK)
        read_everything(db);
    eve_db_close(db);
    return 0;
}
