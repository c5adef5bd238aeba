/* The optional features that the test host can offer: a URID map, a worker and a log. */
#ifndef EVE_TESTS_TOOLS_PLUGIN_LV2_SERVICES_H
#define EVE_TESTS_TOOLS_PLUGIN_LV2_SERVICES_H

#include <lv2/log/log.h>
#include <lv2/urid/urid.h>
#include <lv2/worker/worker.h>
#include <stddef.h>

enum {
    SERVICES_MOST_URIS = 128,
    QUEUE_LENGTH = 8,
    QUEUE_MESSAGE_BYTES = 8192
};

typedef struct {
    size_t length;
    uint32_t sizes[QUEUE_LENGTH];
    char messages[QUEUE_LENGTH][QUEUE_MESSAGE_BYTES];
} message_queue;

typedef struct {
    LV2_URID_Map map;
    LV2_URID_Unmap unmap;
    LV2_Worker_Schedule schedule;
    LV2_Log_Log log;

    char *uris[SERVICES_MOST_URIS];
    message_queue jobs, responses;
    char last_logged[2048];
} host_services;

/* On zeroed memory, which must not move afterwards. */
void services_init(host_services *services);
void services_release(host_services *services);

/* Do the waiting jobs on another thread, and return when they are done. */
void services_work(host_services *services, const LV2_Worker_Interface *worker, LV2_Handle plugin);

/* Hand the plug-in the responses, as the audio thread does. */
void services_respond(host_services *services, const LV2_Worker_Interface *worker,
                      LV2_Handle plugin);

#endif
