#include "store/format.h"

#include "base/bytes.h"
#include "base/error.h"
#include "db/schema.h"
#include "exemplar/packed/layout.h"

/* From SQLite's file format. */
enum {
    HEADER_BYTES = 100,
    READ_VERSION_OFFSET = 19,
    READ_VERSION_WAL = 2,
    APPLICATION_ID_OFFSET = 68
};

_Static_assert(EVE_MIGRATION_1_USER_VERSION == EVE_SCHEMA_USER_VERSION, "a migration is missing");

eve_status
eve_format_fail_foreign(const eve_file *file, eve_error *error)
{
    return eve_fail(error, EVE_ERR_FORMAT,
                    "%s: not an eve database; name a file made by eve-db-add", file->path);
}

/* The file's size and first bytes, through SQLite's own descriptor: closing another one would drop
 * every lock that this process holds on the file. */
static eve_status
read_header(eve_file *file, sqlite3_int64 *n_bytes, unsigned char header[HEADER_BYTES],
            eve_error *error)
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
    return memcmp(header, magic, sizeof magic) == 0 &&
           eve_bytes_get(header + APPLICATION_ID_OFFSET, sizeof(uint32_t), EVE_BIG_ENDIAN) ==
               EVE_SCHEMA_APPLICATION_ID;
}

eve_status
eve_format_peek(eve_file *file, eve_outside *outside, eve_error *error)
{
    unsigned char header[HEADER_BYTES] = {0};
    eve_status status = read_header(file, &outside->n_bytes, header, error);
    outside->uses_wal = header[READ_VERSION_OFFSET] == READ_VERSION_WAL;
    /* SQLite reports a file of one byte as empty, and would overwrite it. */
    bool empty = outside->n_bytes == 0 && header[0] == 0;
    if (status != EVE_OK || empty || is_our_header(header))
        return status;
    if (memcmp(header, EVE_PACKED_MAGIC, EVE_PACKED_MAGIC_BYTES) == 0)
        return eve_fail(error, EVE_ERR_FORMAT,
                        "%s: a style file, not an eve database: it holds no recordings; ask for "
                        "the database that it came from",
                        file->path);
    return eve_format_fail_foreign(file, error);
}

/* With exactly our tables, a file can hold no view, trigger or computed column to run, and its
 * indexes and constraints are the ones that the queries count on. */
static eve_status
verify_tables(eve_file *file, int64_t version, eve_error *error)
{
    /* Version 1 is the schema without what the migration creates. */
    bool old = version == 1;
    sqlite3_stmt *query;
    eve_status status = eve_file_prepare(
        file,
        "SELECT total(CASE WHEN sql LIKE 'CREATE %' AND instr(?1, sql || ';')"
        " AND NOT instr(?2, sql || ';') THEN 1 ELSE 1000 END)"
        " FROM sqlite_master WHERE sql IS NOT NULL AND sql NOT LIKE 'CREATE TABLE sqlite_stat_(%'",
        EVE_SCHEMA_SQL, &query, error);
    if (status == EVE_OK)
        status = eve_file_status(
            file, sqlite3_bind_text(query, 2, old ? EVE_MIGRATION_1_SQL : "", -1, SQLITE_STATIC),
            error);
    int64_t score = eve_file_step(file, query, &status, error) ? sqlite3_column_int64(query, 0) : 0;
    sqlite3_finalize(query);
    if (status == EVE_OK && score != EVE_SCHEMA_OBJECTS - (old ? EVE_MIGRATION_1_OBJECTS : 0))
        return eve_file_damaged(file, "its tables have been altered", error);
    return status;
}

eve_status
eve_format_identify(eve_file *file, eve_error *error)
{
    int64_t version = 0, page_bytes = 0;
    eve_outside outside = {0};
    eve_status status = eve_file_integer(file, "PRAGMA user_version", NULL, &version, error);
    if (status == EVE_OK)
        status = eve_format_peek(file, &outside, error);
    if (status != EVE_OK || (outside.n_bytes == 0 && version == 0))
        return status;
    if (version > EVE_SCHEMA_USER_VERSION)
        return eve_fail(error, EVE_ERR_UNSUPPORTED,
                        "%s: the database has format version %lld, and this release reads up to "
                        "%d; install a newer eve",
                        file->path, (long long)version, EVE_SCHEMA_USER_VERSION);
    if (version < 1)
        return eve_file_damaged(file, "it has no valid format version", error);
    status = eve_file_integer(file, "PRAGMA page_size", NULL, &page_bytes, error);
    /* SQLite notices missing pages, but reads the missing end of the last one as zeros. */
    if (status == EVE_OK && page_bytes > 0 && outside.n_bytes % page_bytes != 0)
        return eve_file_damaged(file, "it is cut short", error);
    if (status == EVE_OK)
        status = verify_tables(file, version, error);
    file->format = status == EVE_OK ? (int)version : 0;
    return status;
}

eve_status
eve_format_update(eve_file *file, eve_error *error)
{
    eve_status status = EVE_OK;
    /* Committed by itself, so that the header is the first thing to reach the disk. */
    if (file->format == 0)
        status = eve_file_run(file, EVE_SCHEMA_SQL "COMMIT; BEGIN IMMEDIATE", error);
    else if (file->format == 1)
        status = eve_file_run(file, EVE_MIGRATION_1_SQL, error);
    file->format = status == EVE_OK ? EVE_SCHEMA_USER_VERSION : 0;
    return status;
}
