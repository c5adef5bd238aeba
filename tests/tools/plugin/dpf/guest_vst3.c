#include "tools/plugin/dpf/vst3.h"

#include <ctype.h>

#include <src/travesty/audio_processor.h>
#include <src/travesty/component.h>
#include <src/travesty/factory.h>

#include "tools/plugin/dpf/system.h"

controller_table **vst3_controller;
static void *library;
static TABLE(struct v3_plugin_factory own) * *factory;
static TABLE(struct v3_plugin_base base; struct v3_component own) * *component;
static TABLE(struct v3_audio_processor own) * *processor;

static void
make_objects(const char *path)
{
    guest_require((library = system_open_library(path)));
    bool (*enter)(void *) = (bool (*)(void *))system_find(library, SYSTEM_VST3_ENTRY);
    void *(*get_factory)(void) = (void *(*)(void))system_find(library, "GetPluginFactory");
    guest_require(enter && get_factory && enter(library) && (factory = get_factory()));
    struct v3_class_info class;
    CALL(factory, own.get_class_info, 0, &class);
    CALL(factory, own.create_instance, class.class_id, v3_component_iid, (void **)&component);
    CALL(component, base.initialize, vst3_application());
    CALL(component, unknown.query_interface, v3_audio_processor_iid, (void **)&processor);
    CALL(component, unknown.query_interface, v3_edit_controller_iid, (void **)&vst3_controller);
}

static void
open_guest(const char *path, double rate_hz)
{
    make_objects(path);
    v3_speaker_arrangement stereo = V3_SPEAKER_L | V3_SPEAKER_R;
    struct v3_process_setup setup = {V3_REALTIME, V3_SAMPLE_32, GUEST_MOST_FRAMES, rate_hz};
    CALL(processor, own.set_bus_arrangements, &stereo, 1, &stereo, 1);
    CALL(component, own.activate_bus, V3_AUDIO, V3_INPUT, 0, true);
    CALL(component, own.activate_bus, V3_AUDIO, V3_OUTPUT, 0, true);
    CALL(processor, own.setup_processing, &setup);
    CALL(component, own.set_active, true);
    size_t before = heap_calls();
    CALL(processor, own.set_processing, false);
    CALL(processor, own.set_processing, true);
    guest_require(heap_calls() == before);
}

static void
close_guest(void)
{
    CALL(component, own.set_active, false);
    (*vst3_controller)->unknown.unref(vst3_controller);
    (*processor)->unknown.unref(processor);
    (*component)->base.terminate(component);
    (*component)->unknown.unref(component);
    (*factory)->unknown.unref(factory);
    guest_require(((bool (*)(void))system_find(library, SYSTEM_VST3_EXIT))());
}

static uint32_t
latency(void)
{
    return (*processor)->own.get_latency_samples(processor);
}

static bool
is_titled(const struct v3_param_info *info, const char *name)
{
    size_t i = 0;
    while (name[i] && tolower(info->title[i]) == name[i])
        i++;
    return !name[i] && !info->title[i];
}

static guest_change
parse(const char *name, const char *text)
{
    struct v3_param_info info;
    int32_t index = 0;
    do
        CALL(vst3_controller, own.get_parameter_info, index++, &info);
    while (!is_titled(&info, name));
    v3_str_128 wide = {0};
    for (size_t i = 0; text[i] && i < 127; i++)
        wide[i] = (unsigned char)text[i];
    guest_change change = {.id = info.param_id};
    guest_require(info.flags & V3_PARAM_CAN_AUTOMATE);
    CALL(vst3_controller, own.get_parameter_value_for_string, change.id, wide, &change.value);
    return change;
}

/* ---- Changes of controls: a queue of one point for each ---- */

typedef struct {
    const void *table;
    guest_change change;
} queue;

typedef struct {
    const void *table;
    queue queues[GUEST_MOST_CHANGES];
    int32_t n_queues;
} change_list;

static v3_param_id V3_API
queue_id(void *self)
{
    return ((queue *)self)->change.id;
}

static int32_t V3_API
count_points(void *self)
{
    return self != NULL;
}

static v3_result V3_API
get_point(void *self, int32_t index, int32_t *frame, double *value)
{
    *frame = (int32_t)((queue *)self)->change.frame;
    *value = ((queue *)self)->change.value;
    return index == 0 ? V3_OK : V3_INVALID_ARG;
}

static v3_result V3_API
drop_point(void *self, int32_t frame, double value, int32_t *index)
{
    *index = 0;
    return self && frame >= 0 && value >= 0 ? V3_OK : V3_INVALID_ARG;
}

static TABLE(struct v3_param_value_queue own) QUEUE = {
    .own = {queue_id, count_points, get_point, drop_point}};

static int32_t V3_API
count_queues(void *self)
{
    return ((change_list *)self)->n_queues;
}

static struct v3_param_value_queue **V3_API
get_queue(void *self, int32_t index)
{
    return (void *)&((change_list *)self)->queues[index];
}

static struct v3_param_value_queue **V3_API
add_queue(void *self, v3_param_id *id, int32_t *index)
{
    *index = 0;
    ((change_list *)self)->queues[0] = (queue){&QUEUE, {.id = *id}};
    return get_queue(self, 0);
}

static void
process(guest_block *block)
{
    static TABLE(struct v3_param_changes own) LIST = {.own = {count_queues, get_queue, add_queue}};
    change_list in = {.table = &LIST}, out = {.table = &LIST};
    for (size_t i = 0; i < block->n_changes; i++)
        in.queues[in.n_queues++] = (queue){&QUEUE, block->changes[i]};
    struct v3_audio_bus_buffers audio = {2, .channel_buffers_32 = block->audio};
    struct v3_process_context context = {V3_PROCESS_CTX_PROJECT_TIME_VALID |
                                             (block->playing ? V3_PROCESS_CTX_PLAYING : 0),
                                         .project_time_in_samples = block->position};
    struct v3_process_data data = {V3_REALTIME,
                                   V3_SAMPLE_32,
                                   (int32_t)block->n_frames,
                                   1,
                                   1,
                                   &audio,
                                   &audio,
                                   (void *)&in,
                                   (void *)&out,
                                   NULL,
                                   NULL,
                                   &context};
    CALL(processor, own.process, &data);
}

/* ---- State ---- */

typedef struct {
    const void *table;
    FILE *file;
} stream;

static v3_result V3_API
read_bytes(void *self, void *bytes, int32_t n, int32_t *n_done)
{
    *n_done = (int32_t)fread(bytes, 1, (size_t)n, ((stream *)self)->file);
    return V3_OK;
}

static v3_result V3_API
write_bytes(void *self, void *bytes, int32_t n, int32_t *n_done)
{
    *n_done = (int32_t)fwrite(bytes, 1, (size_t)n, ((stream *)self)->file);
    return V3_OK;
}

static TABLE(struct v3_bstream own) STREAM = {.own = {.read = read_bytes, .write = write_bytes}};

static void
save(FILE *file)
{
    stream s = {&STREAM, file};
    CALL(component, own.get_state, (void *)&s);
}

static void
load(FILE *file)
{
    stream s = {&STREAM, file};
    CALL(component, own.set_state, (void *)&s);
}

const guest VST3_GUEST = {open_guest, close_guest, latency,   parse,     process,
                          save,       load,        vst3_show, vst3_idle, vst3_hide};
