/* Which program the plug-in is in, for the habits that no format lets it ask about. */
#ifndef EVE_TOOLS_PLUGIN_CORE_HOST_H
#define EVE_TOOLS_PLUGIN_CORE_HOST_H

#include <stdbool.h>

/* Or Mixbus, which is built on it. Not for the audio thread. */
bool host_is_ardour(void);

#endif
