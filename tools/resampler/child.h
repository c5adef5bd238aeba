/* Running the real resampler. */
#ifndef EVE_RESAMPLER_CHILD_H
#define EVE_RESAMPLER_CHILD_H

#include "eve.h"

/* Whether this program was started by child_run, however many scripts lie between. */
bool child_is_self(void);

/* Run argv[0], without a shell, and wait for its exit status. A signal that ends this program ends
 * the child first. Fails if the child cannot be started, or is killed. */
bool child_run(char *const *argv, int *exit_status, eve_error *error);

#endif
