#include "config.h"

#include "morph/batch.h"

#include "cli/cli.h"
#include "cli/outfile.h"
#include "morph/advice.h"
#include "morph/progress.h"

#include <pthread.h>
#include <stdlib.h>
#include <string.h>

/* Some C libraries give threads far less than the encoders use. */
#define STACK_BYTES ((size_t)8 << 20)

typedef struct {
    const task_list *tasks;
    pthread_mutex_t lock; /* guards all below, and standard error */
    size_t n_taken, n_done, n_failed;
    double work_done; /* in files */
    progress line;
    eve_error last_error; /* which is not said again */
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

static void *
work(void *context)
{
    batch *b = context;
    pthread_mutex_lock(&b->lock);
    while (b->n_taken < b->tasks->count) {
        const task *t = &b->tasks->items[b->n_taken++];
        worker w = {.all = b};
        render_job job = t->job;
        job.progress = b->line.wanted ? on_progress : NULL;
        job.context = &w;
        pthread_mutex_unlock(&b->lock);

        render_report report;
        eve_error error;
        bool ok = render_file(&t->how, &job, &report, &error);

        pthread_mutex_lock(&b->lock);
        progress_clear(&b->line);
        if (ok && !t->is_quiet)
            advise_on_result(&t->how, &job, &report);
        if (!ok && strcmp(error.message, b->last_error.message) != 0) {
            cli_say("%s", error.message);
            b->last_error = error;
        }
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
batch_run(const task_list *tasks, const char *folder, size_t n_threads)
{
    eve_error error;
    if (folder &&
        !(outfile_make_folder(folder, &error) && tasks_check_folder(tasks, folder, &error)))
        return cli_fail("%s", error.message);
    batch b = {.tasks = tasks, .line = progress_start()};
    if (pthread_mutex_init(&b.lock, NULL) != 0)
        return cli_fail("out of memory");
    work_on_threads(&b, n_threads < tasks->count ? n_threads : tasks->count);
    pthread_mutex_destroy(&b.lock);
    if (b.n_failed > 0 && tasks->count > 1 &&
        tasks->items[0].job.in_path != tasks->items[1].job.in_path)
        cli_say("%zu of %zu files failed", b.n_failed, tasks->count);
    return b.n_failed > 0 ? CLI_FAILED : CLI_OK;
}
