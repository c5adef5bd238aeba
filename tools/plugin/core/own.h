/* The user's own style, on its way from the threads that load it to the audio thread.
 *
 * Each attempt to load makes a new own_style, which does not change afterwards. The audio thread
 * takes the latest, and marks earlier ones once no stream reads them. The next attempt frees those.
 */
#ifndef EVE_TOOLS_PLUGIN_CORE_OWN_H
#define EVE_TOOLS_PLUGIN_CORE_OWN_H

#include "plugin/core/rack.h"
#include "plugin/core/source.h"

typedef struct {
    uint64_t serial;     /* rises with each attempt, from 0 before the first */
    style_source source; /* even if it failed, so that a project still names a file that is away */
    titled_style titled; /* its style is NULL if there is none */
    bool chosen;         /* not just the first in the usual databases */
    bool failed;
    eve_error status; /* what happened, in words */
} own_style;

typedef struct own_keeper own_keeper;

/* NULL when out of memory. Free it after the rack. */
own_keeper *own_new(void);
void own_free(own_keeper *keeper);

/* ---- On the audio thread ---- */

/* The latest; it lasts until the next call. Give its style to the rack before calling again. */
const own_style *own_take(own_keeper *keeper, const stream_rack *rack);

/* ---- On any thread ---- */

/* Take one when the user asks for a style, so that a restore can overrule the request. */
unsigned own_ticket(own_keeper *keeper);

/* ---- Off the audio thread ---- */

/* Read a style. If that fails, an earlier style that was chosen stays. progress may be NULL. */
void own_load(own_keeper *keeper, unsigned ticket, const style_source *source,
              eve_progress_reporter *progress, void *context);

/* Replace the style with what a project holds: its bytes, else what its source gives, else none.
 * source may be NULL. */
void own_restore(own_keeper *keeper, const style_source *source, const void *bytes, size_t n_bytes);

/* Call look with the latest, which stays valid meanwhile. It must not call the keeper. */
void own_look(own_keeper *keeper, void (*look)(const own_style *own, void *context), void *context);

#endif
