/* The host's transport, which tells its position only when that changes course. */
#ifndef EVE_TOOLS_PLUGIN_LV2_TRANSPORT_H
#define EVE_TOOLS_PLUGIN_LV2_TRANSPORT_H

#include <lv2/atom/forge.h>

#include "plugin/core/rack.h"

typedef struct {
    LV2_Atom_Forge forge; /* for its types */
    LV2_URID position_type, frame_key, speed_key;
    double frame, speed;
} host_transport;

/* On a zeroed one. map may be NULL, and then it never plays. */
void transport_init(host_transport *transport, LV2_URID_Map *map);

/* On the audio thread: tell the rack where the coming block is. events may be NULL. */
void transport_follow(host_transport *transport, const LV2_Atom_Sequence *events, size_t n_frames,
                      stream_rack *rack);

#endif
