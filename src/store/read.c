#include "store/read.h"

#include <stdlib.h>
#include <string.h>

#include "base/error.h"
#include "exemplar/packed/blob.h"
#include "exemplar/packed/fields.h"
#include "exemplar/packed/validate.h"

enum {
    COLUMN_ID,
    COLUMN_NAME,
    COLUMN_STYLE,
    COLUMN_CREDIT,
    COLUMN_ANALYSIS_BYTES,
    COLUMN_FIELDS
};

/* One row of a table with blobs, and whose it is. */
typedef struct {
    eve_file *file;
    const eve_entry *entry;
    const char *table;
    int64_t id;
} blob_row;

/* EVE_OK if there is no fault. */
static eve_status
judge(const eve_file *file, const eve_entry *entry, const char *fault, eve_error *error)
{
    if (!fault)
        return EVE_OK;
    eve_error_set(
        error, "%s: exemplar '%s' is damaged (bad %s); %s", file->path, entry->name, fault,
        file->installed ? "install eve again" : "take it out with eve-db remove, and add it again");
    eve_error_make_printable(error);
    return EVE_ERR_FORMAT;
}

/* Leaves *out NULL if the column is not text of a legal length. */
static eve_status
copy_text(sqlite3_stmt *row, int column, size_t min_bytes, size_t max_bytes, char **out,
          eve_error *error)
{
    if (sqlite3_column_type(row, column) != SQLITE_TEXT)
        return EVE_OK;
    const char *text = (const char *)sqlite3_column_text(row, column);
    if (!text)
        return eve_fail_nomem(error);
    size_t n_bytes = (size_t)sqlite3_column_bytes(row, column);
    if (n_bytes < min_bytes || n_bytes > max_bytes || strlen(text) != n_bytes)
        return EVE_OK;
    *out = strdup(text);
    return *out ? EVE_OK : eve_fail_nomem(error);
}

/* Gives the name of the first column that is out of range, or NULL. */
static const char *
read_fields(eve_fields fields, sqlite3_stmt *row, int first_column, void *structure)
{
    const char *fault = NULL;
    for (int i = 0; !fault && i < eve_fields_count(fields); i++) {
        int type = sqlite3_column_type(row, first_column + i);
        double value = type == SQLITE_NULL ? NAN : INFINITY; /* which no field allows */
        if (type == SQLITE_INTEGER || type == SQLITE_FLOAT)
            value = sqlite3_column_double(row, first_column + i);
        fault = eve_fields_set(fields, i, structure, value);
    }
    return fault;
}

static const char *
read_numbers(sqlite3_stmt *row, eve_exemplar *exemplar)
{
    int first = COLUMN_FIELDS + eve_fields_count(EVE_FIELDS_EXEMPLAR);
    for (int i = 0; i < eve_fields_count(EVE_FIELDS_INSTRUMENT); i++)
        if (sqlite3_column_type(row, first + i) != SQLITE_NULL)
            exemplar->info.instrument = &exemplar->instrument;
    const char *fault = read_fields(EVE_FIELDS_EXEMPLAR, row, COLUMN_FIELDS, exemplar);
    if (!fault && exemplar->info.instrument)
        fault = read_fields(EVE_FIELDS_INSTRUMENT, row, first, &exemplar->instrument);
    return fault ? fault : eve_header_fault(exemplar);
}

eve_status
eve_entry_read(const eve_file *file, sqlite3_stmt *row, eve_entry *entry, eve_error *error)
{
    entry->id = sqlite3_column_int64(row, COLUMN_ID);
    entry->analysis_bytes = sqlite3_column_int64(row, COLUMN_ANALYSIS_BYTES);
    entry->exemplar = eve_exemplar_new();
    if (!entry->exemplar)
        return eve_fail_nomem(error);
    eve_status status = copy_text(row, COLUMN_NAME, 1, EVE_MAX_NAME_BYTES, &entry->name, error);
    if (status == EVE_OK)
        status = copy_text(row, COLUMN_STYLE, 1, EVE_MAX_NAME_BYTES, &entry->style, error);
    if (status == EVE_OK)
        status = copy_text(row, COLUMN_CREDIT, 0, EVE_MAX_CREDIT_BYTES, &entry->credit, error);
    if (status != EVE_OK)
        return status;
    if (!entry->name)
        return eve_file_damaged(file, "an exemplar has no valid name", error);
    if (!entry->style || !entry->credit)
        return judge(file, entry, entry->style ? "credit" : "style", error);
    if (entry->analysis_bytes <= 0 || entry->analysis_bytes > EVE_STORE_MAX_ANALYSIS_BYTES)
        return judge(file, entry, "analysis_bytes", error);
    entry->info = (eve_entry_info){entry->name, entry->style, entry->credit, file->installed,
                                   &entry->exemplar->info};
    return judge(file, entry, read_numbers(row, entry->exemplar), error);
}

