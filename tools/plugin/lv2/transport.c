#include "plugin/lv2/transport.h"

#include <lv2/atom/util.h>
#include <lv2/time/time.h>
#include <math.h>

void
transport_init(host_transport *transport, LV2_URID_Map *map)
{
    if (!map)
        return;
    lv2_atom_forge_init(&transport->forge, map);
    transport->position_type = map->map(map->handle, LV2_TIME__Position);
    transport->frame_key = map->map(map->handle, LV2_TIME__frame);
    transport->speed_key = map->map(map->handle, LV2_TIME__speed);
}

static void
read_position(host_transport *transport, const LV2_Atom_Event *event)
{
    const LV2_Atom_Object *object = (const LV2_Atom_Object *)&event->body;
    const LV2_Atom *frame = NULL, *speed = NULL;
    if (!lv2_atom_forge_is_object_type(&transport->forge, event->body.type) ||
        object->body.otype != transport->position_type)
        return;
    lv2_atom_object_get(object, transport->frame_key, &frame, transport->speed_key, &speed, 0);
    if (speed && speed->type == transport->forge.Float)
        transport->speed = ((const LV2_Atom_Float *)speed)->body;
    if (frame && frame->type == transport->forge.Long)
        transport->frame = (double)((const LV2_Atom_Long *)frame)->body -
                           transport->speed * (double)event->time.frames;
}

void
transport_follow(host_transport *transport, const LV2_Atom_Sequence *events, size_t n_frames,
                 stream_rack *rack)
{
    if (events && transport->position_type) {
        LV2_ATOM_SEQUENCE_FOREACH(events, event)
        {
            read_position(transport, event);
        }
    }
    /* Ardour gives no speed while it plays the latency's worth before time 0. */
    double speed = transport->frame < 0 ? 1 : transport->speed;
    bool playing = speed > 0 && fabs(transport->frame) < 1e15;
    rack_locate(rack, playing, playing ? llround(transport->frame) : 0);
    transport->frame += speed * (double)n_frames;
}
