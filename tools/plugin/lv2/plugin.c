/* The LV2 entry points. Each block, console.h turns the ports into settings for the rack, and
 * properties.h trades text with the host, leaving what may block to chores.h. */
#include <lv2/core/lv2.h>
#include <lv2/core/lv2_util.h>
#include <stdlib.h>
#include <string.h>

#include "plugin/lv2/properties.h"
#include "plugin/lv2/transport.h"

typedef struct {
    size_t n_channels;
    const LV2_Atom_Sequence *requests;
    LV2_Atom_Sequence *replies;
    float *latency;
    const float *inputs[MOST_CHANNELS];
    float *outputs[MOST_CHANNELS];

    control_console console;
    stream_rack *rack;
    style_shelf shelf;
    eve_error shelf_error;
    chore_list chores;
    property_desk desk;
    host_transport transport;
} plugin;

static void
cleanup(LV2_Handle instance)
{
    plugin *p = instance;
    chores_log_warning(&p->chores);
    rack_free(p->rack);
    own_free(p->chores.keeper);
    shelf_release(&p->shelf);
    free(p);
}

static LV2_Handle
instantiate(const LV2_Descriptor *descriptor, double rate_hz, const char *bundle_path,
            const LV2_Feature *const *features)
{
    (void)bundle_path;
    plugin *p = calloc(1, sizeof *p);
    if (!p)
        return NULL;
    p->n_channels = strcmp(descriptor->URI, URI_STEREO) == 0 ? 2 : 1;
    LV2_URID_Map *map = lv2_features_data(features, LV2_URID__map);
    LV2_Log_Logger *logger = &p->chores.logger;
    lv2_log_logger_init(logger, map, map ? lv2_features_data(features, LV2_LOG__log) : NULL);
    p->chores.schedule = lv2_features_data(features, LV2_WORKER__schedule);

    eve_error error;
    p->rack = console_open(&p->console, rate_hz, p->n_channels, &error);
    if (!p->rack || !(p->chores.keeper = own_new())) {
        lv2_log_error(logger, "eve: %s\n",
                      p->rack ? eve_status_text(EVE_ERR_NOMEM) : error.message);
        cleanup(p);
        return NULL;
    }
    own_restore(p->chores.keeper, &(style_source){0}, NULL, 0);
    if (shelf_load(&p->shelf, &p->shelf_error))
        p->shelf_error.message[0] = '\0';
    else
        lv2_log_warning(logger, "eve: %s\n", p->shelf_error.message);
    properties_init(&p->desk, &p->chores, map, p->shelf_error.message);
    transport_init(&p->transport, map);
    return p;
}

static void
connect_port(LV2_Handle instance, uint32_t port, void *data)
{
    plugin *p = instance;
    size_t first_control = first_control_port(p->n_channels);
    if (port == PORT_REQUESTS)
        p->requests = data;
    else if (port == PORT_REPLIES)
        p->replies = data;
    else if (port == PORT_LATENCY)
        p->latency = data;
    else if (port < PORT_AUDIO + p->n_channels)
        p->inputs[port - PORT_AUDIO] = data;
    else if (port < first_control)
        p->outputs[port - PORT_AUDIO - p->n_channels] = data;
    else if (port < first_control + N_CONTROLS)
        p->console.ports[port - first_control] = data;
}

static void
activate(LV2_Handle instance)
{
    rack_reset(((plugin *)instance)->rack);
}

static void
run(LV2_Handle instance, uint32_t n_frames)
{
    plugin *p = instance;
    rack_settings settings;
    situation now = {own_take(p->chores.keeper, p->rack),
                     console_value(&p->console, CONTROL_STYLE) == STYLE_OWN, DETOUR_NONE};
    now.taken = console_read(&p->console, &p->shelf, now.own->titled.style, &settings);
    rack_set(p->rack, &settings);
    properties_exchange(&p->desk, &now, p->requests, p->replies);
    transport_follow(&p->transport, p->requests, n_frames, p->rack);
    rack_process(p->rack, p->inputs, p->outputs, n_frames);
    if (p->latency)
        *p->latency = (float)rack_latency(p->rack);
}

static LV2_Worker_Status
work(LV2_Handle instance, LV2_Worker_Respond_Function respond, LV2_Worker_Respond_Handle handle,
     uint32_t size, const void *data)
{
    (void)respond;
    (void)handle;
    return chores_work(&((plugin *)instance)->chores, data, size);
}

/* The worker's results reach the audio thread through the keeper. */
static LV2_Worker_Status
work_response(LV2_Handle instance, uint32_t size, const void *data)
{
    (void)instance;
    (void)size;
    (void)data;
    return LV2_WORKER_ERR_UNKNOWN;
}

static LV2_State_Status
save(LV2_Handle instance, LV2_State_Store_Function store, LV2_State_Handle handle, uint32_t flags,
     const LV2_Feature *const *features)
{
    (void)flags;
    plugin *p = instance;
    return p->desk.mapped ? properties_save(&p->desk, store, handle, features) : LV2_STATE_SUCCESS;
}

/* It loads at once, not on the worker, so that an export cannot begin without the style. */
static LV2_State_Status
restore(LV2_Handle instance, LV2_State_Retrieve_Function retrieve, LV2_State_Handle handle,
        uint32_t flags, const LV2_Feature *const *features)
{
    (void)flags;
    plugin *p = instance;
    if (!p->desk.mapped)
        return LV2_STATE_SUCCESS;
    return properties_restore(&p->desk, retrieve, handle, features);
}

static const void *
extension_data(const char *uri)
{
    static const LV2_Worker_Interface worker = {work, work_response, NULL};
    static const LV2_State_Interface state = {save, restore};
    if (strcmp(uri, LV2_WORKER__interface) == 0)
        return &worker;
    return strcmp(uri, LV2_STATE__interface) == 0 ? &state : NULL;
}

LV2_SYMBOL_EXPORT const LV2_Descriptor *
lv2_descriptor(uint32_t index)
{
    static const LV2_Descriptor descriptors[] = {
        {URI_MONO, instantiate, connect_port, activate, run, NULL, cleanup, extension_data},
        {URI_STEREO, instantiate, connect_port, activate, run, NULL, cleanup, extension_data},
    };
    return index < sizeof descriptors / sizeof *descriptors ? &descriptors[index] : NULL;
}
