#include "cli/stretch.h"

#include <strings.h>

#include "cli/cli.h"
#include "eve.h"

bool
stretch_time(const char *option, const char *text, double *time_s)
{
    eve_error error;
    if (eve_time_parse(text, time_s, &error) != EVE_OK)
        cli_say_usage("%s: %s", option, error.message);
    else if (*time_s < 0)
        cli_say_usage("%s cannot be before 0", option);
    else
        return true;
    return false;
}

bool
stretch_f0(const char *text, double min_hz, double max_hz, double *f0_hz)
{
    *f0_hz = 0;
    return strcasecmp(text, "none") == 0 || cli_number("--f0", text, min_hz, max_hz, f0_hz);
}
