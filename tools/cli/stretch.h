/* The options that pick a stretch of a recording. On false, bad usage has been reported. */
#ifndef EVE_TOOLS_CLI_STRETCH_H
#define EVE_TOOLS_CLI_STRETCH_H

#include <stdbool.h>

/* The value of --start or --end. */
bool stretch_time(const char *option, const char *text, double *time_s);

/* The value of --f0: a pitch, or "none", which gives 0. */
bool stretch_f0(const char *text, double min_hz, double max_hz, double *f0_hz);

#endif
