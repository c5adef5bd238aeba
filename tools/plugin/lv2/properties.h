/* What is text and so cannot be a control port: the path and name of the user's own style and the
 * status, as the host sees them in patch messages and saved state. */
#ifndef EVE_TOOLS_PLUGIN_LV2_PROPERTIES_H
#define EVE_TOOLS_PLUGIN_LV2_PROPERTIES_H

#include <lv2/atom/forge.h>
#include <lv2/state/state.h>

#include "plugin/lv2/chores.h"

enum {
    PROPERTY_STATUS = N_SOURCE_FIELDS,
    N_PROPERTIES,
    /* Of a message port: enough for all three at their longest. */
    MESSAGES_BYTES = 3 * SOURCE_TEXT_BYTES
};

/* What the status tells of. */
typedef struct {
    const own_style *own;
    bool own_wanted;
    detour taken;
} situation;

typedef struct {
    chore_list *chores;
    const char *shelf_trouble; /* "" if there is none */
    bool mapped;               /* without a URID map there are neither messages nor state */
    LV2_Atom_Forge forge;
    LV2_URID get, set, property, value, saved_style;
    LV2_URID keys[N_PROPERTIES], types[N_PROPERTIES];

    atomic_bool own_played;  /* and so is worth saving, though the user named none */
    bool owed[N_PROPERTIES]; /* to the host */
    uint64_t own_serial;
    situation told;
    char status[2 * sizeof(eve_error)];
} property_desk;

/* On a zeroed desk, which borrows the chores and the text. map may be NULL. */
void properties_init(property_desk *desk, chore_list *chores, LV2_URID_Map *map,
                     const char *shelf_trouble);

/* On the audio thread. Either port may be NULL. */
void properties_exchange(property_desk *desk, const situation *now,
                         const LV2_Atom_Sequence *requests, LV2_Atom_Sequence *replies);

LV2_State_Status properties_save(property_desk *desk, LV2_State_Store_Function store,
                                 LV2_State_Handle handle, const LV2_Feature *const *features);

/* The audio may run meanwhile. */
LV2_State_Status properties_restore(property_desk *desk, LV2_State_Retrieve_Function retrieve,
                                    LV2_State_Handle handle, const LV2_Feature *const *features);

#endif
