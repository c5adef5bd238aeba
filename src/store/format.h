/* Telling a database of ours from any other file, and bringing an older one up to date. */
#ifndef EVE_STORE_FORMAT_H
#define EVE_STORE_FORMAT_H

#include "store/file.h"

/* What a file shows without a query, which might recover or checkpoint another program's database.
 */
typedef struct {
    sqlite3_int64 n_bytes;
    bool uses_wal;
} eve_outside;

/* Refuses a file that is neither empty nor marked as ours. */
eve_status eve_format_peek(eve_file *file, eve_outside *outside, eve_error *error);
eve_status eve_format_fail_foreign(const eve_file *file, eve_error *error);

/* Inside a transaction: set file->format, or refuse a file whose tables are not that format's. */
eve_status eve_format_identify(eve_file *file, eve_error *error);

/* Inside a write transaction, after that: create the tables, or migrate them. */
eve_status eve_format_update(eve_file *file, eve_error *error);

#endif
