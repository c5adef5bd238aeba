#include "store/write.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/error.h"
#include "base/memory.h"
#include "dsp/maths.h"
#include "exemplar/packed/blob.h"
#include "exemplar/packed/fields.h"
#include "exemplar/packed/validate.h"

static const char *
exemplar_fault(const eve_exemplar *exemplar)
{
    const char *fault = eve_header_fault(exemplar);
    for (size_t i = 0; !fault && i < exemplar->n_layers; i++) {
        fault = eve_layer_shape_fault(exemplar, &exemplar->layers[i]);
        if (!fault)
            fault = eve_layer_data_fault(&exemplar->layers[i]);
    }
    return fault ? fault : eve_recording_fault(exemplar);
}

static eve_status
vet_text(const char *text, const char *what, size_t max_bytes, eve_error *error)
{
    if (!text || !text[0])
        return eve_fail(error, EVE_ERR_ARG, "an exemplar's %s cannot be empty", what);
    if (strlen(text) > max_bytes)
        return eve_fail(error, EVE_ERR_LIMIT,
                        "an exemplar's %s has at most %zu bytes, and this one has %zu; shorten it",
                        what, max_bytes, strlen(text));
    return EVE_OK;
}

eve_status
eve_vet_exemplar(const eve_exemplar *exemplar, const char *name, const char *style,
                 const char *credit, eve_error *error)
{
    eve_status status = vet_text(name, "name", EVE_MAX_NAME_BYTES, error);
    if (status == EVE_OK)
        status = vet_text(style, "style", EVE_MAX_NAME_BYTES, error);
    if (status == EVE_OK && credit[0])
        status = vet_text(credit, "credit", EVE_MAX_CREDIT_BYTES, error);
    if (status != EVE_OK)
        return status;
    const char *fault = exemplar_fault(exemplar);
    if (fault)
        return eve_fail(
            error, EVE_ERR_ARG,
            "exemplar '%s' cannot be stored (bad %s); try another stretch of the sample", name,
            fault);
    if (eve_analysis_bytes(exemplar) > EVE_STORE_MAX_ANALYSIS_BYTES)
        return eve_fail(error, EVE_ERR_LIMIT,
                        "the analysis of exemplar '%s' is over %d MB; use a shorter stretch", name,
                        EVE_STORE_MAX_ANALYSIS_BYTES / 1000000);
    return EVE_OK;
}

/* An INTEGER column stores a whole double as an integer. */
static void
bind_fields(eve_fields fields, sqlite3_stmt *insert, int first_parameter, const void *structure)
{
    for (int i = 0; i < eve_fields_count(fields); i++)
        sqlite3_bind_double(insert, first_parameter + i, eve_fields_get(fields, i, structure));
}

/* Takes over words, which came from malloc or is NULL for want of memory. */
static bool
bind_owned(sqlite3_stmt *insert, int parameter, void *words, size_t n_words, size_t word_bytes)
{
    if (!words)
        return false;
    eve_blob_reorder(words, n_words * word_bytes, word_bytes);
    return sqlite3_bind_blob64(insert, parameter, words, n_words * word_bytes, free) == SQLITE_OK;
}

static bool
bind_array(sqlite3_stmt *insert, int parameter, const void *words, size_t n_words,
           size_t word_bytes)
{
    return bind_owned(insert, parameter, eve_duplicate(words, n_words, word_bytes), n_words,
                      word_bytes);
}

static bool
fits_16_bits(const float *audio, size_t n_frames)
{
    for (size_t i = 0; i < n_frames; i++) {
        float scaled = audio[i] * EVE_BLOB_FULL_SCALE;
        if (scaled < INT16_MIN || scaled > INT16_MAX || scaled != truncf(scaled))
            return false;
    }
    return true;
}

static int16_t *
to_16_bits(const float *audio, size_t n_frames)
{
    int16_t *stored = malloc(eve_max_size(n_frames, 1) * sizeof *stored);
    for (size_t i = 0; stored && i < n_frames; i++)
        stored[i] = (int16_t)(audio[i] * EVE_BLOB_FULL_SCALE);
    return stored;
}

