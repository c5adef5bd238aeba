/* Loads the user's own style on a thread of its own, so that the window stays alive. For the
 * window's thread. */
#ifndef EVE_TOOLS_PLUGIN_DPF_LOADER_H
#define EVE_TOOLS_PLUGIN_DPF_LOADER_H

#include "plugin/core/own.h"

typedef struct style_loader style_loader;

/* NULL when out of memory. Freeing it cancels a load, and waits for it. */
style_loader *loader_new(own_keeper *keeper);
void loader_free(style_loader *loader);

/* Of the two texts, see source_field. False if one is too long, or a load is under way. */
bool loader_start(style_loader *loader, const char *path, const char *name);
void loader_cancel(style_loader *loader);

/* The share that is done; negative when idle. */
float loader_progress(const style_loader *loader);

#endif
