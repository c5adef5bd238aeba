#include "plugin/lv2/own.h"

#include <pthread.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct load {
    own_style own;
    uint64_t serial;           /* rises with each load */
    struct load *next_living;  /* under the lock */
    struct load *next_retired; /* the audio thread's */
} load;

struct own_loader {
    const stream_rack *rack;
    const LV2_Worker_Schedule *schedule;
    LV2_Log_Logger *logger;
    atomic_uint n_restores;

    pthread_mutex_t lock; /* never taken on the audio thread */
    own_choice choice;
    uint64_t serial;
    load *living; /* every load, since a host may drop the messages that carry them */

    load *current, *retired;
    bool news;
};

typedef struct {
    enum {
        JOB_CHANGE,
        JOB_LOAD,
        JOB_FREE
    } kind;
    unsigned n_restores; /* when a change was asked for */
    own_field field;
    load *unused;
    char text[OWN_TEXT_BYTES]; /* sent only as far as it is filled */
} job;

static eve_status
name_first_style(eve_db *db, char name[OWN_TEXT_BYTES], eve_error *error)
{
    eve_listing *listing;
    eve_status status = eve_db_list(db, &listing, error);
    if (status != EVE_OK)
        return status;
    const eve_entry_info *entry;
    for (size_t i = 0; (entry = eve_listing_entry_at(listing, i)) && entry->installed; i++)
        continue;
    if (entry)
        snprintf(name, OWN_TEXT_BYTES, "%s", entry->style);
    else
        snprintf(error->message, sizeof error->message,
                 "you have no style of your own here; add one with eve-db-add");
    eve_listing_free(listing);
    return name[0] ? EVE_OK : EVE_ERR_NOT_FOUND;
}

static void
read_style(own_style *own, LV2_Log_Logger *logger)
{
    const char *path = own->choice.fields[OWN_DATABASE];
    char name[OWN_TEXT_BYTES];
    memcpy(name, own->choice.fields[OWN_NAME], sizeof name);
    own->chosen = path[0] || name[0];
    eve_db *db;
    eve_status status = eve_db_open(path[0] ? path : NULL, 0, &db, &own->status);
    if (status == EVE_OK && !name[0])
        status = name_first_style(db, name, &own->status);
    if (status == EVE_OK)
        status = eve_db_load_style(db, name, &own->style, &own->status);
    eve_db_close(db);
    if (status == EVE_OK)
        snprintf(own->status.message, sizeof own->status.message, "your own style is '%.*s'",
                 EVE_MAX_NAME_BYTES, name);
    else if (own->chosen)
        lv2_log_error(logger, "eve: %s\n", own->status.message);
}

/* Of the latest choice. NULL when out of memory. */
static load *
new_load(own_loader *loader)
{
    load *made = calloc(1, sizeof *made);
    if (!made)
        return NULL;
    pthread_mutex_lock(&loader->lock);
    made->own.choice = loader->choice;
    made->serial = ++loader->serial;
    made->next_living = loader->living;
    loader->living = made;
    pthread_mutex_unlock(&loader->lock);
    read_style(&made->own, loader->logger);
    return made;
}

static void
free_load(own_loader *loader, load *unused)
{
    pthread_mutex_lock(&loader->lock);
    load **link = &loader->living;
    while (*link != unused)
        link = &(*link)->next_living;
    *link = unused->next_living;
    pthread_mutex_unlock(&loader->lock);
    eve_style_free(unused->own.style);
    free(unused);
}

own_loader *
own_loader_new(const stream_rack *rack, const LV2_Worker_Schedule *schedule, LV2_Log_Logger *logger)
{
    own_loader *loader = calloc(1, sizeof *loader);
    if (!loader || pthread_mutex_init(&loader->lock, NULL) != 0) {
        free(loader);
        return NULL;
    }
    loader->rack = rack;
    loader->schedule = schedule;
    loader->logger = logger;
    atomic_init(&loader->n_restores, 0);
    loader->current = new_load(loader);
    if (loader->current)
        return loader;
    own_loader_free(loader);
    return NULL;
}

void
own_loader_free(own_loader *loader)
{
    if (!loader)
        return;
    while (loader->living)
        free_load(loader, loader->living);
    pthread_mutex_destroy(&loader->lock);
    free(loader);
}

