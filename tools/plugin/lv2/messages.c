/* The properties in patch messages. */
#include <lv2/atom/util.h>
#include <lv2/patch/patch.h>
#include <stdio.h>
#include <string.h>

#include "plugin/lv2/properties.h"

/* An event, an object with two properties, and padding. */
static const size_t SET_OVERHEAD_BYTES = 80;

void
properties_init(property_desk *desk, chore_list *chores, LV2_URID_Map *map,
                const char *shelf_trouble)
{
    desk->chores = chores;
    desk->shelf_trouble = shelf_trouble;
    desk->mapped = map != NULL;
    if (!map)
        return;
    lv2_atom_forge_init(&desk->forge, map);
    desk->get = map->map(map->handle, LV2_PATCH__Get);
    desk->set = map->map(map->handle, LV2_PATCH__Set);
    desk->property = map->map(map->handle, LV2_PATCH__property);
    desk->value = map->map(map->handle, LV2_PATCH__value);
    desk->keys[SOURCE_PATH] = map->map(map->handle, URI_DATABASE);
    desk->keys[SOURCE_NAME] = map->map(map->handle, URI_STYLE_NAME);
    desk->keys[PROPERTY_STATUS] = map->map(map->handle, URI_STATUS);
    desk->types[SOURCE_PATH] = desk->forge.Path;
    desk->types[SOURCE_NAME] = desk->types[PROPERTY_STATUS] = desk->forge.String;
    desk->saved_style = map->map(map->handle, URI_SAVED_STYLE);
}

static void
set_status(property_desk *desk, const char *cause, const char *outcome)
{
    snprintf(desk->status, sizeof desk->status, "%s%s%s", cause, cause[0] && outcome[0] ? "; " : "",
             outcome);
    desk->owed[PROPERTY_STATUS] = true;
}

static void
describe(property_desk *desk, const situation *now)
{
    const own_style *own = now->own;
    if (now->taken == DETOUR_STYLE_IGNORED)
        set_status(desk, "", DETOUR_WORDS[now->taken]);
    else if (!now->own_wanted && (now->taken != DETOUR_NONE || !own->chosen))
        set_status(desk, desk->shelf_trouble, DETOUR_WORDS[now->taken]);
    else if (own->failed && own->titled.style)
        set_status(desk, own->status.message, "your earlier style stays");
    else if (!now->own_wanted && !own->failed)
        set_status(desk, own->status.message, "set Style to 'your own' to hear it");
    else
        set_status(desk, own->status.message, DETOUR_WORDS[now->taken]);
}

static void
take_note(property_desk *desk, const situation *now)
{
    bool loaded = now->own->serial != desk->own_serial;
    if (loaded)
        desk->owed[SOURCE_PATH] = desk->owed[SOURCE_NAME] = true;
    if (now->own_wanted)
        atomic_store(&desk->own_played, true);
    if (now->taken != desk->told.taken && now->taken != DETOUR_NONE)
        chores_warn(desk->chores, now->taken);
    if (loaded || now->taken != desk->told.taken || now->own_wanted != desk->told.own_wanted)
        describe(desk, now);
    desk->own_serial = now->own->serial;
    desk->told = *now;
}

static bool
names(const property_desk *desk, const LV2_Atom *property, size_t index)
{
    return property && property->type == desk->forge.URID &&
           ((const LV2_Atom_URID *)property)->body == desk->keys[index];
}

static void
set_field(property_desk *desk, source_field field, const LV2_Atom *value)
{
    const char *refusal = "a file or a style's name must be given as a path or a string";
    if (value && (value->type == desk->forge.Path || value->type == desk->forge.String)) {
        const char *text = LV2_ATOM_BODY_CONST(value);
        refusal = chores_change(desk->chores, field, text, strnlen(text, value->size));
    }
    if (refusal) {
        set_status(desk, refusal, "");
        desk->owed[field] = true;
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
        if (request->body.otype == desk->set && i < N_SOURCE_FIELDS && names(desk, property, i))
            set_field(desk, (source_field)i, value);
    }
}

/* Whole or not at all. */
static bool
write_reply(property_desk *desk, size_t index)
{
    LV2_Atom_Forge *forge = &desk->forge;
    const char *text =
        index < N_SOURCE_FIELDS ? desk->told.own->source.fields[index] : desk->status;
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
properties_exchange(property_desk *desk, const situation *now, const LV2_Atom_Sequence *requests,
                    LV2_Atom_Sequence *replies)
{
    take_note(desk, now);
    if (!desk->mapped) {
        if (replies)
            replies->atom = (LV2_Atom){0, 0};
        return;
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
