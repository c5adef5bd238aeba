/* Adding, removing and describing, each whole or not at all. */
#include "base/error.h"
#include "store/db.h"
#include "store/read.h"
#include "store/settings.h"
#include "store/write.h"

static eve_status
require_writable(const eve_db *db, eve_error *error)
{
    if (!db->writable)
        return eve_fail(error, EVE_ERR_ARG, "the database was opened without EVE_DB_WRITE");
    if (!db->files[0].sql)
        return eve_fail(error, EVE_ERR_IO,
                        "the installed database is read-only, and you have none of your own yet; "
                        "eve-db-add creates it");
    return EVE_OK;
}

/* On some errors SQLite rolls back the whole transaction. What followed would be stored alone. */
static eve_status
require_live_transaction(const eve_file *file, eve_error *error)
{
    if (file->writing && !sqlite3_get_autocommit(file->sql))
        return EVE_OK;
    return eve_fail(error, EVE_ERR_IO, "%s: nothing was stored, because of an earlier failure",
                    file->path);
}

eve_status
eve_db_begin(eve_db *db, eve_error *error)
{
    if (db->in_transaction)
        return eve_fail(error, EVE_ERR_ARG, "eve_db_begin was called twice without a commit");
    eve_status status = require_writable(db, error);
    if (status == EVE_OK)
        status = eve_file_begin_write(&db->files[0], error);
    db->in_transaction = status == EVE_OK;
    return status;
}

eve_status
eve_db_commit(eve_db *db, eve_error *error)
{
    if (!db->in_transaction)
        return eve_fail(error, EVE_ERR_ARG, "eve_db_commit was called without eve_db_begin");
    db->in_transaction = false;
    eve_file *file = &db->files[0];
    return eve_file_end_write(file, require_live_transaction(file, error), error);
}

static eve_status
begin_change(eve_db *db, eve_error *error)
{
    eve_file *file = &db->files[0];
    eve_status status = require_writable(db, error);
    if (status != EVE_OK)
        return status;
    if (!db->in_transaction)
        return eve_file_begin_write(file, error);
    status = require_live_transaction(file, error);
    return status == EVE_OK ? eve_file_run(file, "SAVEPOINT change", error) : status;
}

static eve_status
end_change(eve_db *db, eve_status status, eve_error *error)
{
    eve_file *file = &db->files[0];
    if (!db->in_transaction)
        return eve_file_end_write(file, status, error);
    if (status == EVE_OK)
        status = eve_file_run(file, "RELEASE change", error);
    if (status != EVE_OK &&
        eve_file_run(file, "ROLLBACK TO change; RELEASE change", NULL) != EVE_OK)
        eve_file_end_write(file, status, NULL);
    return status;
}

static eve_status
delete_exemplar(eve_file *file, const char *name, eve_error *error)
{
    sqlite3_stmt *statement;
    eve_status status =
        eve_file_prepare(file, "DELETE FROM exemplar WHERE name = ?1", name, &statement, error);
    eve_file_step(file, statement, &status, error);
    sqlite3_finalize(statement);
    return status;
}

static eve_status
make_room(eve_file *file, const char *name, bool replace, eve_error *error)
{
    int64_t id, count;
    eve_status status = eve_find_exemplar(file, name, &id, error);
    if (status == EVE_OK && replace)
        return delete_exemplar(file, name, error);
    if (status == EVE_OK)
        return eve_fail(error, EVE_ERR_EXISTS, "%s already has an exemplar named '%s'", file->path,
                        name);
    if (status != EVE_ERR_NOT_FOUND)
        return status;
    status = eve_file_integer(file, "SELECT count(*) FROM exemplar", NULL, &count, error);
    return count < EVE_DB_MAX_EXEMPLARS ? status : eve_db_fail_too_many(file, error);
}

eve_status
eve_db_add(eve_db *db, const eve_exemplar *exemplar, const char *name, const char *style,
           const char *credit, unsigned flags, eve_error *error)
{
    if (flags & ~EVE_DB_REPLACE)
        return eve_fail(error, EVE_ERR_ARG, "%u is not a valid set of flags for eve_db_add", flags);
    if (!credit)
        credit = "";
    eve_status status = eve_vet_exemplar(exemplar, name, style, credit, error);
    if (status == EVE_OK)
        status = begin_change(db, error);
    if (status != EVE_OK)
        return status;
    status = make_room(&db->files[0], name, flags & EVE_DB_REPLACE, error);
    if (status == EVE_OK)
        status = eve_write_exemplar(&db->files[0], exemplar, name, style, credit, error);
    if (status == EVE_OK && (flags & EVE_DB_REPLACE))
        status = eve_prune_descriptions(&db->files[0], error);
    return end_change(db, status, error);
}

eve_status
eve_db_remove(eve_db *db, const char *name, eve_error *error)
{
    eve_file *file = NULL;
    int64_t id;
    eve_status status = eve_db_begin_read(db, error);
    if (status == EVE_OK)
        status = eve_db_find(db, name, &file, &id, error);
    eve_db_end_read(db);
    if (status == EVE_OK && file->installed)
        return eve_fail(error, EVE_ERR_ARG,
                        "'%s' is in the installed database, which is read-only; to hide its style, "
                        "add an exemplar of your own under that style's name",
                        name);
    if (status == EVE_OK)
        status = begin_change(db, error);
    if (status != EVE_OK)
        return status;
    status = delete_exemplar(file, name, error);
    if (status == EVE_OK)
        status = eve_prune_descriptions(file, error);
    return end_change(db, status, error);
}

/* begin_change, for a style that has exemplars in the file. */
static eve_status
begin_describing(eve_db *db, const char *style, eve_error *error)
{
    eve_status status = begin_change(db, error);
    if (status != EVE_OK)
        return status;
    int64_t id;
    status = eve_file_integer(&db->files[0], "SELECT id FROM exemplar WHERE style = ?1", style, &id,
                              error);
    if (status == EVE_ERR_NOT_FOUND)
        eve_error_set(error, "there is no style '%.*s' in %s; eve-db list shows the styles",
                      EVE_MAX_NAME_BYTES, style, db->files[0].path);
    return status == EVE_OK ? EVE_OK : end_change(db, status, error);
}

eve_status
eve_db_set_setting(eve_db *db, const char *style, const char *name, double value, eve_error *error)
{
    eve_status status = eve_vet_setting(name, value, error);
    if (status == EVE_OK)
        status = begin_describing(db, style, error);
    if (status != EVE_OK)
        return status;
    return end_change(db, eve_write_setting(&db->files[0], style, name, value, error), error);
}

eve_status
eve_db_set_summary(eve_db *db, const char *style, const char *summary, eve_error *error)
{
    eve_status status = eve_vet_summary(summary, error);
    if (status == EVE_OK)
        status = begin_describing(db, style, error);
    if (status != EVE_OK)
        return status;
    return end_change(db, eve_write_summary(&db->files[0], style, summary, error), error);
}
