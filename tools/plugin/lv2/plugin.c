/* The LV2 entry points. */
#include <lv2/core/lv2.h>
#include <lv2/core/lv2_util.h>
#include <stdlib.h>
#include <string.h>

#include "plugin/lv2/properties.h"
#include "plugin/lv2/shelf.h"

typedef struct {
    size_t n_channels;
    const LV2_Atom_Sequence *requests;
    LV2_Atom_Sequence *replies;
    float *latency;
    float *audio[2 * MOST_CHANNELS]; /* the inputs, then the outputs */
    const float *controls[N_CONTROLS];
    const eve_param_info *infos[N_CONTROLS];

    LV2_Log_Logger logger;
    bool active;
    stream_rack *rack;
    style_shelf shelf;
    eve_error shelf_error;
    own_loader *loader;
    property_desk desk;
} plugin;

static void
cleanup(LV2_Handle instance)
{
    plugin *p = instance;
    rack_free(p->rack);
    own_loader_free(p->loader);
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
    for (size_t i = 0; i < N_CONTROLS; i++)
        p->infos[i] = control_info(i);
    LV2_URID_Map *map = lv2_features_data(features, LV2_URID__map);
    lv2_log_logger_init(&p->logger, map, map ? lv2_features_data(features, LV2_LOG__log) : NULL);

    eve_error error;
    p->rack = rack_new(rate_hz, p->n_channels, &error);
    if (p->rack)
        p->loader =
            own_loader_new(p->rack, lv2_features_data(features, LV2_WORKER__schedule), &p->logger);
    if (!p->loader) {
        lv2_log_error(&p->logger, "eve: %s\n",
                      p->rack ? eve_status_text(EVE_ERR_NOMEM) : error.message);
        cleanup(p);
        return NULL;
    }
    bool whole = shelf_load(&p->shelf, &p->shelf_error);
    if (!whole)
        lv2_log_warning(&p->logger, "eve: %s\n", p->shelf_error.message);
    properties_init(&p->desk, p->loader, map, whole ? NULL : p->shelf_error.message);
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
    else if (port < first_control)
        p->audio[port - PORT_AUDIO] = data;
    else if (port < first_control + N_CONTROLS)
        p->controls[port - first_control] = data;
}

static void
activate(LV2_Handle instance)
{
    plugin *p = instance;
    rack_reset(p->rack);
    p->active = true;
}

static void
deactivate(LV2_Handle instance)
{
    ((plugin *)instance)->active = false;
}

static void
read_controls(const plugin *p, rack_settings *settings)
{
    for (size_t i = 0; i < N_CONTROLS; i++)
        settings->controls[i] = control_read(p->infos[i], p->controls[i]);
    size_t style = (size_t)settings->controls[CONTROL_STYLE];
    if (style == STYLE_DEFAULT)
        settings->style = p->shelf.defaults[(size_t)settings->controls[CONTROL_MODEL]];
    else if (style == STYLE_OWN)
        settings->style = own_current(p->loader)->style;
    else
        settings->style = p->shelf.styles[style];
}

/* Every input is read before any output is written, since they may share buffers in any way. */
static void
process(const plugin *p, size_t first_frame, size_t n_frames)
{
    float audio[RACK_MOST_FRAMES * MOST_CHANNELS];
    size_t n_channels = p->n_channels;
    for (size_t c = 0; c < n_channels; c++)
        for (size_t i = 0; i < n_frames; i++)
            audio[i * n_channels + c] = p->audio[c][first_frame + i];
    rack_process(p->rack, audio, n_frames);
    for (size_t c = 0; c < n_channels; c++)
        for (size_t i = 0; i < n_frames; i++)
            p->audio[n_channels + c][first_frame + i] = audio[i * n_channels + c];
}

static void
run(LV2_Handle instance, uint32_t n_frames)
{
    plugin *p = instance;
    properties_exchange(&p->desk, p->requests, p->replies);
    rack_settings settings;
    read_controls(p, &settings);
    rack_set(p->rack, &settings);
    for (size_t done = 0; done < n_frames; done += RACK_MOST_FRAMES)
        process(p, done, n_frames - done < RACK_MOST_FRAMES ? n_frames - done : RACK_MOST_FRAMES);
    own_collect(p->loader);
    if (p->latency)
        *p->latency = (float)rack_latency(p->rack);
}

static LV2_Worker_Status
work(LV2_Handle instance, LV2_Worker_Respond_Function respond, LV2_Worker_Respond_Handle handle,
     uint32_t size, const void *data)
{
    return own_work(((plugin *)instance)->loader, respond, handle, data, size);
}

static LV2_Worker_Status
work_response(LV2_Handle instance, uint32_t size, const void *data)
{
    own_receive(((plugin *)instance)->loader, data, size);
    return LV2_WORKER_SUCCESS;
}

static LV2_State_Status
save(LV2_Handle instance, LV2_State_Store_Function store, LV2_State_Handle handle, uint32_t flags,
     const LV2_Feature *const *features)
{
    (void)flags;
    const plugin *p = instance;
    return p->desk.mapped ? properties_save(&p->desk, store, handle, features) : LV2_STATE_SUCCESS;
}

/* A host that restores while the audio runs (state:threadSafeRestore) passes a schedule here. */
static LV2_State_Status
restore(LV2_Handle instance, LV2_State_Retrieve_Function retrieve, LV2_State_Handle handle,
        uint32_t flags, const LV2_Feature *const *features)
{
    (void)flags;
    plugin *p = instance;
    if (!p->desk.mapped)
        return LV2_STATE_SUCCESS;
    own_choice choice;
    LV2_State_Status status = properties_retrieve(&p->desk, retrieve, handle, features, &choice);
    if (status != LV2_STATE_SUCCESS)
        return status;
    const LV2_Worker_Schedule *schedule =
        p->active ? lv2_features_data(features, LV2_WORKER__schedule) : NULL;
    return own_restore(p->loader, &choice, schedule) ? LV2_STATE_SUCCESS : LV2_STATE_ERR_UNKNOWN;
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
        {URI_MONO, instantiate, connect_port, activate, run, deactivate, cleanup, extension_data},
        {URI_STEREO, instantiate, connect_port, activate, run, deactivate, cleanup, extension_data},
    };
    return index < sizeof descriptors / sizeof *descriptors ? &descriptors[index] : NULL;
}
