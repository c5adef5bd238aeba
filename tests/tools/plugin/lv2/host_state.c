/* The host's sessions and presets. */
#include <lv2/state/state.h>
#include <stdio.h>

#include "tools/plugin/lv2/host.h"

static const void *
get_value(const char *symbol, void *context, uint32_t *size, uint32_t *type)
{
    host *h = context;
    *size = sizeof(float);
    *type = h->forge.Float;
    return host_control(h, symbol);
}

static void
set_value(const char *symbol, void *context, const void *value, uint32_t size, uint32_t type)
{
    host *h = context;
    host_require(type == h->forge.Float && size == sizeof(float));
    *host_control(h, symbol) = *(const float *)value;
}

/* Given no folder for links, lilv 0.24.14 deletes the files that a state names. */
void
host_save(host *h, const char *folder)
{
    LilvState *state = lilv_state_new_from_instance(h->plugin, h->instance, &h->services.map, NULL,
                                                    folder, folder, folder, get_value, h,
                                                    LV2_STATE_IS_POD | LV2_STATE_IS_PORTABLE, NULL);
    host_require(state != NULL);
    host_require(lilv_state_save(h->world, &h->services.map, &h->services.unmap, state, NULL,
                                 folder, "state.ttl") == 0);
    lilv_state_free(state);
}

static void
restore(host *h, LilvState *state, bool by_worker)
{
    const LV2_Feature schedule = {LV2_WORKER__schedule, &h->services.schedule};
    const LV2_Feature *features[] = {by_worker ? &schedule : NULL, NULL};
    host_require(state != NULL);
    lilv_state_restore(state, h->instance, set_value, h, 0, features);
    lilv_state_free(state);
}

void
host_restore(host *h, const char *folder, bool by_worker)
{
    char path[4096];
    snprintf(path, sizeof path, "%s/state.ttl", folder);
    restore(h, lilv_state_new_from_file(h->world, &h->services.map, NULL, path), by_worker);
}

void
host_load_preset(host *h, const LilvNode *preset)
{
    lilv_world_load_resource(h->world, preset);
    restore(h, lilv_state_new_from_world(h->world, &h->services.map, preset), false);
}
