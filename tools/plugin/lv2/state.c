/* The properties in saved state. The host saves the control ports itself. */
#include <lv2/core/lv2_util.h>
#include <stdlib.h>
#include <string.h>

#include "plugin/lv2/properties.h"

/* Mapping lets the host move the database with the session. A host that offers none gets the path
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

LV2_State_Status
properties_save(const property_desk *desk, LV2_State_Store_Function store, LV2_State_Handle handle,
                const LV2_Feature *const *features)
{
    const uint32_t flags = LV2_STATE_IS_POD | LV2_STATE_IS_PORTABLE;
    own_choice choice;
    own_save(desk->loader, &choice);
    const char *name = choice.fields[OWN_NAME];
    /* Stored even if empty: some hosts do not restore a state that has no property. */
    LV2_State_Status status =
        store(handle, desk->keys[OWN_NAME], name, strlen(name) + 1, desk->types[OWN_NAME], flags);
    if (status != LV2_STATE_SUCCESS || !choice.fields[OWN_DATABASE][0])
        return status;
    char *path = map_path(features, choice.fields[OWN_DATABASE], false);
    if (!path)
        return LV2_STATE_ERR_UNKNOWN;
    status = store(handle, desk->keys[OWN_DATABASE], path, strlen(path) + 1,
                   desk->types[OWN_DATABASE], flags);
    free_path(features, path);
    return status;
}

static LV2_State_Status
copy_text(char field[OWN_TEXT_BYTES], const char *text, size_t length)
{
    if (length >= OWN_TEXT_BYTES)
        return LV2_STATE_ERR_NO_SPACE;
    memcpy(field, text, length);
    field[length] = '\0';
    return LV2_STATE_SUCCESS;
}

LV2_State_Status
properties_retrieve(const property_desk *desk, LV2_State_Retrieve_Function retrieve,
                    LV2_State_Handle handle, const LV2_Feature *const *features, own_choice *out)
{
    memset(out, 0, sizeof *out);
    for (size_t i = 0; i < N_OWN_FIELDS; i++) {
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
    if (!out->fields[OWN_DATABASE][0])
        return LV2_STATE_SUCCESS;
    char *path = map_path(features, out->fields[OWN_DATABASE], true);
    if (!path)
        return LV2_STATE_ERR_UNKNOWN;
    LV2_State_Status status = copy_text(out->fields[OWN_DATABASE], path, strlen(path));
    free_path(features, path);
    return status;
}
