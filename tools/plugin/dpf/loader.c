#include "plugin/dpf/loader.h"

#include <pthread.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>

struct style_loader {
    own_keeper *keeper;
    pthread_t thread;
    bool joinable;
    unsigned ticket;
    style_source source;
    _Atomic float progress;
    atomic_bool cancelled;
};

style_loader *
loader_new(own_keeper *keeper)
{
    style_loader *loader = calloc(1, sizeof *loader);
    if (loader) {
        loader->keeper = keeper;
        loader->progress = -1;
    }
    return loader;
}

static void
join(style_loader *loader)
{
    if (loader->joinable)
        pthread_join(loader->thread, NULL);
    loader->joinable = false;
}

void
loader_free(style_loader *loader)
{
    if (!loader)
        return;
    loader_cancel(loader);
    join(loader);
    free(loader);
}

static bool
hear_progress(void *context, double share)
{
    style_loader *loader = context;
    loader->progress = (float)share;
    return !loader->cancelled;
}

static void *
load(void *context)
{
    style_loader *loader = context;
    own_load(loader->keeper, loader->ticket, &loader->source, hear_progress, loader);
    loader->progress = -1;
    return NULL;
}

bool
loader_start(style_loader *loader, const char *path, const char *name)
{
    size_t n_path = strlen(path) + 1, n_name = strlen(name) + 1;
    if (loader->progress >= 0 || n_path > SOURCE_TEXT_BYTES || n_name > SOURCE_TEXT_BYTES)
        return false;
    join(loader);
    memcpy(loader->source.fields[SOURCE_PATH], path, n_path);
    memcpy(loader->source.fields[SOURCE_NAME], name, n_name);
    loader->ticket = own_ticket(loader->keeper);
    loader->cancelled = false;
    loader->progress = 0;
    loader->joinable = pthread_create(&loader->thread, NULL, load, loader) == 0;
    if (!loader->joinable)
        loader->progress = -1;
    return loader->joinable;
}

void
loader_cancel(style_loader *loader)
{
    loader->cancelled = true;
}

float
loader_progress(const style_loader *loader)
{
    return loader->progress;
}
