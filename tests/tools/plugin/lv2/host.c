#include "tools/plugin/lv2/host.h"

#include <lv2/atom/util.h>
#include <lv2/patch/patch.h>
#include <lv2/time/time.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "tools/plugin/heap.h"

static const char *const PROPERTIES[HOST_PROPERTIES] = {HOST_DATABASE, HOST_STYLE_NAME,
                                                        HOST_STATUS};

void
host_abort(const char *condition)
{
    fprintf(stderr, "the LV2 host needs: %s\n", condition);
    abort();
}

static LV2_URID
id_of(host *h, const char *uri)
{
    return h->services.map.map(&h->services, uri);
}

const char *
in_build(const char *name)
{
    static char path[4096];
    const char *build = getenv("top_builddir");
    char *folder = realpath(build ? build : ".", NULL);
    host_require(folder != NULL);
    snprintf(path, sizeof path, "%s/%s", folder, name);
    free(folder);
    return path;
}

static void
find_plugin(host *h)
{
    h->world = lilv_world_new();
    LilvNode *bundle = lilv_new_file_uri(h->world, NULL, in_build("tools/plugin/lv2/eve.lv2/"));
    LilvNode *uri = lilv_new_uri(h->world, h->n_channels == 1 ? "urn:eve:mono" : "urn:eve:stereo");
    lilv_world_load_bundle(h->world, bundle);
    h->plugin = lilv_plugins_get_by_uri(lilv_world_get_all_plugins(h->world), uri);
    lilv_node_free(bundle);
    lilv_node_free(uri);
    host_require(h->plugin != NULL);
    h->n_ports = lilv_plugin_get_num_ports(h->plugin);
    host_require(h->n_ports <= HOST_MOST_PORTS);
}

static void *
buffer_for(host *h, uint32_t port, host_kind kind)
{
    const char *symbol = host_symbol(h, port);
    const struct {
        const char *symbol;
        void *buffer;
    } special[] = {
        {"requests", kind == HOST_BARE ? NULL : &h->requests},
        {"replies", kind == HOST_BARE ? NULL : &h->replies},
        {"in", h->audio[0]},
        {"out", h->audio[0]},
        {"in_left", h->audio[0]},
        {"in_right", h->audio[1]},
        {"out_left", h->audio[1]},
        {"out_right", h->audio[0]},
    };
    for (size_t i = 0; i < sizeof special / sizeof *special; i++)
        if (strcmp(symbol, special[i].symbol) == 0)
            return special[i].buffer;
    return &h->values[port];
}

static void
clear_requests(host *h)
{
    lv2_atom_forge_set_buffer(&h->forge, (uint8_t *)&h->requests, sizeof h->requests);
    lv2_atom_forge_sequence_head(&h->forge, &h->requests_frame, 0);
}

host *
host_new(host_kind kind, size_t n_channels, double rate_hz)
{
    host *h = calloc(1, sizeof *h);
    host_require(h != NULL);
    h->n_channels = n_channels;
    services_init(&h->services);
    find_plugin(h);
    const LV2_Feature map = {LV2_URID__map, &h->services.map},
                      log = {LV2_LOG__log, &h->services.log},
                      schedule = {LV2_WORKER__schedule, &h->services.schedule};
    const LV2_Feature *features[] = {kind == HOST_BARE ? NULL : &map, &log,
                                     kind == HOST_FULL ? &schedule : NULL, NULL};
    h->instance = lilv_plugin_instantiate(h->plugin, rate_hz, features);
    if (!h->instance) {
        host_free(h);
        return NULL;
    }
    h->worker = lilv_instance_get_extension_data(h->instance, LV2_WORKER__interface);
    lv2_atom_forge_init(&h->forge, &h->services.map);
    clear_requests(h);
    host_default_controls(h);
    for (uint32_t port = 0; port < h->n_ports; port++)
        lilv_instance_connect_port(h->instance, port, buffer_for(h, port, kind));
    lilv_instance_activate(h->instance);
    return h;
}

void
host_free(host *h)
{
    if (h->instance)
        lilv_instance_deactivate(h->instance);
    lilv_instance_free(h->instance);
    lilv_world_free(h->world);
    services_release(&h->services);
    free(h);
}

void
host_restart(host *h)
{
    lilv_instance_deactivate(h->instance);
    lilv_instance_activate(h->instance);
}

void
host_default_controls(host *h)
{
    lilv_plugin_get_port_ranges_float(h->plugin, h->minima, h->maxima, h->values);
}

const char *
host_symbol(const host *h, uint32_t port)
{
    return lilv_node_as_string(
        lilv_port_get_symbol(h->plugin, lilv_plugin_get_port_by_index(h->plugin, port)));
}

uint32_t
host_port(const host *h, const char *symbol)
{
    for (uint32_t port = 0; port < h->n_ports; port++)
        if (strcmp(host_symbol(h, port), symbol) == 0)
            return port;
    host_abort(symbol);
}

float *
host_control(host *h, const char *symbol)
{
    return &h->values[host_port(h, symbol)];
}

