/* The commands of eve-db. Each gives the exit status. */
#ifndef EVE_TOOLS_DB_COMMANDS_H
#define EVE_TOOLS_DB_COMMANDS_H

#include "eve.h"

typedef struct {
    const char *db_path; /* NULL for the usual databases */
    const char *style;   /* NULL for any */
    char *const *names;
    size_t n_names; /* 0 for all */
    const char *out_dir;
    bool json, replace;
} request;

/* The entries that a request picks. */
typedef struct {
    const eve_entry_info **entries;
    size_t n_entries;
} selection;

int command_list(eve_db *db, const request *asked, const selection *picked);
int command_show(eve_db *db, const request *asked, const selection *picked);
int command_export(eve_db *db, const request *asked, const selection *picked);

/* These two get a selection only with a style: by name, they must work on a database that is too
 * damaged to list. */
int command_remove(eve_db *db, const request *asked, const selection *picked);
int command_check(eve_db *db, const request *asked, const selection *picked);

#endif
