/* A small LV2 host on lilv. It knows the plug-in only from the bundle, as any host does, and it
 * aborts with a message when it is misused. */
#ifndef EVE_TESTS_TOOLS_PLUGIN_LV2_HOST_H
#define EVE_TESTS_TOOLS_PLUGIN_LV2_HOST_H

#include <lilv/lilv.h>
#include <lv2/atom/forge.h>

#include "tools/plugin/lv2/services.h"

/* Spelled out, not taken from the plug-in's header, so that a change there fails the tests. */
#define HOST_DATABASE "urn:eve:parameter:database"
#define HOST_STYLE_NAME "urn:eve:parameter:style-name"
#define HOST_STATUS "urn:eve:parameter:status"

enum {
    HOST_MOST_FRAMES = 4096,
    HOST_MOST_PORTS = 128,
    HOST_MESSAGES_BYTES = 16384,
    HOST_PROPERTIES = 3
};

typedef enum {
    HOST_BARE,      /* no feature at all, and the message ports unconnected */
    HOST_NO_WORKER, /* a URID map and a log */
    HOST_FULL
} host_kind;

typedef union {
    LV2_Atom_Sequence sequence;
    uint64_t aligned[HOST_MESSAGES_BYTES / sizeof(uint64_t)];
} message_buffer;

typedef struct {
    LilvWorld *world;
    const LilvPlugin *plugin;
    LilvInstance *instance;
    const LV2_Worker_Interface *worker;
    host_services services;
    size_t n_channels;
    size_t n_heap_calls; /* by the plug-in on the audio thread */

    uint32_t n_ports;
    float values[HOST_MOST_PORTS], minima[HOST_MOST_PORTS], maxima[HOST_MOST_PORTS];
    float audio[2]
               [HOST_MOST_FRAMES]; /* each input shares its buffer with the other side's output */

    message_buffer requests, replies;
    LV2_Atom_Forge forge;
    LV2_Atom_Forge_Frame requests_frame;
    char told[HOST_PROPERTIES][HOST_MESSAGES_BYTES];
} host;

/* The whole path of a file in the build folder, which is $top_builddir or else the current one. It
 * lasts until the next call. */
const char *in_build(const char *name);

/* An active plug-in from the build folder. NULL if it refuses to be instantiated. */
host *host_new(host_kind kind, size_t n_channels, double rate_hz);
void host_free(host *h);

/* Deactivate and activate it. */
void host_restart(host *h);

/* Put every control back to its default. */
void host_default_controls(host *h);

uint32_t host_port(const host *h, const char *symbol);
const char *host_symbol(const host *h, uint32_t port);
float *host_control(host *h, const char *symbol);

/* The word for a value in a port's menu; NULL if it has none. It lasts until the next call. */
const char *host_menu_word(const host *h, uint32_t port, float value);
void host_choose(host *h, const char *symbol, const char *word);

/* One call of run, on up to HOST_MOST_FRAMES of interleaved audio. */
void host_run(host *h, const float *in, float *out, size_t n_frames);

/* Let the worker do what it has been given. Its responses arrive before the next run. */
void host_work(host *h);

/* Queue a patch:Set, or a patch:Get of everything, for the next run. */
void host_set_property(host *h, const char *uri, const char *text);
void host_get_properties(host *h);

/* Queue a time:Position for the next run. */
void host_tell_position(host *h, int64_t frame, float speed);

/* What the plug-in last said of a property. */
const char *host_property(const host *h, const char *uri);

/* Save to, and restore from, state.ttl in a folder. The worker loads if `by_worker`. */
void host_save(host *h, const char *folder);
void host_restore(host *h, const char *folder, bool by_worker);
void host_load_preset(host *h, const LilvNode *preset);

#define host_require(condition) ((condition) ? (void)0 : host_abort(#condition))
_Noreturn void host_abort(const char *condition);

#endif
