#include "plugin/core/own.h"

#include <pthread.h>
#include <stdatomic.h>
#include <stdlib.h>

#include "base/error.h"

typedef struct attempt {
    own_style own;
    atomic_bool spent;
    struct attempt *older;        /* under the lock */
    struct attempt *next_retired; /* the audio thread's */
} attempt;

struct own_keeper {
    atomic_uint n_restores;
    _Atomic(attempt *) offered; /* the latest, until the audio thread takes it */

    pthread_mutex_t lock; /* never taken on the audio thread */
    attempt *latest;

    attempt *current, *retired; /* the audio thread's */
};

own_keeper *
own_new(void)
{
    own_keeper *keeper = calloc(1, sizeof *keeper);
    attempt *none = calloc(1, sizeof *none);
    if (!keeper || !none || pthread_mutex_init(&keeper->lock, NULL) != 0) {
        free(keeper);
        free(none);
        return NULL;
    }
    keeper->current = keeper->latest = none;
    return keeper;
}

/* An attempt that failed shares its style with the one before. */
static void
free_attempt(own_keeper *keeper, attempt **link)
{
    attempt *gone = *link, *sharer = NULL;
    *link = gone->older;
    for (sharer = keeper->latest; sharer; sharer = sharer->older)
        if (sharer->own.titled.style == gone->own.titled.style)
            break;
    if (!sharer)
        eve_style_free(gone->own.titled.style);
    free(gone);
}

void
own_free(own_keeper *keeper)
{
    if (!keeper)
        return;
    while (keeper->latest)
        free_attempt(keeper, &keeper->latest);
    pthread_mutex_destroy(&keeper->lock);
    free(keeper);
}

const own_style *
own_take(own_keeper *keeper, const stream_rack *rack)
{
    for (attempt **link = &keeper->retired; *link;) {
        attempt *retired = *link;
        const eve_style *style = retired->own.titled.style;
        if (style != keeper->current->own.titled.style && rack_uses_style(rack, style)) {
            link = &retired->next_retired;
        } else {
            *link = retired->next_retired;
            atomic_store(&retired->spent, true);
        }
    }
    attempt *arrived = atomic_exchange(&keeper->offered, NULL);
    if (arrived) {
        keeper->current->next_retired = keeper->retired;
        keeper->retired = keeper->current;
        keeper->current = arrived;
    }
    return &keeper->current->own;
}

unsigned
own_ticket(own_keeper *keeper)
{
    return atomic_load(&keeper->n_restores);
}

static void
offer(own_keeper *keeper, attempt *made)
{
    made->own.serial = keeper->latest->own.serial + 1;
    made->older = keeper->latest;
    keeper->latest = made;
    attempt *unseen = atomic_exchange(&keeper->offered, made);
    if (unseen)
        atomic_store(&unseen->spent, true);
    for (attempt **link = &keeper->latest; *link;)
        if (atomic_load(&(*link)->spent))
            free_attempt(keeper, link);
        else
            link = &(*link)->older;
}

static void
finish(own_keeper *keeper, unsigned ticket, attempt *made, eve_status status, bool keep_earlier)
{
    own_style *own = &made->own;
    own->failed = status != EVE_OK;
    if (own->titled.style)
        eve_error_set(&own->status, "your own style is '%s'%s%s", own->titled.name,
                      own->titled.caveat[0] ? "; " : "", own->titled.caveat);
    pthread_mutex_lock(&keeper->lock);
    if (ticket != own_ticket(keeper) || status == EVE_ERR_CANCELLED) {
        eve_style_free(own->titled.style);
        free(made);
    } else {
        if (own->failed)
            own->titled = keep_earlier && keeper->latest->own.chosen ? keeper->latest->own.titled
                                                                     : (titled_style){0};
        offer(keeper, made);
    }
    pthread_mutex_unlock(&keeper->lock);
}

static bool
names_something(const style_source *source)
{
    return source->fields[SOURCE_PATH][0] || source->fields[SOURCE_NAME][0];
}

void
own_load(own_keeper *keeper, unsigned ticket, const style_source *source,
         eve_progress_reporter *progress, void *context)
{
    attempt *made = calloc(1, sizeof *made);
    if (!made)
        return;
    own_style *own = &made->own;
    own->source = *source;
    own->chosen = names_something(source);
    finish(keeper, ticket, made, source_read(source, progress, context, &own->titled, &own->status),
           true);
}

void
own_restore(own_keeper *keeper, const style_source *source, const void *bytes, size_t n_bytes)
{
    unsigned ticket = atomic_fetch_add(&keeper->n_restores, 1) + 1;
    attempt *made = calloc(1, sizeof *made);
    if (!made)
        return;
    own_style *own = &made->own;
    eve_status status = EVE_OK;
    if (source)
        own->source = *source;
    own->chosen = n_bytes > 0 || names_something(&own->source);
    if (n_bytes > 0)
        status = source_unpack(bytes, n_bytes, &own->titled, &own->status);
    else if (source)
        status = source_read(source, NULL, NULL, &own->titled, &own->status);
    finish(keeper, ticket, made, status, false);
}

void
own_look(own_keeper *keeper, void (*look)(const own_style *own, void *context), void *context)
{
    pthread_mutex_lock(&keeper->lock);
    look(&keeper->latest->own, context);
    pthread_mutex_unlock(&keeper->lock);
}
