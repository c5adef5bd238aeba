#include "store/db.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "base/error.h"
#include "base/system.h"
#include "store/read.h"

static eve_status
make_user_folder(const char *path, eve_error *error)
{
    if (!path)
        return eve_fail(error, EVE_ERR_IO,
                        "HOME is not set, so there is no place for your database; set it, or "
                        "EVE_DB");
    char *folder = eve_path_beside(path, ""), cause[128];
    eve_status status = EVE_OK;
    if (!folder || !eve_make_folders(folder, 0700))
        status = !folder || errno == ENOMEM
                     ? eve_fail_nomem(error)
                     : eve_fail(error, EVE_ERR_IO,
                                "%s: cannot create the folder for your database (%s); set EVE_DB "
                                "to a file elsewhere",
                                folder, eve_cause_text(errno, cause, sizeof cause));
    free(folder);
    return status;
}

/* A home that cannot be entered, as under a service account, holds no database either. */
static bool
is_missing(const char *path)
{
    eve_facts facts;
    return !path || !eve_path_facts(path, &facts);
}

static eve_status
open_usual_files(eve_db *db, const char *installed_path, unsigned flags, eve_error *error)
{
    eve_file *user = &db->files[0], *installed = &db->files[1];
    installed->installed = true;
    installed->path = installed_path ? strdup(installed_path) : eve_installed_path("exemplars.db");
    user->path = eve_user_path(EVE_FOLDER_DATA, "eve/exemplars.db");
    if (!installed->path || (!user->path && errno == ENOMEM))
        return eve_fail_nomem(error);
    eve_status status = is_missing(installed->path) ? EVE_OK : eve_file_open(installed, 0, error);
    if (status == EVE_OK && (flags & EVE_DB_CREATE))
        status = make_user_folder(user->path, error);
    if (status == EVE_OK && ((flags & EVE_DB_CREATE) || !is_missing(user->path)))
        status = eve_file_open(user, flags, error);
    return status;
}

eve_status
eve_db_open_over(const char *path, const char *installed_path, unsigned flags, eve_db **out,
                 eve_error *error)
{
    *out = NULL;
    if (flags != 0 && flags != EVE_DB_WRITE && flags != (EVE_DB_WRITE | EVE_DB_CREATE))
        return eve_fail(error, EVE_ERR_ARG, "%u is not a valid set of database flags", flags);
    if (path && !path[0])
        return eve_fail(error, EVE_ERR_ARG, "the database's file name is empty");
    eve_db *db = calloc(1, sizeof *db);
    if (!db)
        return eve_fail_nomem(error);
    db->writable = flags & EVE_DB_WRITE;
    db->files[0].path = path ? strdup(path) : eve_variable("EVE_DB");
    eve_status status;
    if (db->files[0].path)
        status = eve_file_open(&db->files[0], flags, error);
    else if (path || errno == ENOMEM)
        status = eve_fail_nomem(error);
    else
        status = open_usual_files(db, installed_path, flags, error);
    if (status == EVE_OK)
        *out = db;
    else
        eve_db_close(db);
    return status;
}

eve_status
eve_db_open(const char *path, unsigned flags, eve_db **out, eve_error *error)
{
    return eve_db_open_over(path, NULL, flags, out, error);
}

void
eve_db_close(eve_db *db)
{
    if (!db)
        return;
    for (size_t i = 0; i < EVE_DB_FILES; i++)
        eve_file_close(&db->files[i]);
    free(db);
}

const char *
eve_db_path(const eve_db *db)
{
    return db->files[0].path;
}

const char *
eve_db_title(const eve_db *db)
{
    return db->files[1].installed ? "your database or the installed one" : db->files[0].path;
}

eve_status
eve_db_fail_too_many(const eve_file *file, eve_error *error)
{
    return eve_fail(error, EVE_ERR_LIMIT,
                    "%s: a database holds at most %d exemplars; use several files", file->path,
                    EVE_DB_MAX_EXEMPLARS);
}

eve_status
eve_db_begin_read(eve_db *db, eve_error *error)
{
    eve_status status = EVE_OK;
    for (size_t i = 0; status == EVE_OK && i < EVE_DB_FILES; i++)
        status = eve_file_begin_read(&db->files[i], error);
    return status;
}

void
eve_db_end_read(eve_db *db)
{
    for (size_t i = 0; i < EVE_DB_FILES; i++)
        eve_file_end_read(&db->files[i]);
}

eve_status
eve_db_find(eve_db *db, const char *name, eve_file **file, int64_t *id, eve_error *error)
{
    for (size_t i = 0; i < EVE_DB_FILES; i++) {
        *file = &db->files[i];
        eve_status status = eve_find_exemplar(*file, name, id, error);
        if (status != EVE_ERR_NOT_FOUND)
            return status;
    }
    return eve_fail(error, EVE_ERR_NOT_FOUND,
                    "there is no exemplar '%.*s' in %s; eve-db list shows the names",
                    EVE_MAX_NAME_BYTES, name, eve_db_title(db));
}

eve_status
eve_db_load_exemplar(eve_db *db, const char *name, eve_exemplar **out, eve_error *error)
{
    *out = NULL;
    eve_file *file = NULL;
    int64_t id = 0;
    eve_status status = eve_db_begin_read(db, error);
    if (status == EVE_OK)
        status = eve_db_find(db, name, &file, &id, error);
    if (status == EVE_OK)
        status = eve_read_exemplar(file, id, true, out, error);
    eve_db_end_read(db);
    return status;
}
