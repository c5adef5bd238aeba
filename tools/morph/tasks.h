/* Which input goes to which output. */
#ifndef EVE_MORPH_TASKS_H
#define EVE_MORPH_TASKS_H

#include "morph/options.h"

typedef struct {
    const char *in_path;
    char *out_path;
} task;

typedef struct {
    task *items;
    size_t count;
} task_list;

/* Refuses a batch in which one output would replace another, or an input. Gives an exit status,
 * and has said why if it is not CLI_OK. Release the list either way. */
int tasks_make(const options *o, task_list *out);
void tasks_release(task_list *tasks);

#endif
