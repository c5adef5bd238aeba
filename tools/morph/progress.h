/* One line of progress on standard error, when that is a terminal and the work takes a while.
 * For one thread at a time. */
#ifndef EVE_MORPH_PROGRESS_H
#define EVE_MORPH_PROGRESS_H

#include <stdbool.h>
#include <stddef.h>

typedef struct {
    bool wanted;
    int width; /* of the line on the screen */
    double next_s;
} progress;

progress progress_start(void);

/* share is of all the work, and negative if unknown; done_s is shown then. */
void progress_show(progress *p, size_t n_done, size_t n_files, double share, double done_s);

/* Before any other message, and at the end. */
void progress_clear(progress *p);

#endif
