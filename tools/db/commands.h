/* The commands of eve-db. Each gives the exit status. */
#ifndef EVE_TOOLS_DB_COMMANDS_H
#define EVE_TOOLS_DB_COMMANDS_H

#include "db/selection.h"

typedef struct {
    const char *db_path; /* NULL for the usual databases */
    const char *to_path; /* the same, for copy */
    const char *style;   /* NULL for any */
    char *const *names;  /* the arguments after the command */
    size_t n_names;      /* 0 for all */
    const char *out_dir;
    bool json, replace;
} request;

int command_list(eve_db *db, const request *asked, const selection *picked);
int command_show(eve_db *db, const request *asked, const selection *picked);
int command_copy(eve_db *db, const request *asked, const selection *picked);
int command_export(eve_db *db, const request *asked, const selection *picked);

/* These two get a selection only with a style: by name, they must work on a database that is too
 * damaged to list. */
int command_remove(eve_db *db, const request *asked, const selection *picked);
int command_check(eve_db *db, const request *asked, const selection *picked);

/* These two pick for themselves. */
int command_rename(eve_db *db, const request *asked, const selection *unused);
int command_set(eve_db *db, const request *asked, const selection *unused);

/* Say that a style of the user's has taken an installed one's name. */
void warn_of_hiding(const char *style);

#endif
