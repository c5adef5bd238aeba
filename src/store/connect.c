#include "store/connect.h"

#include <string.h>

#include "base/error.h"
#include "store/format.h"

enum {
    BUSY_TIMEOUT_MS = 60000,
    /* Above the largest row that validation lets in. */
    MAX_ROW_BYTES = 32 << 20,
    MAX_SQL_BYTES = 16 << 10
};

/* secure_delete keeps a removed recording out of a file that is shared later. */
static const char pragmas[] = "PRAGMA cell_size_check = ON; PRAGMA foreign_keys = ON;"
                              "PRAGMA secure_delete = ON; PRAGMA temp_store = MEMORY;";

void
eve_disconnect(eve_file *file)
{
    sqlite3_finalize(file->exemplar_query);
    sqlite3_finalize(file->layer_query);
    sqlite3_finalize(file->description_query);
    file->exemplar_query = file->layer_query = file->description_query = NULL;
    sqlite3_close(file->sql);
    file->sql = NULL;
}

/* Takes over name, which came from SQLite's allocator or is NULL for want of memory. */
static eve_status
open_as(eve_file *file, char *name, int mode, eve_error *error)
{
    eve_disconnect(file);
    int code =
        name ? sqlite3_open_v2(name, &file->sql, mode | SQLITE_OPEN_NOMUTEX, NULL) : SQLITE_NOMEM;
    sqlite3_free(name);
    if (code != SQLITE_OK)
        return eve_file_status(file, code, error);
    sqlite3_extended_result_codes(file->sql, 1);
    sqlite3_busy_timeout(file->sql, BUSY_TIMEOUT_MS);
    sqlite3_limit(file->sql, SQLITE_LIMIT_LENGTH, MAX_ROW_BYTES);
    sqlite3_limit(file->sql, SQLITE_LIMIT_SQL_LENGTH, MAX_SQL_BYTES);
    sqlite3_db_config(file->sql, SQLITE_DBCONFIG_DEFENSIVE, 1, NULL);
    sqlite3_db_config(file->sql, SQLITE_DBCONFIG_TRUSTED_SCHEMA, 0, NULL);
    sqlite3_db_config(file->sql, SQLITE_DBCONFIG_ENABLE_TRIGGER, 0, NULL);
    sqlite3_db_config(file->sql, SQLITE_DBCONFIG_ENABLE_VIEW, 0, NULL);
    return EVE_OK;
}

/* With a log, SQLite's own file system without locks, which reads it; with none, the file alone.
 * NULL when out of memory. */
static char *
unlocked_address(const eve_file *file)
{
    const char *path = sqlite3_db_filename(file->sql, "main");
    sqlite3_vfs *system = sqlite3_vfs_find(NULL);
    int has_log = 1;
    system->xAccess(system, sqlite3_filename_wal(path), SQLITE_ACCESS_EXISTS, &has_log);
    sqlite3_str *address = sqlite3_str_new(NULL);
    sqlite3_str_appendall(address, "file:");
    for (const char *c = path; *c; c++)
        sqlite3_str_appendf(address, "%%%02X", (unsigned char)*c);
    if (has_log)
        sqlite3_str_appendf(address, "?vfs=%s-none", sqlite3_vfs_find("unix") ? "unix" : "win32");
    else
        sqlite3_str_appendall(address, "?immutable=1");
    return sqlite3_str_finish(address);
}

/* eve never turns on SQLite's write-ahead log, but other tools do. Even a reader then needs two
 * files beside the database, the log and its index, and cannot make them in a read-only folder.
 * While any program has the database open they are there; so if they are not, it is read without
 * locks, and with the index in memory, which is what the exclusive mode is for. */
static eve_status
reach_log(eve_file *file, bool *unlocked, eve_error *error)
{
    int code = sqlite3_exec(file->sql, "PRAGMA user_version", NULL, NULL, NULL);
    *unlocked = (code & 0xFF) == SQLITE_CANTOPEN || (code & 0xFF) == SQLITE_READONLY;
    if (!*unlocked)
        return eve_file_status(file, code, error);
    eve_status status =
        open_as(file, unlocked_address(file), SQLITE_OPEN_READONLY | SQLITE_OPEN_URI, error);
    if (status != EVE_OK)
        return status;
    sqlite3_db_config(file->sql, SQLITE_DBCONFIG_NO_CKPT_ON_CLOSE, 1, NULL);
    return eve_file_run(file, "PRAGMA locking_mode = EXCLUSIVE", error);
}

eve_status
eve_connect(eve_file *file, unsigned flags, eve_error *error)
{
    /* A reader too asks for write access, to undo what a killed writer left half done. SQLite falls
     * back to reading where that is denied. */
    int mode = file->installed ? SQLITE_OPEN_READONLY : SQLITE_OPEN_READWRITE;
    if (flags & EVE_DB_CREATE)
        mode |= SQLITE_OPEN_CREATE;
    /* The prefix keeps ":memory:" and "file:..." plain file names. */
    bool special = file->path[0] == ':' || strncmp(file->path, "file:", strlen("file:")) == 0;
    eve_status status =
        open_as(file, sqlite3_mprintf("%s%s", special ? "./" : "", file->path), mode, error);
    eve_outside outside = {0};
    bool unlocked = false;
    if (status == EVE_OK)
        status = eve_format_peek(file, &outside, error);
    if (status == EVE_OK && outside.uses_wal)
        status = reach_log(file, &unlocked, error);
    if (status == EVE_OK)
        status = eve_file_run(file, pragmas, error);
    if (status == EVE_OK)
        file->unlocked = unlocked;
    return status;
}
