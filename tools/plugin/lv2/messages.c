/* The properties in patch messages. */
#include <lv2/atom/util.h>
#include <lv2/patch/patch.h>
#include <string.h>

#include "plugin/lv2/properties.h"

/* An event, an object with two properties, and padding. */
static const size_t SET_OVERHEAD_BYTES = 80;

void
properties_init(property_desk *desk, own_loader *loader, LV2_URID_Map *map, const char *notice)
{
    *desk = (property_desk){.loader = loader, .mapped = map != NULL, .notice = notice};
    if (!map)
        return;
    lv2_atom_forge_init(&desk->forge, map);
    desk->get = map->map(map->handle, LV2_PATCH__Get);
    desk->set = map->map(map->handle, LV2_PATCH__Set);
    desk->property = map->map(map->handle, LV2_PATCH__property);
    desk->value = map->map(map->handle, LV2_PATCH__value);
    desk->keys[OWN_DATABASE] = map->map(map->handle, URI_DATABASE);
    desk->keys[OWN_NAME] = map->map(map->handle, URI_STYLE_NAME);
    desk->keys[PROPERTY_STATUS] = map->map(map->handle, URI_STATUS);
    desk->types[OWN_DATABASE] = desk->forge.Path;
    desk->types[OWN_NAME] = desk->types[PROPERTY_STATUS] = desk->forge.String;
    desk->owed[PROPERTY_STATUS] = notice != NULL;
}

static bool
names(const property_desk *desk, const LV2_Atom *property, size_t index)
{
    return property && property->type == desk->forge.URID &&
           ((const LV2_Atom_URID *)property)->body == desk->keys[index];
}

static void
set_field(property_desk *desk, own_field field, const LV2_Atom *value)
{
    const char *refusal = "a database or a style's name must be given as a path or a string";
    if (value && (value->type == desk->forge.Path || value->type == desk->forge.String)) {
        const char *text = LV2_ATOM_BODY_CONST(value);
        refusal = own_request(desk->loader, field, text, strnlen(text, value->size));
    }
    if (refusal) {
        desk->notice = refusal;
        desk->owed[field] = desk->owed[PROPERTY_STATUS] = true;
    }
}

static void
read_request(property_desk *desk, const LV2_Atom_Object *request)
{
    const LV2_Atom *property = NULL, *value = NULL;
    lv2_atom_object_get(request, desk->property, &property, desk->value, &value, 0);
    for (size_t i = 0; i < N_PROPERTIES; i++) {
        if (request->body.otype == desk->get && (!property || names(desk, property, i)))
            desk->owed[i] = true;
        if (request->body.otype == desk->set && i < N_OWN_FIELDS && names(desk, property, i))
            set_field(desk, (own_field)i, value);
    }
}

static const char *
text_of(const property_desk *desk, size_t index)
{
    const own_style *own = own_current(desk->loader);
    if (index < N_OWN_FIELDS)
        return own->choice.fields[index];
    return desk->notice ? desk->notice : own->status.message;
}

/* Whole or not at all. */
static bool
write_reply(property_desk *desk, size_t index)
{
    LV2_Atom_Forge *forge = &desk->forge;
    const char *text = text_of(desk, index);
    size_t length = strlen(text);
    if (forge->offset + SET_OVERHEAD_BYTES + length > forge->size)
        return false;
    LV2_Atom_Forge_Frame frame;
    lv2_atom_forge_frame_time(forge, 0);
    lv2_atom_forge_object(forge, &frame, 0, desk->set);
    lv2_atom_forge_key(forge, desk->property);
    lv2_atom_forge_urid(forge, desk->keys[index]);
    lv2_atom_forge_key(forge, desk->value);
    lv2_atom_forge_typed_string(forge, desk->types[index], text, (uint32_t)length);
    lv2_atom_forge_pop(forge, &frame);
    return true;
}

static void
write_replies(property_desk *desk, LV2_Atom_Sequence *replies)
{
    LV2_Atom_Forge_Frame frame;
    lv2_atom_forge_set_buffer(&desk->forge, (uint8_t *)replies, replies->atom.size);
    if (!lv2_atom_forge_sequence_head(&desk->forge, &frame, 0))
        return;
    for (size_t i = 0; i < N_PROPERTIES; i++)
        if (desk->owed[i] && write_reply(desk, i))
            desk->owed[i] = false;
    lv2_atom_forge_pop(&desk->forge, &frame);
}

void
properties_exchange(property_desk *desk, const LV2_Atom_Sequence *requests,
                    LV2_Atom_Sequence *replies)
{
    if (!desk->mapped) {
        if (replies)
            replies->atom = (LV2_Atom){0, 0};
        return;
    }
    if (own_take_news(desk->loader)) {
        if (own_current(desk->loader)->chosen)
            desk->notice = NULL;
        for (size_t i = 0; i < N_PROPERTIES; i++)
            desk->owed[i] = true;
    }
    if (requests) {
        LV2_ATOM_SEQUENCE_FOREACH(requests, event)
        {
            if (lv2_atom_forge_is_object_type(&desk->forge, event->body.type))
                read_request(desk, (const LV2_Atom_Object *)&event->body);
        }
    }
    if (replies)
        write_replies(desk, replies);
}
