/* Rendering the files on several threads, and telling the user how each went. */
#ifndef EVE_MORPH_BATCH_H
#define EVE_MORPH_BATCH_H

#include "morph/tasks.h"

/* First makes the folder of the outputs, unless that is NULL. Goes on past a file that fails. Gives
 * the exit status. */
int batch_run(const task_list *tasks, const char *folder, size_t n_threads);

#endif
