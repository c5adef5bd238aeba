/* The styles of the Style menu. They are all loaded beforehand, so that automation takes effect on
 * the frame, also in a host that has no worker. */
#ifndef EVE_TOOLS_PLUGIN_LV2_SHELF_H
#define EVE_TOOLS_PLUGIN_LV2_SHELF_H

#include "plugin/lv2/ports.h"

typedef struct {
    eve_style *styles[N_STYLES];         /* NULL where the database lacks one */
    const eve_style *defaults[N_MODELS]; /* some of those, or NULL */
} style_shelf;

/* Fill a zeroed shelf from the usual databases with all that can be loaded. Returns false, with the
 * first cause, if anything is missing. */
bool shelf_load(style_shelf *shelf, eve_error *error);
void shelf_release(style_shelf *shelf);

#endif
