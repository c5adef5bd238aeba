/* Reporting a failure to the caller. */
#ifndef EVE_BASE_ERROR_H
#define EVE_BASE_ERROR_H

#include "eve.h"

/* Write the message, if error is not NULL. One that is too long is cut between characters. */
void eve_error_set(eve_error *error, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* Set the message and give the status, for `return eve_fail(error, EVE_ERR_ARG, "...")`.
 * A macro, so that static analysis sees the status. */
#define eve_fail(error, status, ...) (eve_error_set(error, __VA_ARGS__), (eve_status)(status))
#define eve_fail_nomem(error) eve_fail(error, EVE_ERR_NOMEM, "out of memory")

#endif
