/* The CLAP entry point, in front of DPF's. DPF 1.6 takes the song's position from a clock that
 * never jumps, applies a block's automation at its start, ignores reset, reports the latency only
 * after a restart, and garbles a state that the host takes in pieces. This mends each. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include <src/clap/entry.h>
#include <src/clap/ext/latency.h>
#include <src/clap/ext/state.h>
#include <src/clap/plugin-factory.h>

#include "plugin/dpf/effect.h"

extern const clap_plugin_entry_t dpf_clap_entry;

/* DPF's functions use only plugin_data, and free the whole with free(). */
typedef struct {
    clap_plugin_t outer, inner;
    const clap_host_t *host;
    double rate_hz;
    uint32_t most_frames, latency_frames;
} mended;

static mended *
mended_of(const clap_plugin_t *plugin)
{
    return (mended *)plugin;
}

static bool CLAP_ABI
activate(const clap_plugin_t *plugin, double rate_hz, uint32_t least_frames, uint32_t most_frames)
{
    mended *m = mended_of(plugin);
    uint32_t before = m->latency_frames;
    if (rate_hz != m->rate_hz)
        m->latency_frames = (uint32_t)effect_latency_at(rate_hz);
    m->rate_hz = rate_hz;
    m->most_frames = most_frames;
    const clap_host_latency_t *listener = m->host->get_extension(m->host, CLAP_EXT_LATENCY);
    if (listener && m->latency_frames != before)
        listener->changed(m->host);
    return m->inner.activate(plugin, rate_hz, least_frames, most_frames);
}

/* With the same rate and size, neither call allocates. */
static void CLAP_ABI
reset(const clap_plugin_t *plugin)
{
    const mended *m = mended_of(plugin);
    m->inner.deactivate(plugin);
    m->inner.activate(plugin, m->rate_hz, 1, m->most_frames);
}

/* ---- Processing ---- */

static uint32_t CLAP_ABI
count_events(const clap_input_events_t *list)
{
    return list->ctx != NULL;
}

static const clap_event_header_t *CLAP_ABI
get_event(const clap_input_events_t *list, uint32_t index)
{
    (void)index;
    return list->ctx;
}

/* Apply one event, which may be NULL, and process from one frame up to another. DPF passes no
 * position before 0, so the transport counts as stopped until then. */
static void
process_part(const mended *m, const clap_process_t *whole, int64_t position,
             const clap_event_header_t *event, uint32_t from, uint32_t to)
{
    const clap_audio_buffer_t *in = whole->audio_inputs, *out = whole->audio_outputs;
    float *ins[] = {in->data32[0] + from, in->data32[1] + from};
    float *outs[] = {out->data32[0] + from, out->data32[1] + from};
    clap_process_t part = *whole;
    part.frames_count = to - from;
    part.audio_inputs = &(clap_audio_buffer_t){.data32 = ins, .channel_count = 2};
    part.audio_outputs = &(clap_audio_buffer_t){.data32 = outs, .channel_count = 2};
    part.in_events = &(clap_input_events_t){(void *)event, count_events, get_event};
    part.steady_time = position + from;
    const clap_event_transport_t playing = {.flags = CLAP_TRANSPORT_IS_PLAYING};
    part.transport = part.steady_time >= 0 ? &playing : NULL;
    m->inner.process(&m->outer, &part);
}

/* Far before 0 when stopped. */
static int64_t
song_position(const mended *m, const clap_event_transport_t *transport)
{
    const uint32_t needed = CLAP_TRANSPORT_IS_PLAYING | CLAP_TRANSPORT_HAS_SECONDS_TIMELINE;
    if (!transport || (transport->flags & needed) != needed)
        return INT64_MIN / 2;
    return llround((double)transport->song_pos_seconds / (double)CLAP_SECTIME_FACTOR * m->rate_hz);
}

static void
process_span(const mended *m, const clap_process_t *whole, int64_t position,
             const clap_event_header_t *event, uint32_t from, uint32_t to)
{
    if (position + from < 0 && position + to > 0) {
        process_part(m, whole, position, event, from, (uint32_t)-position);
        process_part(m, whole, position, NULL, (uint32_t)-position, to);
    } else {
        process_part(m, whole, position, event, from, to);
    }
}

static bool
is_known_value(const clap_event_header_t *event)
{
    return event->space_id == CLAP_CORE_EVENT_SPACE_ID && event->type == CLAP_EVENT_PARAM_VALUE &&
           ((const clap_event_param_value_t *)event)->param_id < N_CONTROLS;
}

