#include "plugin/core/host.h"

#include <stdlib.h>
#include <strings.h>

#include "base/system.h"

bool
host_is_ardour(void)
{
    char *program = eve_program_path();
    const char *name = program ? eve_path_name(program) : "";
    bool found = strncasecmp(name, "ardour", 6) == 0 || strncasecmp(name, "mixbus", 6) == 0 ||
                 strcasecmp(name, "luasession") == 0 /* Ardour's scripting shell */;
    free(program);
    return found;
}
