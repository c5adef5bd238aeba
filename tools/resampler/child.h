/* Running the real resampler. */
#ifndef EVE_RESAMPLER_CHILD_H
#define EVE_RESAMPLER_CHILD_H

#include "eve.h"

#include <signal.h>

typedef struct {
    const char *name;
    pid_t pid;
    sigset_t awaited, mask_before;
} child;

/* Whether this program was started by child_start, however many scripts lie between. */
bool child_is_self(void);

/* Start argv[0], without a shell. On success, child_finish must follow; until then, signals that
 * would end this program are held back. */
bool child_start(char *const *argv, child *out, eve_error *error);

/* Wait for the exit status. A signal that ends this program ends the child first. Fails if the
 * child is killed. */
bool child_finish(const child *c, int *exit_status, eve_error *error);

#endif
