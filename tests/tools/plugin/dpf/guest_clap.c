#include "tools/plugin/dpf/guest.h"

#include <math.h>
#include <string.h>
#include <strings.h>

#include <src/clap/entry.h>
#include <src/clap/ext/gui.h>
#include <src/clap/ext/latency.h>
#include <src/clap/ext/params.h>
#include <src/clap/ext/state.h>
#include <src/clap/ext/timer-support.h>
#include <src/clap/plugin-factory.h>

#include "tools/plugin/dpf/system.h"

static const clap_plugin_entry_t *entry;
static const clap_plugin_t *plugin;
static double rate;
static int64_t steady_time = 123457; /* it has nothing to do with the song's */
static int n_gestures;

static const void *
extension(const char *id)
{
    const void *found = plugin->get_extension(plugin, id);
    guest_require(found);
    return found;
}

static void
ignore(const clap_host_t *host)
{
    (void)host;
}

static void
refuse_restart(const clap_host_t *host)
{
    guest_require(!host);
}

static bool
resize(const clap_host_t *host, uint32_t width, uint32_t height)
{
    (void)host;
    system_size_window(width, height);
    printf("size %u %u\n", width, height);
    return true;
}

static bool
add_timer(const clap_host_t *host, uint32_t period_ms, clap_id *id)
{
    *id = 1;
    return host && period_ms;
}

static bool
remove_timer(const clap_host_t *host, clap_id id)
{
    return host && id;
}

/* Only what a window needs, since a host need offer nothing. */
static const void *
host_extension(const clap_host_t *host, const char *id)
{
    static const clap_host_gui_t gui = {.resize_hints_changed = ignore, .request_resize = resize};
    static const clap_host_timer_support_t timers = {add_timer, remove_timer};
    (void)host;
    if (strcmp(id, CLAP_EXT_GUI) == 0)
        return &gui;
    return strcmp(id, CLAP_EXT_TIMER_SUPPORT) == 0 ? &timers : NULL;
}

static void
open_guest(const char *path, double rate_hz)
{
    static const clap_host_t host = {CLAP_VERSION_INIT, NULL,           "test host", "eve", "", "1",
                                     host_extension,    refuse_restart, ignore,      ignore};
    void *library = system_open_library(path);
    guest_require(library && (entry = system_find(library, "clap_entry")) && entry->init(path));
    const clap_plugin_factory_t *factory = entry->get_factory(CLAP_PLUGIN_FACTORY_ID);
    guest_require(factory && factory->get_plugin_count(factory) == 1);
    guest_require((plugin = factory->create_plugin(factory, &host, "eve.growl")));
    guest_require(plugin->init(plugin) && plugin->activate(plugin, rate_hz, 1, GUEST_MOST_FRAMES));
    size_t before = heap_calls();
    guest_require(plugin->start_processing(plugin));
    plugin->reset(plugin);
    guest_require(heap_calls() == before);
    rate = rate_hz;
}

static void
close_guest(void)
{
    plugin->stop_processing(plugin);
    plugin->deactivate(plugin);
    plugin->destroy(plugin);
    entry->deinit();
}

static uint32_t
latency(void)
{
    return ((const clap_plugin_latency_t *)extension(CLAP_EXT_LATENCY))->get(plugin);
}

static guest_change
parse(const char *name, const char *text)
{
    const clap_plugin_params_t *params = extension(CLAP_EXT_PARAMS);
    clap_param_info_t info;
    uint32_t index = 0;
    do
        guest_require(index < params->count(plugin) && params->get_info(plugin, index++, &info));
    while (strcasecmp(info.name, name) != 0);
    guest_change change = {.id = info.id};
    guest_require(info.flags & CLAP_PARAM_IS_AUTOMATABLE);
    guest_require(params->text_to_value(plugin, info.id, text, &change.value));
    return change;
}

static uint32_t
count_events(const clap_input_events_t *list)
{
    return (uint32_t)((const guest_block *)list->ctx)->n_changes;
}

