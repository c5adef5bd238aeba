/* Rendering the files on several threads, and telling the user how each went. */
#ifndef EVE_MORPH_BATCH_H
#define EVE_MORPH_BATCH_H

#include "morph/tasks.h"

/* Goes on past a file that fails. Gives the exit status. */
int batch_run(const effect *how, const task_list *tasks, size_t n_threads);

#endif