const char *
host_menu_word(const host *h, uint32_t port, float value)
{
    static char word[64];
    word[0] = '\0';
    LilvScalePoints *points =
        lilv_port_get_scale_points(h->plugin, lilv_plugin_get_port_by_index(h->plugin, port));
    LILV_FOREACH(scale_points, i, points)
    {
        const LilvScalePoint *point = lilv_scale_points_get(points, i);
        if (lilv_node_as_float(lilv_scale_point_get_value(point)) == value)
            snprintf(word, sizeof word, "%s",
                     lilv_node_as_string(lilv_scale_point_get_label(point)));
    }
    lilv_scale_points_free(points);
    return word[0] ? word : NULL;
}

void
host_choose(host *h, const char *symbol, const char *word)
{
    uint32_t port = host_port(h, symbol);
    const char *entry;
    for (int value = 0; (entry = host_menu_word(h, port, (float)value)); value++) {
        h->values[port] = (float)value;
        if (strcmp(entry, word) == 0)
            return;
    }
    host_abort(word);
}

static void
read_replies(host *h)
{
    if (h->replies.sequence.atom.type != h->forge.Sequence)
        return;
    LV2_ATOM_SEQUENCE_FOREACH(&h->replies.sequence, event)
    {
        const LV2_Atom_Object *reply = (const LV2_Atom_Object *)&event->body;
        const LV2_Atom *property = NULL, *value = NULL;
        lv2_atom_object_get(reply, id_of(h, LV2_PATCH__property), &property,
                            id_of(h, LV2_PATCH__value), &value, 0);
        host_require(reply->body.otype == id_of(h, LV2_PATCH__Set) && property && value);
        for (size_t i = 0; i < HOST_PROPERTIES; i++)
            if (((const LV2_Atom_URID *)property)->body == id_of(h, PROPERTIES[i]))
                memcpy(h->told[i], LV2_ATOM_BODY_CONST(value), value->size);
    }
}

void
host_run(host *h, const float *in, float *out, size_t n_frames)
{
    size_t n_channels = h->n_channels;
    for (size_t c = 0; c < n_channels; c++)
        for (size_t i = 0; i < n_frames; i++)
            h->audio[c][i] = in[i * n_channels + c];
    h->replies.sequence.atom = (LV2_Atom){sizeof h->replies - sizeof(LV2_Atom), h->forge.Chunk};

    size_t before = heap_calls();
    services_respond(&h->services, h->worker, lilv_instance_get_handle(h->instance));
    lilv_instance_run(h->instance, (uint32_t)n_frames);
    h->n_heap_calls += heap_calls() - before;

    for (size_t c = 0; c < n_channels; c++)
        for (size_t i = 0; i < n_frames; i++)
            out[i * n_channels + c] = h->audio[n_channels - 1 - c][i];
    clear_requests(h);
    read_replies(h);
}

void
host_work(host *h)
{
    services_work(&h->services, h->worker, lilv_instance_get_handle(h->instance));
}

void
host_set_property(host *h, const char *uri, const char *text)
{
    LV2_Atom_Forge *forge = &h->forge;
    LV2_Atom_Forge_Frame frame;
    lv2_atom_forge_frame_time(forge, 0);
    lv2_atom_forge_object(forge, &frame, 0, id_of(h, LV2_PATCH__Set));
    lv2_atom_forge_key(forge, id_of(h, LV2_PATCH__property));
    lv2_atom_forge_urid(forge, id_of(h, uri));
    lv2_atom_forge_key(forge, id_of(h, LV2_PATCH__value));
    LV2_URID type = strcmp(uri, HOST_DATABASE) == 0 ? forge->Path : forge->String;
    host_require(lv2_atom_forge_typed_string(forge, type, text, (uint32_t)strlen(text)));
    lv2_atom_forge_pop(forge, &frame);
}

void
host_get_properties(host *h)
{
    LV2_Atom_Forge_Frame frame;
    lv2_atom_forge_frame_time(&h->forge, 0);
    lv2_atom_forge_object(&h->forge, &frame, 0, id_of(h, LV2_PATCH__Get));
    lv2_atom_forge_pop(&h->forge, &frame);
}

void
host_tell_position(host *h, int64_t frame, float speed)
{
    LV2_Atom_Forge_Frame object;
    lv2_atom_forge_frame_time(&h->forge, 0);
    lv2_atom_forge_object(&h->forge, &object, 0, id_of(h, LV2_TIME__Position));
    lv2_atom_forge_key(&h->forge, id_of(h, LV2_TIME__frame));
    lv2_atom_forge_long(&h->forge, frame);
    lv2_atom_forge_key(&h->forge, id_of(h, LV2_TIME__speed));
    lv2_atom_forge_float(&h->forge, speed);
    lv2_atom_forge_pop(&h->forge, &object);
}

const char *
host_property(const host *h, const char *uri)
{
    for (size_t i = 0; i < HOST_PROPERTIES; i++)
        if (strcmp(PROPERTIES[i], uri) == 0)
            return h->told[i];
    host_abort(uri);
}
