#include "store/file.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "base/error.h"
#include "db/schema.h"

enum {
    BUSY_TIMEOUT_MS = 60000,
    /* Above the largest row that validation lets in. */
    MAX_ROW_BYTES = 32 << 20,
    MAX_SQL_BYTES = 16 << 10,
    /* From SQLite's file format. */
    HEADER_BYTES = 100,
    APPLICATION_ID_OFFSET = 68
};

/* Blobs are read once, so a larger cache would only cost page faults. secure_delete keeps a removed
 * recording out of a file that is shared later. */
static const char settings[] = "PRAGMA cell_size_check = ON; PRAGMA foreign_keys = ON;"
                               "PRAGMA secure_delete = ON; PRAGMA temp_store = MEMORY;"
                               "PRAGMA cache_size = -128;";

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
fail_foreign(const eve_file *file, eve_error *error)
{
    return eve_fail(error, EVE_ERR_FORMAT,
                    "%s: not an eve database; name a file made by eve-db-add", file->path);
}

static eve_status
fail_io(const eve_file *file, const char *cause, const char *advice, eve_error *error)
{
    return eve_fail(error, EVE_ERR_IO, "%s: %s; %s", file->path, cause, advice);
}

static const char *
system_cause(const eve_file *file, int code)
{
    int number = sqlite3_system_errno(file->sql);
    if (number == 0)
        sqlite3_file_control(file->sql, "main", SQLITE_FCNTL_LAST_ERRNO, &number);
    return number ? strerror(number) : sqlite3_errstr(code);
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
        return fail_io(file, system_cause(file, code),
                       "check that its folder exists, and the permissions of both", error);
    case SQLITE_IOERR:
        return fail_io(file, system_cause(file, code),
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

/* The file's size and first bytes, through SQLite's own descriptor: closing another one would drop
 * every lock that this process holds on the file. */
static eve_status
peek(eve_file *file, sqlite3_int64 *n_bytes, unsigned char header[HEADER_BYTES], eve_error *error)
{
    sqlite3_file *raw = NULL;
    int code = sqlite3_file_control(file->sql, "main", SQLITE_FCNTL_FILE_POINTER, &raw);
    if (code == SQLITE_OK)
        code = raw->pMethods->xFileSize(raw, n_bytes);
    if (code == SQLITE_OK)
        code = raw->pMethods->xRead(raw, header, HEADER_BYTES, 0);
    /* A short read fills the rest with zeros. */
    return code == SQLITE_IOERR_SHORT_READ ? EVE_OK : eve_file_status(file, code, error);
}

static bool
is_our_header(const unsigned char header[HEADER_BYTES])
{
    static const char magic[] = "SQLite format 3";
    uint32_t id = 0;
    for (size_t i = 0; i < sizeof id; i++)
        id = id << 8 | header[APPLICATION_ID_OFFSET + i];
    return memcmp(header, magic, sizeof magic) == 0 && id == EVE_SCHEMA_APPLICATION_ID;
}

/* Comes before any query, which might recover or checkpoint another program's database. */
static eve_status
refuse_foreign(eve_file *file, sqlite3_int64 *n_bytes, eve_error *error)
{
    unsigned char header[HEADER_BYTES] = {0};
    eve_status status = peek(file, n_bytes, header, error);
    /* SQLite reports a file of one byte as empty, and would overwrite it. */
    bool empty = *n_bytes == 0 && header[0] == 0;
    if (status != EVE_OK || empty || is_our_header(header))
        return status;
    return fail_foreign(file, error);
}

/* With exactly our tables, a file can hold no view, trigger or computed column to run, and its
 * indexes and constraints are the ones that the queries count on. */
static eve_status
verify_tables(eve_file *file, eve_error *error)
{
    int64_t score;
    eve_status status = eve_file_integer(
        file,
        "SELECT total(CASE WHEN sql LIKE 'CREATE %' AND instr(?1, sql || ';') THEN 1 ELSE 1000 END)"
        " FROM sqlite_master WHERE sql IS NOT NULL AND sql NOT LIKE 'CREATE TABLE sqlite_stat_(%'",
        EVE_SCHEMA_SQL, &score, error);
    if (status == EVE_OK && score != EVE_SCHEMA_OBJECTS)
        return eve_file_damaged(file, "its tables have been altered", error);
    return status;
}

/* Inside a transaction: tell an empty file from a database of this format, and refuse all else. */
static eve_status
identify(eve_file *file, eve_error *error)
{
    int64_t version = 0, page_bytes = 0;
    sqlite3_int64 n_bytes = 0;
    eve_status status = eve_file_integer(file, "PRAGMA user_version", NULL, &version, error);
    if (status == EVE_OK)
        status = refuse_foreign(file, &n_bytes, error);
    if (status != EVE_OK || (n_bytes == 0 && version == 0))
        return status;
    if (version > EVE_SCHEMA_USER_VERSION)
        return eve_fail(error, EVE_ERR_UNSUPPORTED,
                        "%s: the database has format version %lld, and this release reads up to "
                        "%d; install a newer eve",
                        file->path, (long long)version, EVE_SCHEMA_USER_VERSION);
    if (version != EVE_SCHEMA_USER_VERSION)
        return eve_file_damaged(file, "it has no valid format version", error);
    status = eve_file_integer(file, "PRAGMA page_size", NULL, &page_bytes, error);
    /* SQLite notices missing pages, but reads the missing end of the last one as zeros. */
    if (status == EVE_OK && page_bytes > 0 && n_bytes % page_bytes != 0)
        return eve_file_damaged(file, "it is cut short", error);
    if (status == EVE_OK)
        status = verify_tables(file, error);
    file->has_tables = status == EVE_OK;
    return status;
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
    if (!file->sql || is_writing(file))
        return EVE_OK;
    file->has_tables = false;
    roll_back(file); /* in case the last attempt ran out of memory */
    eve_status status = eve_file_run(file, "BEGIN", error);
    return status == EVE_OK ? identify(file, error) : status;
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
    file->has_tables = false;
    roll_back(file);
    eve_status status = eve_file_run(file, "BEGIN IMMEDIATE", error);
    if (status == EVE_OK)
        status = identify(file, error);
    if (status == EVE_OK && !file->has_tables) {
        /* Committed by itself, so that the header is the first thing to reach the disk. */
        status = eve_file_run(file, EVE_SCHEMA_SQL "COMMIT; BEGIN IMMEDIATE", error);
        file->has_tables = status == EVE_OK;
    }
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

static eve_status
open_connection(eve_file *file, unsigned flags, eve_error *error)
{
    /* A reader too asks for write access, to undo what a killed writer left half done. SQLite falls
     * back to reading where that is denied. */
    int mode = file->installed ? SQLITE_OPEN_READONLY : SQLITE_OPEN_READWRITE;
    if (flags & EVE_DB_CREATE)
        mode |= SQLITE_OPEN_CREATE;
    /* The prefix keeps ":memory:" and "file:..." plain file names. */
    char *name = sqlite3_mprintf("%s%s", file->path[0] == '/' ? "" : "./", file->path);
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

eve_status
eve_file_open(eve_file *file, unsigned flags, eve_error *error)
{
    struct stat about;
    if (stat(file->path, &about) == 0) {
        if (!S_ISREG(about.st_mode))
            return fail_foreign(file, error);
    } else if (errno != ENOENT) {
        return fail_io(file, strerror(errno), "check the path and its permissions", error);
    } else if (!(flags & EVE_DB_CREATE)) {
        return fail_io(file, "no such database", "check the path, or create it with eve-db-add",
                       error);
    }
    sqlite3_int64 n_bytes = 0;
    eve_status status = open_connection(file, flags, error);
    if (status == EVE_OK)
        status = refuse_foreign(file, &n_bytes, error);
    if (status != EVE_OK)
        return status;
    status = eve_file_begin_read(file, error);
    eve_file_end_read(file);
    return status == EVE_OK ? eve_file_run(file, settings, error) : status;
}

void
eve_file_close(eve_file *file)
{
    sqlite3_finalize(file->exemplar_query);
    sqlite3_finalize(file->layer_query);
    sqlite3_close(file->sql);
    free(file->path);
}
