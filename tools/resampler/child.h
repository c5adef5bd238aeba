/* Running the real resampler. */
#ifndef EVE_RESAMPLER_CHILD_H
#define EVE_RESAMPLER_CHILD_H

#include "base/process.h"
#include "eve.h"

/* Whether this program was started by child_start, however many scripts lie between. */
bool child_is_self(void);

/* Start the program, without a shell, with argv's arguments but this output. It dies with this
 * process. On success, child_finish must follow. */
bool child_start(const char *program, const char *out_path, int argc, char *const *argv,
                 eve_child **out, eve_error *error);

/* Wait for the exit status. Fails if the child crashes or is killed. */
bool child_finish(const char *program, eve_child *child, int *exit_status, eve_error *error);

#endif
