/* Saved state: the properties, and the user's own style itself. The host saves the control ports.
 */
#include <lv2/core/lv2_util.h>
#include <stdlib.h>
#include <string.h>

#include "plugin/lv2/properties.h"

static const uint32_t FLAGS = LV2_STATE_IS_POD | LV2_STATE_IS_PORTABLE;

/* Mapping lets the host move the file with the session. A host that offers none gets the path
 * as it is. */
static char *
map_path(const LV2_Feature *const *features, const char *path, bool to_absolute)
{
    const LV2_State_Map_Path *map = lv2_features_data(features, LV2_STATE__mapPath);
    if (!map)
        return strdup(path);
    return (to_absolute ? map->absolute_path : map->abstract_path)(map->handle, path);
}

static void
free_path(const LV2_Feature *const *features, char *path)
{
    const LV2_State_Free_Path *host = lv2_features_data(features, LV2_STATE__freePath);
    if (host && lv2_features_data(features, LV2_STATE__mapPath))
        host->free_path(host->handle, path);
    else
        free(path);
}

typedef struct {
    bool played;
    style_source source;
    void *bytes;
    size_t n_bytes;
    bool failed;
} snapshot;

static void
take_snapshot(const own_style *own, void *context)
{
    snapshot *shot = context;
    shot->source = own->source;
    if (own->titled.style && (shot->played || own->chosen))
        shot->failed = !(shot->bytes = source_pack(&own->titled, &shot->n_bytes));
}

static LV2_State_Status
store_source(const property_desk *desk, const style_source *source, LV2_State_Store_Function store,
             LV2_State_Handle handle, const LV2_Feature *const *features)
{
    const char *name = source->fields[SOURCE_NAME];
    /* Stored even if empty: some hosts do not restore a state that has no property. */
    LV2_State_Status status = store(handle, desk->keys[SOURCE_NAME], name, strlen(name) + 1,
                                    desk->types[SOURCE_NAME], FLAGS);
    if (status != LV2_STATE_SUCCESS || !source->fields[SOURCE_PATH][0])
        return status;
    char *path = map_path(features, source->fields[SOURCE_PATH], false);
    if (!path)
        return LV2_STATE_ERR_UNKNOWN;
    status = store(handle, desk->keys[SOURCE_PATH], path, strlen(path) + 1,
                   desk->types[SOURCE_PATH], FLAGS);
    free_path(features, path);
    return status;
}

LV2_State_Status
properties_save(property_desk *desk, LV2_State_Store_Function store, LV2_State_Handle handle,
                const LV2_Feature *const *features)
{
    snapshot shot = {.played = atomic_load(&desk->own_played)};
    own_look(desk->chores->keeper, take_snapshot, &shot);
    LV2_State_Status status = store_source(desk, &shot.source, store, handle, features);
    if (status == LV2_STATE_SUCCESS && shot.bytes)
        status =
            store(handle, desk->saved_style, shot.bytes, shot.n_bytes, desk->forge.Chunk, FLAGS);
    free(shot.bytes);
    return shot.failed ? LV2_STATE_ERR_NO_SPACE : status;
}

static LV2_State_Status
copy_text(char field[SOURCE_TEXT_BYTES], const char *text, size_t length)
{
    if (length >= SOURCE_TEXT_BYTES)
        return LV2_STATE_ERR_NO_SPACE;
    memcpy(field, text, length);
    field[length] = '\0';
    return LV2_STATE_SUCCESS;
}

/* A field that the state lacks is empty. */
static LV2_State_Status
retrieve_source(const property_desk *desk, LV2_State_Retrieve_Function retrieve,
                LV2_State_Handle handle, const LV2_Feature *const *features, style_source *out)
{
    memset(out, 0, sizeof *out);
    for (size_t i = 0; i < N_SOURCE_FIELDS; i++) {
        size_t size = 0;
        uint32_t type = 0, flags = 0;
        const char *text = retrieve(handle, desk->keys[i], &size, &type, &flags);
        if (!text)
            continue;
        if (type != desk->types[i])
            return LV2_STATE_ERR_BAD_TYPE;
        LV2_State_Status status = copy_text(out->fields[i], text, strnlen(text, size));
        if (status != LV2_STATE_SUCCESS)
            return status;
    }
    if (!out->fields[SOURCE_PATH][0])
        return LV2_STATE_SUCCESS;
    char *path = map_path(features, out->fields[SOURCE_PATH], true);
    if (!path)
        return LV2_STATE_ERR_UNKNOWN;
    LV2_State_Status status = copy_text(out->fields[SOURCE_PATH], path, strlen(path));
    free_path(features, path);
    return status;
}

LV2_State_Status
properties_restore(property_desk *desk, LV2_State_Retrieve_Function retrieve,
                   LV2_State_Handle handle, const LV2_Feature *const *features)
{
    style_source source;
    LV2_State_Status status = retrieve_source(desk, retrieve, handle, features, &source);
    if (status != LV2_STATE_SUCCESS)
        return status;
    size_t n_bytes = 0;
    uint32_t type = 0, flags = 0;
    const void *bytes = retrieve(handle, desk->saved_style, &n_bytes, &type, &flags);
    if (bytes && type != desk->forge.Chunk)
        return LV2_STATE_ERR_BAD_TYPE;
    own_restore(desk->chores->keeper, &source, bytes, bytes ? n_bytes : 0);
    chores_log_failure(desk->chores);
    return LV2_STATE_SUCCESS;
}
