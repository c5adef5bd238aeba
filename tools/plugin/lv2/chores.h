/* What the audio thread leaves to the host's worker: loading the user's style, and the log. */
#ifndef EVE_TOOLS_PLUGIN_LV2_CHORES_H
#define EVE_TOOLS_PLUGIN_LV2_CHORES_H

#include <lv2/log/logger.h>
#include <lv2/worker/worker.h>
#include <stdatomic.h>

#include "plugin/core/own.h"
#include "plugin/lv2/console.h"

typedef struct {
    own_keeper *keeper;
    const LV2_Worker_Schedule *schedule; /* NULL if the host has no worker */
    LV2_Log_Logger logger;
    atomic_int unlogged; /* a detour */
} chore_list;

/* ---- On the audio thread ---- */

/* Ask for a change of the style's source. Returns NULL, or the reason for refusing. */
const char *chores_change(chore_list *chores, source_field field, const char *text, size_t length);

void chores_warn(chore_list *chores, detour taken);

/* ---- On other threads ---- */

LV2_Worker_Status chores_work(chore_list *chores, const void *data, size_t size);

/* Log the warning that waits. Without a worker, this is its only way out. */
void chores_log_warning(chore_list *chores);

/* Log the cause, if the user chose a style and it could not be loaded. */
void chores_log_failure(chore_list *chores);

#endif