static clap_process_status CLAP_ABI
process(const clap_plugin_t *plugin, const clap_process_t *whole)
{
    const mended *m = mended_of(plugin);
    if (whole->audio_inputs_count != 1 || whole->audio_inputs->channel_count != 2 ||
        whole->audio_outputs_count != 1 || whole->audio_outputs->channel_count != 2)
        return CLAP_PROCESS_ERROR;
    int64_t position = song_position(m, whole->transport);
    const clap_input_events_t *events = whole->in_events;
    const clap_event_header_t *due = NULL;
    uint32_t at = 0;
    for (uint32_t i = 0, n = events ? events->size(events) : 0; i < n; i++) {
        const clap_event_header_t *event = events->get(events, i);
        if (!is_known_value(event))
            continue;
        uint32_t time = event->time < whole->frames_count ? event->time : whole->frames_count;
        time = time > at ? time : at;
        process_span(m, whole, position, due, at, time);
        due = event;
        at = time;
    }
    process_span(m, whole, position, due, at, whole->frames_count);
    return CLAP_PROCESS_CONTINUE;
}

/* ---- Extensions ---- */

static uint32_t CLAP_ABI
get_latency(const clap_plugin_t *plugin)
{
    return mended_of(plugin)->latency_frames;
}

static int64_t CLAP_ABI
write_all(const clap_ostream_t *stream, const void *bytes, uint64_t n_bytes)
{
    const clap_ostream_t *host = stream->ctx;
    for (uint64_t done = 0; done < n_bytes;) {
        int64_t n = host->write(host, (const char *)bytes + done, n_bytes - done);
        if (n <= 0)
            return -1;
        done += (uint64_t)n;
    }
    return (int64_t)n_bytes;
}

static const clap_plugin_state_t *
inner_state(const clap_plugin_t *plugin)
{
    return mended_of(plugin)->inner.get_extension(plugin, CLAP_EXT_STATE);
}

static bool CLAP_ABI
save(const clap_plugin_t *plugin, const clap_ostream_t *stream)
{
    return inner_state(plugin)->save(plugin, &(clap_ostream_t){(void *)stream, write_all});
}

static bool CLAP_ABI
load(const clap_plugin_t *plugin, const clap_istream_t *stream)
{
    return inner_state(plugin)->load(plugin, stream);
}

static const void *CLAP_ABI
get_extension(const clap_plugin_t *plugin, const char *id)
{
    static const clap_plugin_latency_t latency = {get_latency};
    static const clap_plugin_state_t state = {save, load};
    if (strcmp(id, CLAP_EXT_LATENCY) == 0)
        return &latency;
    if (strcmp(id, CLAP_EXT_STATE) == 0)
        return &state;
    return mended_of(plugin)->inner.get_extension(plugin, id);
}

/* ---- The factory ---- */

static const clap_plugin_factory_t *
inner_factory(void)
{
    return dpf_clap_entry.get_factory(CLAP_PLUGIN_FACTORY_ID);
}

static uint32_t CLAP_ABI
count_plugins(const clap_plugin_factory_t *factory)
{
    return inner_factory()->get_plugin_count(factory);
}

static const clap_plugin_descriptor_t *CLAP_ABI
describe(const clap_plugin_factory_t *factory, uint32_t index)
{
    return inner_factory()->get_plugin_descriptor(factory, index);
}

static const clap_plugin_t *CLAP_ABI
create(const clap_plugin_factory_t *factory, const clap_host_t *host, const char *id)
{
    mended *m = strcmp(id, describe(factory, 0)->id) == 0 ? calloc(1, sizeof *m) : NULL;
    const clap_plugin_t *inner = m ? inner_factory()->create_plugin(factory, host, id) : NULL;
    if (!inner) {
        free(m);
        return NULL;
    }
    m->host = host;
    m->outer = m->inner = *inner;
    free((void *)inner);
    /* On Windows a mutex allocates when it is first tried, which DPF does as it processes. */
    m->inner.process(&m->inner, &(clap_process_t){.out_events = &(clap_output_events_t){0}});
    m->outer.activate = activate;
    m->outer.reset = reset;
    m->outer.process = process;
    m->outer.get_extension = get_extension;
    return &m->outer;
}

static const void *CLAP_ABI
get_factory(const char *id)
{
    static const clap_plugin_factory_t factory = {count_plugins, describe, create};
    return strcmp(id, CLAP_PLUGIN_FACTORY_ID) == 0 ? &factory : NULL;
}

static bool CLAP_ABI
init(const char *path)
{
    return dpf_clap_entry.init(path);
}

static void CLAP_ABI
deinit(void)
{
    dpf_clap_entry.deinit();
}

CLAP_EXPORT const clap_plugin_entry_t clap_entry = {CLAP_VERSION_INIT, init, deinit, get_factory};
