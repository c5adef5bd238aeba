#include "store/db.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "base/error.h"
#include "store/read.h"

/* The XDG base directory specification treats an empty variable as unset. */
static const char *
variable(const char *name)
{
    const char *value = getenv(name);
    return value && value[0] ? value : NULL;
}

/* Leaves *out NULL for a user with no home. */
static eve_status
user_path(char **out, eve_error *error)
{
    const char *folder = variable("XDG_DATA_HOME"), *rest = "/eve/exemplars.db";
    if (!folder || folder[0] != '/') {
        folder = variable("HOME");
        rest = "/.local/share/eve/exemplars.db";
    }
    if (!folder)
        return EVE_OK;
    size_t size = strlen(folder) + strlen(rest) + 1;
    *out = malloc(size);
    if (!*out)
        return eve_fail_nomem(error);
    snprintf(*out, size, "%s%s", folder, rest);
    return EVE_OK;
}

/* path is as it was on return. */
static eve_status
make_parents(char *path, eve_error *error)
{
    eve_status status = EVE_OK;
    for (char *slash = path; status == EVE_OK && (slash = strchr(slash + 1, '/'));) {
        *slash = '\0';
        if (mkdir(path, 0700) != 0 && errno != EEXIST)
            status = eve_fail(error, EVE_ERR_IO,
                              "%s: cannot create the folder for your database (%s); set EVE_DB to "
                              "a file elsewhere",
                              path, strerror(errno));
        *slash = '/';
    }
    return status;
}

/* A home that cannot be entered, as under a service account, holds no database either. */
static bool
is_missing(const char *path)
{
    struct stat about;
    return !path || stat(path, &about) != 0;
}

static eve_status
open_usual_files(eve_db *db, const char *installed_path, unsigned flags, eve_error *error)
{
    eve_file *user = &db->files[0], *installed = &db->files[1];
    installed->installed = true;
    installed->path = strdup(installed_path);
    eve_status status = installed->path ? user_path(&user->path, error) : eve_fail_nomem(error);
    if (status == EVE_OK && !is_missing(installed->path))
        status = eve_file_open(installed, 0, error);
    if (status == EVE_OK && (flags & EVE_DB_CREATE))
        status = user->path ? make_parents(user->path, error)
                            : eve_fail(error, EVE_ERR_IO,
                                       "HOME is not set, so there is no place for your database; "
                                       "set it, or EVE_DB");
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
    if (!path)
        path = variable("EVE_DB");
    eve_status status;
    if (path) {
        db->files[0].path = strdup(path);
        status =
            db->files[0].path ? eve_file_open(&db->files[0], flags, error) : eve_fail_nomem(error);
    } else {
        status = open_usual_files(db, installed_path, flags, error);
    }
    if (status == EVE_OK)
        *out = db;
    else
        eve_db_close(db);
    return status;
}

eve_status
eve_db_open(const char *path, unsigned flags, eve_db **out, eve_error *error)
{
    return eve_db_open_over(path, EVE_INSTALLED_DB, flags, out, error);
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