void
eve_entry_clear(eve_entry *entry)
{
    eve_exemplar_free(entry->exemplar);
    free(entry->name);
    free(entry->style);
    free(entry->credit);
}

/* A new array of n_words from a blob of just that length, read straight into place; NULL if there
 * are none. Does nothing unless *status is EVE_OK, and sets it on failure. */
static void *
read_blob(const blob_row *row, const char *column, size_t n_words, size_t word_bytes,
          eve_status *status, eve_error *error)
{
    if (*status != EVE_OK)
        return NULL;
    size_t n_bytes = n_words * word_bytes;
    sqlite3_blob *blob = NULL;
    void *words = NULL;
    int code = sqlite3_blob_open(row->file->sql, "main", row->table, column, row->id, 0, &blob);
    bool fits = code == SQLITE_OK && (size_t)sqlite3_blob_bytes(blob) == n_bytes;
    if (fits && n_bytes > 0) {
        words = eve_blob_allocate(n_bytes);
        code = words ? sqlite3_blob_read(blob, words, (int)n_bytes, 0) : SQLITE_NOMEM;
    }
    /* SQLITE_ERROR is for a value that is no blob. */
    if (code == SQLITE_ERROR || (code == SQLITE_OK && !fits))
        *status = judge(row->file, row->entry, column, error);
    else
        *status = eve_file_status(row->file, code, error);
    sqlite3_blob_close(blob);
    if (words && *status == EVE_OK)
        eve_blob_reorder(words, n_bytes, word_bytes);
    return words;
}

static eve_status
read_layer_arrays(const blob_row *row, eve_layer *layer, eve_error *error)
{
    size_t n = layer->n_bands;
    eve_status status = EVE_OK;
    layer->steadiness = read_blob(row, "steadiness", n, sizeof(float), &status, error);
    layer->amplitude = read_blob(row, "amplitude", n, sizeof(float), &status, error);
    layer->harmonics =
        read_blob(row, "harmonics", 2 * n * eve_layer_knots(layer), sizeof(float), &status, error);
    layer->gains = read_blob(row, "gains", 2 * n * layer->n_rows, sizeof(int16_t), &status, error);
    return status == EVE_OK ? judge(row->file, row->entry, eve_layer_data_fault(layer), error)
                            : status;
}

/* Prepares *out only if it is NULL. */
static eve_status
prepare_for_id(eve_file *file, const char *sql, int64_t id, sqlite3_stmt **out, eve_error *error)
{
    eve_status status = *out ? EVE_OK : eve_file_prepare(file, sql, NULL, out, error);
    if (status == EVE_OK)
        sqlite3_bind_int64(*out, 1, id);
    return status;
}

/* Takes the layer's size from *bytes_left, before anything is allocated for it. */
static const char *
read_layer_shape(sqlite3_stmt *row, eve_exemplar *exemplar, size_t position, int64_t *bytes_left)
{
    if (position == exemplar->n_layers || sqlite3_column_int64(row, 1) != (int64_t)position)
        return "n_layers";
    eve_layer *layer = &exemplar->layers[position];
    const char *fault = read_fields(EVE_FIELDS_LAYER, row, 2, layer);
    if (!fault)
        fault = eve_layer_shape_fault(exemplar, layer);
    if (fault)
        return fault;
    *bytes_left -= (int64_t)eve_layer_bytes(layer);
    return *bytes_left < 0 ? "analysis_bytes" : NULL;
}