const own_style *
own_current(const own_loader *loader)
{
    return &loader->current->own;
}

bool
own_take_news(own_loader *loader)
{
    bool news = loader->news;
    loader->news = false;
    return news;
}

static bool
send_job(const LV2_Worker_Schedule *schedule, const job *j)
{
    uint32_t size = (uint32_t)(offsetof(job, text) + strlen(j->text));
    return schedule->schedule_work(schedule->handle, size, j) == LV2_WORKER_SUCCESS;
}

const char *
own_request(own_loader *loader, own_field field, const char *text, size_t length)
{
    if (!loader->schedule)
        return "this host has no worker thread to load a style on; name the database in EVE_DB "
               "before starting it";
    if (length >= OWN_TEXT_BYTES)
        return "the path or name is longer than 4095 bytes; use a shorter one";
    job j = {.kind = JOB_CHANGE, .n_restores = atomic_load(&loader->n_restores), .field = field};
    memcpy(j.text, text, length);
    return send_job(loader->schedule, &j) ? NULL : "the host's worker is busy; try again";
}

/* A restore can overtake a load, which then arrives out of date. */
static void
adopt(own_loader *loader, load *arrived)
{
    load *older = arrived;
    if (arrived->serial > loader->current->serial) {
        older = loader->current;
        loader->current = arrived;
        loader->news = true;
    }
    older->next_retired = loader->retired;
    loader->retired = older;
}

void
own_receive(own_loader *loader, const void *data, size_t size)
{
    load *arrived;
    if (size != sizeof(load *))
        return;
    memcpy(&arrived, data, size);
    adopt(loader, arrived);
}

static void
collect(own_loader *loader, bool at_once)
{
    for (load **link = &loader->retired; *link;) {
        load *retired = *link, *next = retired->next_retired;
        if (rack_uses_style(loader->rack, retired->own.style)) {
            link = &retired->next_retired;
            continue;
        }
        if (at_once)
            free_load(loader, retired);
        else if (!send_job(loader->schedule, &(job){.kind = JOB_FREE, .unused = retired}))
            return;
        *link = next;
    }
}

void
own_collect(own_loader *loader)
{
    if (loader->schedule)
        collect(loader, false);
}

static bool
change_choice(own_loader *loader, const job *j)
{
    pthread_mutex_lock(&loader->lock);
    bool stands = j->n_restores == atomic_load(&loader->n_restores);
    if (stands)
        memcpy(loader->choice.fields[j->field], j->text, sizeof j->text);
    pthread_mutex_unlock(&loader->lock);
    return stands;
}

LV2_Worker_Status
own_work(own_loader *loader, LV2_Worker_Respond_Function respond, LV2_Worker_Respond_Handle handle,
         const void *data, size_t size)
{
    job j = {0};
    if (size < offsetof(job, text) || size >= offsetof(job, text) + sizeof j.text)
        return LV2_WORKER_ERR_UNKNOWN;
    memcpy(&j, data, size);
    if (j.kind == JOB_FREE) {
        free_load(loader, j.unused);
        return LV2_WORKER_SUCCESS;
    }
    if (j.kind == JOB_CHANGE && !change_choice(loader, &j))
        return LV2_WORKER_SUCCESS;
    load *made = new_load(loader);
    if (!made)
        return LV2_WORKER_ERR_UNKNOWN;
    LV2_Worker_Status status = respond(handle, sizeof(load *), &made);
    if (status != LV2_WORKER_SUCCESS)
        free_load(loader, made);
    return status;
}

void
own_save(own_loader *loader, own_choice *out)
{
    pthread_mutex_lock(&loader->lock);
    *out = loader->choice;
    pthread_mutex_unlock(&loader->lock);
}

bool
own_restore(own_loader *loader, const own_choice *choice, const LV2_Worker_Schedule *schedule)
{
    pthread_mutex_lock(&loader->lock);
    loader->choice = *choice;
    atomic_fetch_add(&loader->n_restores, 1);
    pthread_mutex_unlock(&loader->lock);
    if (schedule)
        return send_job(schedule, &(job){.kind = JOB_LOAD});
    load *made = new_load(loader);
    if (!made)
        return false;
    adopt(loader, made);
    collect(loader, true);
    return true;
}
