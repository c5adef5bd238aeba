/* What a VST3's window needs of its host: messages, a frame, a timer and an ear for edits. */
#include "tools/plugin/dpf/vst3.h"

#include <stddef.h>

#include <src/travesty/host.h>

#include "tools/plugin/dpf/system.h"

static TABLE(struct v3_plugin_view own) * *view;
static TABLE(struct v3_timer_handler own) * *timer;
static int n_gestures;

static uint32_t V3_API
keep(void *self)
{
    return self != NULL;
}

/* ---- Messages, which here hold numbers and no text ---- */

enum {
    MOST_NUMBERS = 8
};

typedef struct {
    const void *table, *attributes;
    const char *id, *keys[MOST_NUMBERS];
    double numbers[MOST_NUMBERS];
} message;

static double *
find_number(void *attributes, const char *key)
{
    message *m = (message *)((char *)attributes - offsetof(message, attributes));
    size_t i = 0;
    while (m->keys[i] && strcmp(m->keys[i], key) != 0)
        guest_require(++i < MOST_NUMBERS);
    m->keys[i] = key;
    return &m->numbers[i];
}

static v3_result V3_API
set_float(void *self, const char *key, double value)
{
    *find_number(self, key) = value;
    return V3_OK;
}

static v3_result V3_API
get_float(void *self, const char *key, double *value)
{
    *value = *find_number(self, key);
    return V3_OK;
}

static v3_result V3_API
set_int(void *self, const char *key, int64_t value)
{
    return set_float(self, key, (double)value);
}

static v3_result V3_API
get_int(void *self, const char *key, int64_t *value)
{
    *value = (int64_t)*find_number(self, key);
    return V3_OK;
}

static v3_result V3_API
set_string(void *self, const char *key, const int16_t *text)
{
    return set_int(self, key, text[0]);
}

static v3_result V3_API
get_string(void *self, const char *key, int16_t *text, uint32_t n_bytes)
{
    memset(text, (int)*find_number(self, key), n_bytes);
    return V3_OK;
}

static const char *V3_API
get_id(void *self)
{
    return ((message *)self)->id;
}

static void V3_API
set_id(void *self, const char *id)
{
    ((message *)self)->id = id;
}

static v3_attribute_list **V3_API
get_attributes(void *self)
{
    return (void *)&((message *)self)->attributes;
}

static uint32_t V3_API
free_message(void *self)
{
    free(self);
    return 0;
}

static v3_result V3_API
new_message(void *self, v3_tuid class, v3_tuid interface, void **out)
{
    static TABLE(struct v3_message own)
        MESSAGE = {{.unref = free_message}, {get_id, set_id, get_attributes}};
    static TABLE(struct v3_attribute_list own) ATTRIBUTES = {
        .own = {set_int, get_int, set_float, get_float, set_string, get_string, NULL, NULL}};
    guest_require(self && v3_tuid_match(class, interface) && (*out = malloc(sizeof(message))));
    *(message *)*out = (message){&MESSAGE, .attributes = &ATTRIBUTES};
    return V3_OK;
}

/* ---- The application, the frame and the run loop ---- */

static v3_result V3_API
add_timer(void *self, v3_timer_handler **handler, uint64_t period_ms)
{
    timer = (void *)handler;
    return self && period_ms ? V3_OK : V3_INVALID_ARG;
}

static v3_result V3_API
remove_timer(void *self, v3_timer_handler **handler)
{
    guest_require(self && (void *)handler == timer);
    timer = NULL;
    return V3_OK;
}

static v3_result V3_API
find_service(void *self, const v3_tuid interface, void **out)
{
    static TABLE(struct v3_run_loop own)
        LOOP = {{find_service, keep, keep},
                {.register_timer = add_timer, .unregister_timer = remove_timer}};
    static const void *loop = &LOOP;
    *out = v3_tuid_match(interface, v3_run_loop_iid)           ? &loop
           : v3_tuid_match(interface, v3_host_application_iid) ? self
                                                               : NULL;
    return *out ? V3_OK : V3_NO_INTERFACE;
}

struct v3_funknown **
vst3_application(void)
{
    static TABLE(struct v3_host_application own)
        APPLICATION = {{find_service, keep, keep}, {.create_instance = new_message}};
    static const void *application = &APPLICATION;
    return (void *)&application;
}

static v3_result V3_API
resize(void *self, struct v3_plugin_view **asker, struct v3_view_rect *size)
{
    guest_require(self && (void *)asker == view);
    system_size_window((unsigned)size->right, (unsigned)size->bottom);
    printf("size %d %d\n", size->right, size->bottom);
    return (*view)->own.on_size(view, size);
}

/* ---- Edits ---- */

static v3_result V3_API
begin_edit(void *self, v3_param_id id)
{
    (void)self, (void)id;
    n_gestures++;
    return V3_OK;
}

static v3_result V3_API
end_edit(void *self, v3_param_id id)
{
    (void)self, (void)id;
    n_gestures--;
    return V3_OK;
}

static v3_result V3_API
hear_edit(void *self, v3_param_id id, double value)
{
    struct v3_param_info info;
    guest_require(self && n_gestures == 1);
    CALL(vst3_controller, own.get_parameter_info, (int32_t)id, &info);
    for (const int16_t *letter = info.title; *letter; letter++)
        putchar(*letter);
    printf(" %g\n",
           (*vst3_controller)->own.normalised_parameter_to_plain(vst3_controller, id, value));
    return V3_OK;
}

static v3_result V3_API
restart(void *self, int32_t flags)
{
    return self && flags ? V3_OK : V3_INVALID_ARG;
}

void
vst3_show(double scale)
{
    static TABLE(struct v3_component_handler own)
        HANDLER = {{find_service, keep, keep}, {begin_edit, hear_edit, end_edit, restart}};
    static TABLE(struct v3_plugin_frame own) FRAME = {{find_service, keep, keep}, {resize}};
    static const void *handler = &HANDLER, *frame = &FRAME;
    TABLE(struct v3_plugin_view_content_scale own) * *scaler;
    struct v3_view_rect size;
    const union {
        uintptr_t number;
        void *pointer;
    } parent = {system_open_window()};
    CALL(vst3_controller, own.set_component_handler, (void *)&handler);
    guest_require(parent.number &&
                  (view = (void *)(*vst3_controller)->own.create_view(vst3_controller, "editor")));
    CALL(view, unknown.query_interface, v3_plugin_view_content_scale_iid, (void **)&scaler);
    (*scaler)->own.set_content_scale_factor(scaler, (float)scale); /* DPF keeps it, but says no */
    (*scaler)->unknown.unref(scaler);
    CALL(view, own.set_frame, (void *)&frame);
    CALL(view, own.get_size, &size);
    system_size_window((unsigned)size.right, (unsigned)size.bottom);
    CALL(view, own.attached, parent.pointer, V3_VIEW_PLATFORM_TYPE_NATIVE);
}

void
vst3_idle(void)
{
    system_pump_events();
    if (timer)
        (*timer)->own.on_timer(timer);
}

void
vst3_hide(void)
{
    guest_require((*view)->own.removed(view) == V3_OK && !timer && n_gestures == 0);
    (*view)->unknown.unref(view);
}