static eve_status
read_layers(eve_file *file, const eve_entry *entry, eve_error *error)
{
    eve_status status =
        prepare_for_id(file,
                       "SELECT id, position, f0_hz, n_bands, n_rows, loop_start, loop_end"
                       " FROM layer WHERE exemplar_id = ?1 ORDER BY position",
                       entry->id, &file->layer_query, error);
    sqlite3_stmt *query = file->layer_query;
    int64_t bytes_left = entry->analysis_bytes;
    size_t n = 0;
    for (; eve_file_step(file, query, &status, error); n++) {
        blob_row row = {file, entry, "layer", sqlite3_column_int64(query, 0)};
        status =
            judge(file, entry, read_layer_shape(query, entry->exemplar, n, &bytes_left), error);
        if (status == EVE_OK)
            status = read_layer_arrays(&row, &entry->exemplar->layers[n], error);
    }
    sqlite3_reset(query);
    if (status != EVE_OK)
        return status;
    if (n != entry->exemplar->n_layers)
        return judge(file, entry, "n_layers", error);
    return judge(file, entry, bytes_left == 0 ? NULL : "analysis_bytes", error);
}

static float *
read_16_bit_audio(const blob_row *row, size_t n_frames, eve_status *status, eve_error *error)
{
    int16_t *stored = read_blob(row, "audio", n_frames, sizeof *stored, status, error);
    float *audio = NULL;
    if (stored && *status == EVE_OK) {
        audio = malloc(n_frames * sizeof *audio);
        if (!audio)
            *status = eve_fail_nomem(error);
        for (size_t i = 0; audio && i < n_frames; i++)
            audio[i] = (float)stored[i] / EVE_BLOB_FULL_SCALE;
    }
    free(stored);
    return audio;
}

static eve_status
read_recording(eve_file *file, const eve_entry *entry, eve_error *error)
{
    sqlite3_stmt *query = NULL;
    eve_status status =
        prepare_for_id(file, "SELECT sample_bytes FROM recording WHERE exemplar_id = ?1", entry->id,
                       &query, error);
    int64_t sample_bytes =
        eve_file_step(file, query, &status, error) ? sqlite3_column_int64(query, 0) : 0;
    sqlite3_finalize(query);

    eve_exemplar *exemplar = entry->exemplar;
    size_t n_frames = exemplar->info.n_frames;
    blob_row row = {file, entry, "recording", entry->id};
    if (sample_bytes == sizeof(int16_t))
        exemplar->audio = read_16_bit_audio(&row, n_frames, &status, error);
    else if (sample_bytes == sizeof(float))
        exemplar->audio = read_blob(&row, "audio", n_frames, sizeof(float), &status, error);
    else if (status == EVE_OK)
        status = judge(file, entry, "audio", error);
    exemplar->f0_hz =
        read_blob(&row, "f0_track", exemplar->info.n_f0, sizeof(float), &status, error);
    return status == EVE_OK ? judge(file, entry, eve_recording_fault(exemplar), error) : status;
}

eve_status
eve_find_exemplar(eve_file *file, const char *name, int64_t *id, eve_error *error)
{
    if (file->format == 0 || strlen(name) > EVE_MAX_NAME_BYTES)
        return EVE_ERR_NOT_FOUND;
    return eve_file_integer(file, "SELECT id FROM exemplar WHERE name = ?1", name, id, error);
}

eve_status
eve_read_exemplar(eve_file *file, int64_t id, bool with_recording, eve_exemplar **out,
                  eve_error *error)
{
    *out = NULL;
    eve_entry entry = {0};
    eve_status status = prepare_for_id(file, "SELECT * FROM exemplar WHERE id = ?1", id,
                                       &file->exemplar_query, error);
    sqlite3_stmt *query = file->exemplar_query;
    if (!eve_file_step(file, query, &status, error)) {
        sqlite3_reset(query);
        return status == EVE_OK ? eve_file_damaged(file, "an index is wrong", error) : status;
    }
    status = eve_entry_read(file, query, &entry, error);
    sqlite3_reset(query);
    if (status == EVE_OK)
        status = read_layers(file, &entry, error);
    if (status == EVE_OK && with_recording)
        status = read_recording(file, &entry, error);
    if (status == EVE_OK) {
        *out = entry.exemplar;
        entry.exemplar = NULL;
    }
    eve_entry_clear(&entry);
    return status;
}
