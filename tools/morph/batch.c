#include "config.h"

#include "morph/batch.h"

#include "cli/cli.h"
#include "morph/progress.h"

#include <pthread.h>
#include <stdlib.h>
#include <string.h>

/* Some C libraries give threads far less than the encoders use. */
#define STACK_BYTES ((size_t)8 << 20)

typedef struct {
    const effect *how;
    const task_list *tasks;
    pthread_mutex_t lock; /* guards all below, and standard error */
    size_t n_taken, n_done, n_failed;
    double work_done; /* in files */
    progress line;
} batch;

typedef struct {
    batch *all;
    double share; /* of the present file, as counted in work_done */
} worker;

static void
on_progress(void *context, double done_s, double share)
{
    worker *w = context;
    batch *b = w->all;
    pthread_mutex_lock(&b->lock);
    if (share >= 0) {
        b->work_done += share - w->share;
        w->share = share;
    }
    size_t count = b->tasks->count;
    bool is_known = share >= 0 || count > 1;
    progress_show(&b->line, b->n_done, count, is_known ? b->work_done / (double)count : -1, done_s);
    pthread_mutex_unlock(&b->lock);
}

/* When the curve first leaves 0 at or after this time; negative if it never does. */
static double
next_rise_s(const eve_curve *curve, double from_s)
{
    const double *times_s, *values;
    size_t n_points = curve ? eve_curve_points(curve, &times_s, &values) : 0;
    for (size_t i = 1; i < n_points; i++)
        if (times_s[i - 1] >= from_s && values[i - 1] == 0 && values[i] > 0)
            return times_s[i - 1];
    return -1;
}

static void
warn_of_no_effect(const effect *how, const char *name, const render_report *report)
{
    if (how->amount == 0 || report->changed)
        return;
    if (how->amount_curve)
        cli_warn("%s: unchanged, as nothing voiced was found where the curve is above 0; check "
                 "its times against the audio's %.1f s",
                 name, report->length_s);
    else if (!report->voiced)
        cli_warn("%s: unchanged, as nothing voiced was found; eve needs a solo voice with a pitch "
                 "of %d to %d Hz",
                 name, EVE_MIN_F0_HZ, EVE_MAX_F0_HZ);
    else if (how->follow_from != how->follow_to)
        cli_warn("%s: unchanged, as the voice never gets past %g; give --follow another range",
                 name, how->follow_from);
}

static void
warn(const effect *how, const task *t, const render_report *report)
{
    const char *name = strcmp(t->in_path, "-") == 0 ? "standard input" : t->in_path;
    if (report->truncated)
        cli_warn("%s: cut short or damaged; the %.2f s that could be read were processed", name,
                 report->length_s);
    if (report->had_non_finite)
        cli_warn("%s: samples that are NaN or infinite were taken as 0", name);
    if (report->lost_chunks)
        cli_warn("%s: has more metadata than can be kept; some was left out", name);
    if (report->narrowed_to_bits)
        cli_warn("%s: rounded to the %d bits that this format holds; .wav keeps them all",
                 t->out_path, report->narrowed_to_bits);
    if (report->clipped)
        cli_warn("%s: peaks above full scale were clipped; .wav keeps them", t->out_path);
    double missed_s = report->changed ? next_rise_s(how->amount_curve, report->length_s) : -1;
    if (missed_s >= 0)
        cli_warn("%s: ends at %.1f s, before the growl that starts at %.1f s", name,
                 report->length_s, missed_s);
    warn_of_no_effect(how, name, report);
}

static void *
work(void *context)
{
    batch *b = context;
    pthread_mutex_lock(&b->lock);
    while (b->n_taken < b->tasks->count) {
        const task *t = &b->tasks->items[b->n_taken++];
        worker w = {.all = b};
        render_job job = {.in_path = t->in_path,
                          .out_path = t->out_path,
                          .progress = b->line.wanted ? on_progress : NULL,
                          .context = &w};
        pthread_mutex_unlock(&b->lock);

        render_report report;
        eve_error error;
        bool ok = render_file(b->how, &job, &report, &error);

        pthread_mutex_lock(&b->lock);
        progress_clear(&b->line);
        if (ok)
            warn(b->how, t, &report);
        else
            cli_say("%s", error.message);
        b->n_failed += !ok;
        b->n_done++;
        b->work_done += 1 - w.share;
    }
    pthread_mutex_unlock(&b->lock);
    return NULL;
}

/* The calling thread works too, so the batch gets done even if no other can be started. */
static void
work_on_threads(batch *b, size_t n_threads)
{
    pthread_t *others = calloc(n_threads, sizeof *others);
    size_t n_others = 0;
    pthread_attr_t attributes;
    if (others && pthread_attr_init(&attributes) == 0) {
        pthread_attr_setstacksize(&attributes, STACK_BYTES);
        while (n_others + 1 < n_threads &&
               pthread_create(&others[n_others], &attributes, work, b) == 0)
            n_others++;
        pthread_attr_destroy(&attributes);
    }
    work(b);
    for (size_t i = 0; i < n_others; i++)
        pthread_join(others[i], NULL);
    free(others);
}

int
batch_run(const effect *how, const task_list *tasks, size_t n_threads)
{
    batch b = {.how = how, .tasks = tasks, .line = progress_start()};
    if (pthread_mutex_init(&b.lock, NULL) != 0)
        return cli_fail("out of memory");
    work_on_threads(&b, n_threads < tasks->count ? n_threads : tasks->count);
    pthread_mutex_destroy(&b.lock);
    if (b.n_failed > 0 && tasks->count > 1)
        cli_say("%zu of %zu files failed", b.n_failed, tasks->count);
    return b.n_failed > 0 ? CLI_FAILED : CLI_OK;
}
