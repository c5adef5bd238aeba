/* Which input goes to which output. */
#ifndef EVE_MORPH_TASKS_H
#define EVE_MORPH_TASKS_H

#include "morph/options.h"

typedef struct {
    effect how;
    render_job job; /* owns its out_path */
    bool is_quiet;  /* another task gives the same warnings */
} task;

typedef struct {
    task *items;
    size_t count;
} task_list;

/* These two give an exit status, and have said why if it is not CLI_OK. Release the list either
 * way. The tasks are made without an effect. */
int tasks_make(const options *o, task_list *out);

/* Refuse a batch in which one output would replace another, or an input. On a terminal, ask before
 * any file is replaced. */
int tasks_check(const options *o, const task_list *tasks);

/* Once the folder exists: refuse names that differ, but not on its disk, as in their case. */
bool tasks_check_folder(const task_list *tasks, const char *folder, eve_error *error);

void tasks_release(task_list *tasks);

#endif