/* Run and release an insert; `bound` is false if its blobs could not be made. */
static eve_status
finish(eve_file *file, sqlite3_stmt *insert, bool bound, eve_error *error)
{
    eve_status status = eve_file_status(file, bound ? sqlite3_step(insert) : SQLITE_NOMEM, error);
    sqlite3_finalize(insert);
    return status;
}

static eve_status
write_recording(eve_file *file, int64_t id, const eve_exemplar *exemplar, eve_error *error)
{
    sqlite3_stmt *insert;
    eve_status status =
        eve_file_prepare(file, "INSERT INTO recording VALUES (?, ?, ?, ?)", NULL, &insert, error);
    if (status != EVE_OK)
        return status;
    const float *audio = exemplar->audio;
    size_t n = exemplar->info.n_frames;
    bool narrow = fits_16_bits(audio, n);
    sqlite3_bind_int64(insert, 1, id);
    sqlite3_bind_int(insert, 2, narrow ? sizeof(int16_t) : sizeof(float));
    bool bound = bind_array(insert, 3, exemplar->f0_hz, exemplar->info.n_f0, sizeof(float)) &&
                 (narrow ? bind_owned(insert, 4, to_16_bits(audio, n), n, sizeof(int16_t))
                         : bind_array(insert, 4, audio, n, sizeof(float)));
    return finish(file, insert, bound, error);
}

static eve_status
write_layer(eve_file *file, int64_t id, size_t position, const eve_layer *layer, eve_error *error)
{
    sqlite3_stmt *insert;
    eve_status status =
        eve_file_prepare(file, "INSERT INTO layer VALUES (NULL, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
                         NULL, &insert, error);
    if (status != EVE_OK)
        return status;
    size_t n = layer->n_bands;
    sqlite3_bind_int64(insert, 1, id);
    sqlite3_bind_int(insert, 2, (int)position);
    bind_fields(EVE_FIELDS_LAYER, insert, 3, layer);
    int at = 3 + eve_fields_count(EVE_FIELDS_LAYER);
    bool bound = bind_array(insert, at, layer->steadiness, n, sizeof(float)) &&
                 bind_array(insert, at + 1, layer->amplitude, n, sizeof(float)) &&
                 bind_array(insert, at + 2, layer->harmonics, 2 * n * eve_layer_knots(layer),
                            sizeof(float)) &&
                 bind_array(insert, at + 3, layer->gains, 2 * n * layer->n_rows, sizeof(int16_t));
    return finish(file, insert, bound, error);
}

eve_status
eve_write_exemplar(eve_file *file, const eve_exemplar *exemplar, const char *name,
                   const char *style, const char *credit, eve_error *error)
{
    sqlite3_stmt *insert;
    eve_status status = eve_file_prepare(file,
                                         "INSERT INTO exemplar VALUES (NULL, ?, ?, ?, ?, ?, ?, ?,"
                                         " ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
                                         NULL, &insert, error);
    if (status != EVE_OK)
        return status;
    sqlite3_bind_int64(insert, 4, (int64_t)eve_analysis_bytes(exemplar));
    bind_fields(EVE_FIELDS_EXEMPLAR, insert, 5, exemplar);
    if (exemplar->info.instrument)
        bind_fields(EVE_FIELDS_INSTRUMENT, insert, 5 + eve_fields_count(EVE_FIELDS_EXEMPLAR),
                    exemplar->info.instrument);
    bool bound = sqlite3_bind_text(insert, 1, name, -1, SQLITE_STATIC) == SQLITE_OK &&
                 sqlite3_bind_text(insert, 2, style, -1, SQLITE_STATIC) == SQLITE_OK &&
                 sqlite3_bind_text(insert, 3, credit, -1, SQLITE_STATIC) == SQLITE_OK;
    status = finish(file, insert, bound, error);
    int64_t id = sqlite3_last_insert_rowid(file->sql);
    if (status == EVE_OK)
        status = write_recording(file, id, exemplar, error);
    for (size_t i = 0; status == EVE_OK && i < exemplar->n_layers; i++)
        status = write_layer(file, id, i, &exemplar->layers[i], error);
    return status;
}
