#include "config.h"

#include "eve.h"

const char *
eve_version(void)
{
    return PACKAGE_VERSION;
}
