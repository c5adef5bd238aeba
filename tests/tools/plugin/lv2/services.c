#include "tools/plugin/lv2/services.h"

#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static LV2_URID
map_uri(LV2_URID_Map_Handle handle, const char *uri)
{
    char **uris = ((host_services *)handle)->uris;
    for (LV2_URID id = 1; id < SERVICES_MOST_URIS; id++) {
        if (!uris[id] && !(uris[id] = strdup(uri)))
            break;
        if (strcmp(uris[id], uri) == 0)
            return id;
    }
    abort();
}

static const char *
unmap_uri(LV2_URID_Unmap_Handle handle, LV2_URID id)
{
    return id < SERVICES_MOST_URIS ? ((host_services *)handle)->uris[id] : NULL;
}

static LV2_Worker_Status
enqueue(void *handle, uint32_t size, const void *data)
{
    message_queue *queue = handle;
    if (queue->length == QUEUE_LENGTH || size > QUEUE_MESSAGE_BYTES)
        return LV2_WORKER_ERR_NO_SPACE;
    memcpy(queue->messages[queue->length], data, size);
    queue->sizes[queue->length++] = size;
    return LV2_WORKER_SUCCESS;
}

LV2_LOG_FUNC(3, 0)
static int
log_list(LV2_Log_Handle handle, LV2_URID type, const char *format, va_list arguments)
{
    (void)type;
    host_services *services = handle;
    return vsnprintf(services->last_logged, sizeof services->last_logged, format, arguments);
}

LV2_LOG_FUNC(3, 4)
static int
log_arguments(LV2_Log_Handle handle, LV2_URID type, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    int length = log_list(handle, type, format, arguments);
    va_end(arguments);
    return length;
}

void
services_init(host_services *services)
{
    services->map = (LV2_URID_Map){services, map_uri};
    services->unmap = (LV2_URID_Unmap){services, unmap_uri};
    services->schedule = (LV2_Worker_Schedule){&services->jobs, enqueue};
    services->log = (LV2_Log_Log){services, log_arguments, log_list};
}

void
services_release(host_services *services)
{
    for (size_t i = 0; i < SERVICES_MOST_URIS; i++)
        free(services->uris[i]);
}

typedef struct {
    host_services *services;
    const LV2_Worker_Interface *worker;
    LV2_Handle plugin;
} shift;

static void *
do_jobs(void *argument)
{
    const shift *s = argument;
    message_queue *jobs = &s->services->jobs;
    for (size_t i = 0; i < jobs->length; i++)
        s->worker->work(s->plugin, enqueue, &s->services->responses, jobs->sizes[i],
                        jobs->messages[i]);
    jobs->length = 0;
    return NULL;
}

void
services_work(host_services *services, const LV2_Worker_Interface *worker, LV2_Handle plugin)
{
    shift s = {services, worker, plugin};
    pthread_t thread;
    if (pthread_create(&thread, NULL, do_jobs, &s) != 0 || pthread_join(thread, NULL) != 0)
        abort();
}

void
services_respond(host_services *services, const LV2_Worker_Interface *worker, LV2_Handle plugin)
{
    message_queue *responses = &services->responses;
    for (size_t i = 0; i < responses->length; i++)
        worker->work_response(plugin, responses->sizes[i], responses->messages[i]);
    responses->length = 0;
}
