/* The user's own style: chosen by file and name, loaded and freed off the audio thread.
 *
 * Each change of the choice makes a new own_style, which does not change afterwards. It goes from
 * the worker to the audio thread, is retired by its successor, and goes back to be freed when no
 * stream reads it any more. */
#ifndef EVE_TOOLS_PLUGIN_LV2_OWN_H
#define EVE_TOOLS_PLUGIN_LV2_OWN_H

#include <lv2/log/logger.h>
#include <lv2/worker/worker.h>

#include "plugin/lv2/rack.h"

enum {
    OWN_TEXT_BYTES = 4096 /* with the terminator, as for a path on Linux */
};

typedef enum {
    OWN_DATABASE, /* "" for the usual ones */
    OWN_NAME,     /* "" for the first style that is not an installed one */
    N_OWN_FIELDS
} own_field;

typedef struct {
    char fields[N_OWN_FIELDS][OWN_TEXT_BYTES];
} own_choice;

typedef struct {
    own_choice choice;
    bool chosen;      /* a field is filled in */
    eve_style *style; /* NULL if it could not be loaded */
    eve_error status; /* what happened, in words */
} own_style;

typedef struct own_loader own_loader;

/* schedule may be NULL. The loader borrows all three. NULL when out of memory. */
own_loader *own_loader_new(const stream_rack *rack, const LV2_Worker_Schedule *schedule,
                           LV2_Log_Logger *logger);
void own_loader_free(own_loader *loader);

/* ---- On the audio thread ---- */

/* Never NULL; valid until the next own_collect or own_restore. */
const own_style *own_current(const own_loader *loader);

/* Whether the current one has been replaced since the last call. */
bool own_take_news(own_loader *loader);

/* Ask for a change of the choice. Returns NULL, or the reason for refusing. */
const char *own_request(own_loader *loader, own_field field, const char *text, size_t length);

/* Take what own_work responded with. */
void own_receive(own_loader *loader, const void *data, size_t size);

/* Send what is retired and no longer read to be freed. Call it after rack_set. */
void own_collect(own_loader *loader);

/* ---- On other threads ---- */

LV2_Worker_Status own_work(own_loader *loader, LV2_Worker_Respond_Function respond,
                           LV2_Worker_Respond_Handle handle, const void *data, size_t size);

/* The latest choice, even if it failed to load, so that a session saved while a disk is away
 * still names the file. */
void own_save(own_loader *loader, own_choice *out);

/* Replace the choice, overruling requests in flight. With a schedule the worker loads it; without,
 * it is loaded at once and the audio thread must be at rest. */
bool own_restore(own_loader *loader, const own_choice *choice, const LV2_Worker_Schedule *schedule);

#endif
