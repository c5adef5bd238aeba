/* One SQLite file, trusted in nothing: opening it, transactions, and errors in plain words. */
#ifndef EVE_STORE_FILE_H
#define EVE_STORE_FILE_H

#include <sqlite3.h>

#include "eve.h"

typedef struct {
    char *path;   /* from malloc */
    sqlite3 *sql; /* NULL if the file is missing */
    /* Run once for each exemplar or style, and slower to prepare than to run. */
    sqlite3_stmt *exemplar_query, *layer_query, *description_query;
    bool installed;
    bool writing;  /* between begin_write and end_write */
    bool unlocked; /* read without locks, and never written; see connect.c */
    int format;    /* its version as of the last begin; 0 if it is missing or has no bytes */
} eve_file;

/* Open file->path, with the flags of eve_db_open. Close it even if that fails. */
eve_status eve_file_open(eve_file *file, unsigned flags, eve_error *error);
void eve_file_close(eve_file *file);

/* Hold the file still for reading, and make sure that it is ours. A missing file is no failure: it
 * has no tables. End the read whatever this returns. */
eve_status eve_file_begin_read(eve_file *file, eve_error *error);
void eve_file_end_read(eve_file *file);

/* Take the write lock, and create or migrate the tables if need be. */
eve_status eve_file_begin_write(eve_file *file, eve_error *error);
/* Commit if status is EVE_OK; otherwise, or if that fails, roll back. Gives the outcome. */
eve_status eve_file_end_write(eve_file *file, eve_status status, eve_error *error);

eve_status eve_file_run(eve_file *file, const char *sql, eve_error *error);

/* text, unless NULL, is bound to ?1 and must outlast the statement. */
eve_status eve_file_prepare(eve_file *file, const char *sql, const char *text, sqlite3_stmt **out,
                            eve_error *error);

/* True if there is another row. Does nothing unless *status is EVE_OK, and sets it on failure. */
bool eve_file_step(eve_file *file, sqlite3_stmt *statement, eve_status *status, eve_error *error);

/* The first value of a query, prepared as above; EVE_ERR_NOT_FOUND, with no message, if none. */
eve_status eve_file_integer(eve_file *file, const char *sql, const char *text, int64_t *out,
                            eve_error *error);

/* The status for one of SQLite's result codes, with a message if it is a failure. */
eve_status eve_file_status(const eve_file *file, int code, eve_error *error);

/* Fail with EVE_ERR_FORMAT because the file as a whole is unsound. */
eve_status eve_file_damaged(const eve_file *file, const char *why, eve_error *error);

/* Blank out control characters, by which a shared file's text could steer a terminal. */
void eve_error_make_printable(eve_error *error);

#endif
