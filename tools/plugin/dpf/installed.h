/* The installed styles, which the plug-in carries in its own file. All instances share one copy,
 * loaded whole so that automation of Sound never waits. Not for the audio thread. */
#ifndef EVE_TOOLS_PLUGIN_DPF_INSTALLED_H
#define EVE_TOOLS_PLUGIN_DPF_INSTALLED_H

#include "plugin/dpf/controls.h"

/* Those of the sounds before SOUND_OWN; NULL for one that could not be loaded. They last until the
 * matching release. */
eve_style *const *installed_acquire(void);
void installed_release(void);

#endif