static const clap_event_header_t *
get_event(const clap_input_events_t *list, uint32_t index)
{
    static clap_event_param_value_t events[GUEST_MOST_CHANGES];
    guest_change change = ((const guest_block *)list->ctx)->changes[index];
    events[index] =
        (clap_event_param_value_t){{sizeof *events, change.frame, 0, CLAP_EVENT_PARAM_VALUE, 0},
                                   change.id,
                                   NULL,
                                   -1,
                                   -1,
                                   -1,
                                   -1,
                                   change.value};
    return &events[index].header;
}

/* A host records automation only between a gesture's beginning and its end. */
static bool
hear_event(const clap_output_events_t *list, const clap_event_header_t *header)
{
    const clap_plugin_params_t *params = list->ctx;
    const clap_event_param_value_t *event = (const clap_event_param_value_t *)header;
    n_gestures += (header->type == CLAP_EVENT_PARAM_GESTURE_BEGIN) -
                  (header->type == CLAP_EVENT_PARAM_GESTURE_END);
    if (header->type != CLAP_EVENT_PARAM_VALUE)
        return true;
    clap_param_info_t info;
    guest_require(n_gestures == 1 && params->get_info(plugin, event->param_id, &info));
    printf("%s %g\n", info.name, event->value);
    return true;
}

static void
process(guest_block *block)
{
    const clap_event_transport_t transport = {
        .flags =
            CLAP_TRANSPORT_HAS_SECONDS_TIMELINE | (block->playing ? CLAP_TRANSPORT_IS_PLAYING : 0),
        .song_pos_seconds = llround((double)block->position / rate * (double)CLAP_SECTIME_FACTOR)};
    clap_audio_buffer_t audio = {.data32 = block->audio, .channel_count = 2};
    const clap_input_events_t in = {block, count_events, get_event};
    const clap_output_events_t out = {(void *)extension(CLAP_EXT_PARAMS), hear_event};
    const clap_process_t call = {
        steady_time, block->n_frames, &transport, &audio, &audio, 1, 1, &in, &out};
    guest_require(plugin->process(plugin, &call) == CLAP_PROCESS_CONTINUE);
    steady_time += block->n_frames;
}

static int64_t
write_piece(const clap_ostream_t *stream, const void *bytes, uint64_t n)
{
    return (int64_t)fwrite(bytes, 1, n < GUEST_PIECE_BYTES ? n : GUEST_PIECE_BYTES, stream->ctx);
}

static int64_t
read_piece(const clap_istream_t *stream, void *bytes, uint64_t n)
{
    return (int64_t)fread(bytes, 1, n < GUEST_PIECE_BYTES ? n : GUEST_PIECE_BYTES, stream->ctx);
}

static void
save(FILE *file)
{
    const clap_plugin_state_t *state = extension(CLAP_EXT_STATE);
    guest_require(state->save(plugin, &(clap_ostream_t){file, write_piece}));
}

static void
load(FILE *file)
{
    const clap_plugin_state_t *state = extension(CLAP_EXT_STATE);
    guest_require(state->load(plugin, &(clap_istream_t){file, read_piece}));
}

static void
show(double scale)
{
    const clap_plugin_gui_t *gui = extension(CLAP_EXT_GUI);
    const clap_window_t parent = {SYSTEM_WINDOW_API, .uptr = system_open_window()};
    uint32_t width = 0, height = 0;
    guest_require(parent.uptr && gui->create(plugin, parent.api, false) &&
                  gui->set_scale(plugin, scale));
    guest_require(gui->get_size(plugin, &width, &height));
    resize(NULL, width, height);
    guest_require(gui->set_parent(plugin, &parent) && gui->show(plugin) && gui->can_resize(plugin));
}

static void
idle(void)
{
    const clap_plugin_timer_support_t *timers =
        plugin->get_extension(plugin, CLAP_EXT_TIMER_SUPPORT);
    system_pump_events();
    if (timers)
        timers->on_timer(plugin, 1);
}

static void
hide(void)
{
    const clap_plugin_gui_t *gui = extension(CLAP_EXT_GUI);
    guest_require(gui->hide(plugin) && n_gestures == 0);
    gui->destroy(plugin);
}

const guest CLAP_GUEST = {open_guest, close_guest, latency, parse, process,
                          save,       load,        show,    idle,  hide};
