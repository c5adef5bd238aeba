#include "plugin/lv2/chores.h"

#include <string.h>

typedef struct {
    enum {
        JOB_CHANGE,
        JOB_WARN
    } kind;
    unsigned ticket;
    source_field field;
    char text[SOURCE_TEXT_BYTES]; /* sent only as far as it is filled */
} job;

static bool
send_job(const LV2_Worker_Schedule *schedule, const job *j)
{
    uint32_t size = (uint32_t)(offsetof(job, text) + strlen(j->text));
    return schedule->schedule_work(schedule->handle, size, j) == LV2_WORKER_SUCCESS;
}

const char *
chores_change(chore_list *chores, source_field field, const char *text, size_t length)
{
    if (!chores->schedule)
        return "this host has no worker thread to load a style on; name the database in EVE_DB "
               "before starting it";
    if (length >= SOURCE_TEXT_BYTES)
        return "the path or name is longer than 4095 bytes; use a shorter one";
    job j = {.kind = JOB_CHANGE, .ticket = own_ticket(chores->keeper), .field = field};
    memcpy(j.text, text, length);
    return send_job(chores->schedule, &j) ? NULL : "the host's worker is busy; try again";
}

void
chores_warn(chore_list *chores, detour taken)
{
    atomic_store(&chores->unlogged, (int)taken);
    if (chores->schedule)
        send_job(chores->schedule, &(job){.kind = JOB_WARN});
}

void
chores_log_warning(chore_list *chores)
{
    int taken = atomic_exchange(&chores->unlogged, DETOUR_NONE);
    if (taken != DETOUR_NONE)
        lv2_log_warning(&chores->logger, "eve: %s%s\n",
                        taken == DETOUR_STYLE_IGNORED ? "" : "the style is missing, so ",
                        DETOUR_WORDS[taken]);
}

static void
log_failure(const own_style *own, void *logger)
{
    if (own->failed && own->chosen)
        lv2_log_error(logger, "eve: %s\n", own->status.message);
}

void
chores_log_failure(chore_list *chores)
{
    own_look(chores->keeper, log_failure, &chores->logger);
}

static void
copy_source(const own_style *own, void *source)
{
    *(style_source *)source = own->source;
}

LV2_Worker_Status
chores_work(chore_list *chores, const void *data, size_t size)
{
    job j = {0};
    if (size < offsetof(job, text) || size >= offsetof(job, text) + sizeof j.text)
        return LV2_WORKER_ERR_UNKNOWN;
    memcpy(&j, data, size);
    if (j.kind == JOB_WARN) {
        chores_log_warning(chores);
        return LV2_WORKER_SUCCESS;
    }
    style_source source;
    own_look(chores->keeper, copy_source, &source);
    memcpy(source.fields[j.field], j.text, sizeof j.text);
    own_load(chores->keeper, j.ticket, &source, NULL, NULL);
    chores_log_failure(chores);
    return LV2_WORKER_SUCCESS;
}
