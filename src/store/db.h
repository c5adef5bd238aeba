/* A database as the caller sees it: one file, or the user's laid over the installed one.
 *
 * db.c finds the files. Each is an eve_file (file.h), which connect.c opens and format.c identifies
 * at the start of every transaction. read.c, write.c and settings.c turn rows into values and back,
 * by the rules of exemplar/packed. On those stand the public calls: load_style.c (with choice.c),
 * listing.c, change.c and check.c. None of it runs on the audio thread. */
#ifndef EVE_STORE_DB_H
#define EVE_STORE_DB_H

#include "store/file.h"

enum {
    EVE_DB_FILES = 2,
    EVE_DB_MAX_EXEMPLARS = 100000 /* in one file */
};

struct eve_db {
    /* In search order. Changes go to the first; the second is the installed one, if in use. */
    eve_file files[EVE_DB_FILES];
    bool writable;
    bool in_transaction; /* between eve_db_begin and eve_db_commit */
};

/* eve_db_open, with the installed database at installed_path unless that is NULL. */
eve_status eve_db_open_over(const char *path, const char *installed_path, unsigned flags,
                            eve_db **out, eve_error *error);

/* Hold all the files still. End the read whatever this returns. */
eve_status eve_db_begin_read(eve_db *db, eve_error *error);
void eve_db_end_read(eve_db *db);

/* During a read: the first file that has an exemplar of this name. */
eve_status eve_db_find(eve_db *db, const char *name, eve_file **file, int64_t *id,
                       eve_error *error);

/* For messages: the file that was searched, or words for the usual two. */
const char *eve_db_title(const eve_db *db);

/* Fail with EVE_ERR_LIMIT because of EVE_DB_MAX_EXEMPLARS. */
eve_status eve_db_fail_too_many(const eve_file *file, eve_error *error);

#endif
