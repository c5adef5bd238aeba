/* What is text and so cannot be a control port: the database, the style's name and the status, as
 * the host sees them in patch messages and saved state. */
#ifndef EVE_TOOLS_PLUGIN_LV2_PROPERTIES_H
#define EVE_TOOLS_PLUGIN_LV2_PROPERTIES_H

#include <lv2/atom/forge.h>
#include <lv2/state/state.h>

#include "plugin/lv2/own.h"

enum {
    PROPERTY_STATUS = N_OWN_FIELDS,
    N_PROPERTIES,
    /* Of a message port: enough for all three at their longest. */
    MESSAGES_BYTES = 3 * OWN_TEXT_BYTES
};

typedef struct {
    own_loader *loader;
    bool mapped; /* without a URID map there are neither messages nor state */
    LV2_Atom_Forge forge;
    LV2_URID get, set, property, value;
    LV2_URID keys[N_PROPERTIES], types[N_PROPERTIES];

    bool owed[N_PROPERTIES]; /* to the host */
    const char *notice;      /* the status, where it is not that of the user's own style */
} property_desk;

/* map may be NULL. So may notice, the first status, which is borrowed. */
void properties_init(property_desk *desk, own_loader *loader, LV2_URID_Map *map,
                     const char *notice);

/* On the audio thread. Either port may be NULL. */
void properties_exchange(property_desk *desk, const LV2_Atom_Sequence *requests,
                         LV2_Atom_Sequence *replies);

LV2_State_Status properties_save(const property_desk *desk, LV2_State_Store_Function store,
                                 LV2_State_Handle handle, const LV2_Feature *const *features);

/* What the state holds; a field that it lacks is empty. */
LV2_State_Status properties_retrieve(const property_desk *desk,
                                     LV2_State_Retrieve_Function retrieve, LV2_State_Handle handle,
                                     const LV2_Feature *const *features, own_choice *out);

#endif
