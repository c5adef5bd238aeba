/* Loading a style: the one thing that every run of the engine asks of the database. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/error.h"
#include "exemplar/packed/validate.h"
#include "exemplar/style.h"
#include "store/choice.h"
#include "store/db.h"
#include "store/read.h"
#include "store/settings.h"

/* The caller frees *out even on failure. Reads the index alone. */
static eve_status
read_candidates(eve_file *file, const char *style, eve_candidate **out, size_t *n, eve_error *error)
{
    sqlite3_stmt *query;
    eve_status status = eve_file_prepare(
        file,
        "SELECT id, analysis_bytes, f0_hz, dynamics, attack FROM exemplar WHERE style = ?1"
        " ORDER BY f0_hz, dynamics, attack, analysis_bytes, id",
        style, &query, error);
    size_t capacity = 0;
    while (eve_file_step(file, query, &status, error)) {
        if (*n == EVE_DB_MAX_EXEMPLARS) {
            status = eve_db_fail_too_many(file, error);
            break;
        }
        if (*n == capacity) {
            capacity = 2 * capacity + 16;
            eve_candidate *grown = realloc(*out, capacity * sizeof *grown);
            if (!grown) {
                status = eve_fail_nomem(error);
                break;
            }
            *out = grown;
        }
        (*out)[(*n)++] =
            eve_candidate_at(sqlite3_column_int64(query, 0), sqlite3_column_int64(query, 1),
                             sqlite3_column_double(query, 2), sqlite3_column_double(query, 3),
                             sqlite3_column_double(query, 4));
    }
    sqlite3_finalize(query);
    return status;
}

static eve_status
load_chosen(eve_file *file, const eve_candidate *candidates, size_t n_candidates, eve_style **out,
            eve_error *error)
{
    eve_exemplar *exemplars[EVE_CHOICE_MAX_EXEMPLARS];
    size_t n = 0;
    eve_status status = EVE_OK;
    for (const eve_candidate *c = candidates; status == EVE_OK && c < candidates + n_candidates;
         c++) {
        if (!c->chosen)
            continue;
        status = eve_read_exemplar(file, c->id, false, &exemplars[n++], error);
        /* The bound on memory rests on the sizes in the index. */
        if (status == EVE_OK && eve_analysis_bytes(exemplars[n - 1]) != (uint64_t)c->n_bytes)
            status = eve_file_damaged(file, "an index is wrong", error);
    }
    if (status == EVE_OK)
        return eve_style_adopt(exemplars, n, out) == EVE_OK ? EVE_OK : eve_fail_nomem(error);
    while (n > 0)
        eve_exemplar_free(exemplars[--n]);
    return status;
}

/* EVE_ERR_NOT_FOUND, with no message, if this file lacks the style. */
static eve_status
load_from(eve_file *file, const char *style, eve_style **out, eve_error *error)
{
    if (file->format == 0 || strlen(style) > EVE_MAX_NAME_BYTES)
        return EVE_ERR_NOT_FOUND;
    eve_candidate *candidates = NULL;
    size_t n = 0;
    eve_status status = read_candidates(file, style, &candidates, &n, error);
    if (status == EVE_OK && n == 0)
        status = EVE_ERR_NOT_FOUND;
    if (status == EVE_OK) {
        eve_choose(candidates, n);
        status = load_chosen(file, candidates, n, out, error);
    }
    free(candidates);
    if (status == EVE_OK)
        status = eve_read_description(file, style, &(*out)->description, error);
    if (status != EVE_OK) {
        eve_style_free(*out);
        *out = NULL;
    }
    return status;
}

/* As many names as fit, in a text with room for at least one. */
static void
join_styles(const eve_listing *listing, char *text, size_t size)
{
    static const char more[] = " and more (see eve-db list)";
    size_t length = 0;
    const char *style;
    for (size_t i = 0; (style = eve_listing_style_at(listing, i)); i++) {
        if (length + strlen(", ") + strlen(style) + sizeof more > size) {
            memcpy(text + length, more, sizeof more);
            return;
        }
        length += (size_t)snprintf(text + length, size - length, "%s%s", i ? ", " : "", style);
    }
}

static eve_status
fail_unknown_style(eve_db *db, const char *name, eve_error *error)
{
    eve_listing *listing;
    eve_status status = eve_db_list(db, &listing, error);
    if (status != EVE_OK)
        return status;
    char known[sizeof error->message / 2] = "";
    join_styles(listing, known, sizeof known);
    eve_listing_free(listing);
    const eve_file *installed = &db->files[1];
    if (known[0])
        eve_error_set(error, "there is no style '%.*s' in %s; the styles are %s",
                      EVE_MAX_NAME_BYTES, name, eve_db_title(db), known);
    else if (installed->installed && !installed->sql)
        eve_error_set(error,
                      "there is no style '%.*s', nor any other: the installed database %s is "
                      "missing; run make install, or add a sample with eve-db-add",
                      EVE_MAX_NAME_BYTES, name, installed->path);
    else
        eve_error_set(error,
                      "there is no style '%.*s' in %s, nor any other; add one with eve-db-add",
                      EVE_MAX_NAME_BYTES, name, eve_db_title(db));
    eve_error_make_printable(error);
    return EVE_ERR_NOT_FOUND;
}

eve_status
eve_db_load_style(eve_db *db, const char *name, eve_style **out, eve_error *error)
{
    *out = NULL;
    eve_status status = EVE_ERR_NOT_FOUND;
    for (size_t i = 0; status == EVE_ERR_NOT_FOUND && i < EVE_DB_FILES; i++) {
        status = eve_file_begin_read(&db->files[i], error);
        if (status == EVE_OK)
            status = load_from(&db->files[i], name, out, error);
        eve_file_end_read(&db->files[i]);
    }
    return status == EVE_ERR_NOT_FOUND ? fail_unknown_style(db, name, error) : status;
}
