/* Reading all of a database, to find damage before it matters. */
#include <string.h>

#include "base/error.h"
#include "store/db.h"
#include "store/read.h"
#include "store/settings.h"

typedef struct {
    eve_db_reporter *report;
    void *context;
    size_t n_damaged;
    eve_error first_problem;
} findings;

/* Fails if the query, which asks for something wrong, has an answer. */
static eve_status
expect_nothing(eve_file *file, const char *sql, eve_error *error)
{
    sqlite3_stmt *query;
    eve_status status = eve_file_prepare(file, sql, NULL, &query, error);
    if (eve_file_step(file, query, &status, error)) {
        const char *answer = (const char *)sqlite3_column_text(query, 0);
        if (!answer)
            status = eve_fail_nomem(error);
        else if (strcmp(answer, "ok") != 0)
            status = eve_file_damaged(file, answer, error);
    }
    sqlite3_finalize(query);
    return status;
}

static eve_status
check_structure(eve_file *file, eve_error *error)
{
    eve_status status = expect_nothing(file, "PRAGMA integrity_check(1)", error);
    if (status != EVE_OK)
        return status;
    return expect_nothing(file,
                          "SELECT 'some data belongs to no exemplar' FROM"
                          " (SELECT exemplar_id FROM layer UNION ALL"
                          "  SELECT exemplar_id FROM recording)"
                          " WHERE exemplar_id NOT IN (SELECT id FROM exemplar)",
                          error);
}

/* Damage goes to the findings; only another kind of failure is returned. */
static eve_status
check_exemplar(eve_file *file, int64_t id, const char *name, findings *found, eve_error *error)
{
    eve_exemplar *exemplar;
    eve_error problem;
    eve_status status = eve_read_exemplar(file, id, true, &exemplar, &problem);
    eve_exemplar_free(exemplar);
    if (status != EVE_OK && status != EVE_ERR_FORMAT)
        return eve_fail(error, status, "%s", problem.message);
    if (status != EVE_OK && found->n_damaged++ == 0)
        found->first_problem = problem;
    if (found->report)
        found->report(found->context, name, status == EVE_OK ? NULL : problem.message);
    return EVE_OK;
}

static eve_status
check_file(eve_file *file, findings *found, eve_error *error)
{
    sqlite3_stmt *query = NULL;
    eve_status status = check_structure(file, error);
    if (status == EVE_OK)
        status = eve_file_prepare(file, "SELECT id, name FROM exemplar ORDER BY name", NULL, &query,
                                  error);
    for (size_t n = 0; eve_file_step(file, query, &status, error); n++) {
        /* The structure is sound, so the name is not NULL in the file. */
        const char *name = (const char *)sqlite3_column_text(query, 1);
        if (n == EVE_DB_MAX_EXEMPLARS)
            status = eve_db_fail_too_many(file, error);
        else if (name)
            status = check_exemplar(file, sqlite3_column_int64(query, 0), name, found, error);
        else
            status = eve_fail_nomem(error);
    }
    sqlite3_finalize(query);
    return status;
}

static eve_status
check_descriptions(eve_file *file, eve_error *error)
{
    sqlite3_stmt *query;
    eve_status status =
        eve_file_prepare(file, "SELECT DISTINCT style FROM exemplar", NULL, &query, error);
    while (eve_file_step(file, query, &status, error)) {
        const char *style = (const char *)sqlite3_column_text(query, 0);
        eve_description description = eve_description_empty();
        status =
            style ? eve_read_description(file, style, &description, error) : eve_fail_nomem(error);
        eve_description_clear(&description);
    }
    sqlite3_finalize(query);
    return status;
}

static eve_status
check_named(eve_db *db, const char *name, findings *found, eve_error *error)
{
    eve_file *file;
    int64_t id;
    eve_status status = eve_db_find(db, name, &file, &id, error);
    return status == EVE_OK ? check_exemplar(file, id, name, found, error) : status;
}

eve_status
eve_db_check(eve_db *db, const char *name, eve_db_reporter *report, void *context, eve_error *error)
{
    findings found = {.report = report, .context = context};
    eve_status status = eve_db_begin_read(db, error);
    if (status == EVE_OK && name)
        status = check_named(db, name, &found, error);
    for (size_t i = 0; !name && status == EVE_OK && i < EVE_DB_FILES; i++)
        if (db->files[i].format > 0)
            status = check_file(&db->files[i], &found, error);
    for (size_t i = 0; !name && status == EVE_OK && i < EVE_DB_FILES; i++)
        if (db->files[i].format > 0)
            status = check_descriptions(&db->files[i], error);
    eve_db_end_read(db);
    if (status != EVE_OK || found.n_damaged == 0)
        return status;
    return eve_fail(error, EVE_ERR_FORMAT, "%s", found.first_problem.message);
}
