#include "store/file.h"

#include <errno.h>
#include <stdlib.h>

#include "base/error.h"
#include "base/system.h"
#include "store/connect.h"
#include "store/format.h"

void
eve_error_make_printable(eve_error *error)
{
    if (!error)
        return;
    for (unsigned char *c = (unsigned char *)error->message; *c; c++) {
        if (c[0] == 0xC2 && c[1] >= 0x80 && c[1] < 0xA0)
            c[0] = c[1] = ' ';
        else if (*c < ' ' || *c == 0x7F)
            *c = ' ';
    }
}

eve_status
eve_file_damaged(const eve_file *file, const char *why, eve_error *error)
{
    eve_error_set(error, "%s: the database is damaged (%s); get a fresh copy, or move it away",
                  file->path, why);
    eve_error_make_printable(error);
    return EVE_ERR_FORMAT;
}

static eve_status
fail_io(const eve_file *file, const char *cause, const char *advice, eve_error *error)
{
    return eve_fail(error, EVE_ERR_IO, "%s: %s; %s", file->path, cause, advice);
}

static eve_status
fail_system(const eve_file *file, int cause, const char *advice, eve_error *error)
{
    char text[128];
    return fail_io(file, eve_cause_text(cause, text, sizeof text), advice, error);
}

/* In the system's words where SQLite has its errno. On Windows it has another kind of number. */
static eve_status
fail_in_sqlite(const eve_file *file, int code, const char *advice, eve_error *error)
{
    int cause = sqlite3_system_errno(file->sql);
    if (cause == 0)
        sqlite3_file_control(file->sql, "main", SQLITE_FCNTL_LAST_ERRNO, &cause);
    return cause != 0 && sqlite3_vfs_find("unix")
               ? fail_system(file, cause, advice, error)
               : fail_io(file, sqlite3_errstr(code), advice, error);
}

eve_status
eve_file_status(const eve_file *file, int code, eve_error *error)
{
    if (code == SQLITE_IOERR_NOMEM)
        return eve_fail_nomem(error);
    if (code == SQLITE_READONLY_ROLLBACK)
        return fail_io(file, "a change to the database was interrupted",
                       "run eve-db check on it as a user who may write to it", error);
    switch (code & 0xFF) {
    case SQLITE_OK:
    case SQLITE_ROW:
    case SQLITE_DONE:
        return EVE_OK;
    case SQLITE_NOMEM:
        return eve_fail_nomem(error);
    case SQLITE_BUSY:
    case SQLITE_LOCKED:
        return fail_io(file, "another program keeps the database locked", "try again later", error);
    case SQLITE_FULL:
        return fail_io(file, "the disk is full", "make room and try again", error);
    case SQLITE_READONLY:
    case SQLITE_PERM:
        return fail_io(file, "the database or its folder is read-only", "work on a copy", error);
    case SQLITE_CANTOPEN:
        return fail_in_sqlite(file, code,
                              "check that its folder exists, and the permissions of both", error);
    case SQLITE_IOERR:
        return fail_in_sqlite(file, code,
                              "check the disk, its free space and any limit on file size", error);
    default:
        return eve_file_damaged(file, sqlite3_errmsg(file->sql), error);
    }
}

eve_status
eve_file_run(eve_file *file, const char *sql, eve_error *error)
{
    return eve_file_status(file, sqlite3_exec(file->sql, sql, NULL, NULL, NULL), error);
}

eve_status
eve_file_prepare(eve_file *file, const char *sql, const char *text, sqlite3_stmt **out,
                 eve_error *error)
{
    int code = sqlite3_prepare_v2(file->sql, sql, -1, out, NULL);
    if (code == SQLITE_OK && text)
        code = sqlite3_bind_text(*out, 1, text, -1, SQLITE_STATIC);
    return eve_file_status(file, code, error);
}

bool
eve_file_step(eve_file *file, sqlite3_stmt *statement, eve_status *status, eve_error *error)
{
    if (*status != EVE_OK)
        return false;
    int code = sqlite3_step(statement);
    *status = eve_file_status(file, code, error);
    return code == SQLITE_ROW;
}

eve_status
eve_file_integer(eve_file *file, const char *sql, const char *text, int64_t *out, eve_error *error)
{
    sqlite3_stmt *query;
    eve_status status = eve_file_prepare(file, sql, text, &query, error);
    bool found = eve_file_step(file, query, &status, error);
    *out = found ? sqlite3_column_int64(query, 0) : 0;
    sqlite3_finalize(query);
    return status == EVE_OK && !found ? EVE_ERR_NOT_FOUND : status;
}

static void
roll_back(eve_file *file)
{
    if (!sqlite3_get_autocommit(file->sql))
        sqlite3_exec(file->sql, "ROLLBACK", NULL, NULL, NULL);
}

static bool
is_writing(const eve_file *file)
{
    return file->writing && !sqlite3_get_autocommit(file->sql);
}

eve_status
eve_file_begin_read(eve_file *file, eve_error *error)
{
    /* Without locks, a connection would not notice that the file has changed since. */
    eve_status status = file->unlocked ? eve_connect(file, 0, error) : EVE_OK;
    if (status != EVE_OK || !file->sql || is_writing(file))
        return status;
    file->format = 0;
    roll_back(file); /* in case the last attempt ran out of memory */
    status = eve_file_run(file, "BEGIN", error);
    return status == EVE_OK ? eve_format_identify(file, error) : status;
}

void
eve_file_end_read(eve_file *file)
{
    if (file->sql && !is_writing(file))
        roll_back(file);
}

eve_status
eve_file_begin_write(eve_file *file, eve_error *error)
{
    if (file->unlocked)
        return eve_file_status(file, SQLITE_READONLY, error);
    file->format = 0;
    roll_back(file);
    eve_status status = eve_file_run(file, "BEGIN IMMEDIATE", error);
    if (status == EVE_OK)
        status = eve_format_identify(file, error);
    if (status == EVE_OK)
        status = eve_format_update(file, error);
    file->writing = status == EVE_OK;
    if (!file->writing)
        roll_back(file);
    return status;
}

eve_status
eve_file_end_write(eve_file *file, eve_status status, eve_error *error)
{
    if (status == EVE_OK)
        status = eve_file_run(file, "COMMIT", error);
    file->writing = false;
    if (status != EVE_OK) {
        roll_back(file);
        /* After a failed write, SQLite leaves the undoing to the next reader, who may lack the
         * right to do it. */
        sqlite3_exec(file->sql, "PRAGMA user_version", NULL, NULL, NULL);
    }
    return status;
}

eve_status
eve_file_open(eve_file *file, unsigned flags, eve_error *error)
{
    eve_facts facts;
    if (eve_path_facts(file->path, &facts)) {
        if (facts.kind != EVE_KIND_FILE)
            return eve_format_fail_foreign(file, error);
    } else if (errno != ENOENT) {
        return fail_system(file, errno, "check the path and its permissions", error);
    } else if (!(flags & EVE_DB_CREATE)) {
        return fail_io(file, "no such database", "check the path, or create it with eve-db-add",
                       error);
    }
    eve_status status = eve_connect(file, flags, error);
    if (status != EVE_OK)
        return status;
    status = eve_file_begin_read(file, error);
    eve_file_end_read(file);
    /* Blobs are read once, so a larger cache would only cost page faults. */
    return status == EVE_OK ? eve_file_run(file, "PRAGMA cache_size = -128", error) : status;
}

void
eve_file_close(eve_file *file)
{
    eve_disconnect(file);
    free(file->path);
}
