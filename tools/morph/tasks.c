#include "config.h"

#include "morph/tasks.h"

#include "base/list.h"
#include "base/process.h"
#include "base/system.h"
#include "cli/cli.h"
#include "cli/consent.h"
#include "cli/text.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <unistd.h>

/* A file that exists, whatever path leads to it. */
typedef struct {
    eve_facts facts;
    const char *path;
} identity;

static int
by_identity(const void *left, const void *right)
{
    const eve_facts *a = &((const identity *)left)->facts, *b = &((const identity *)right)->facts;
    return a->volume != b->volume ? EVE_ORDER(a->volume, b->volume) : EVE_ORDER(a->item, b->item);
}

static bool
identify(const char *path, identity *out)
{
    out->path = path;
    return eve_path_facts(path, &out->facts);
}

static int
check_inputs_survive(const task_list *tasks)
{
    identity *inputs = calloc(tasks->count, sizeof *inputs);
    if (!inputs)
        return cli_fail("out of memory");
    size_t n_inputs = 0;
    for (size_t i = 0; i < tasks->count; i++)
        n_inputs += identify(tasks->items[i].job.in_path, &inputs[n_inputs]);
    qsort(inputs, n_inputs, sizeof *inputs, by_identity);
    int status = CLI_OK;
    for (size_t i = 0; i < tasks->count && status == CLI_OK; i++) {
        identity output;
        const identity *same = identify(tasks->items[i].job.out_path, &output)
                                   ? bsearch(&output, inputs, n_inputs, sizeof *inputs, by_identity)
                                   : NULL;
        if (same)
            status =
                cli_bad_usage("%s would be replaced by an output; give another folder", same->path);
    }
    free(inputs);
    return status;
}

static int
by_output(const void *left, const void *right)
{
    return strcmp(((const task *)left)->job.out_path, ((const task *)right)->job.out_path);
}

static int
check_outputs_differ(const task_list *tasks)
{
    task *sorted = calloc(tasks->count, sizeof *sorted);
    if (!sorted)
        return cli_fail("out of memory");
    memcpy(sorted, tasks->items, tasks->count * sizeof *sorted);
    qsort(sorted, tasks->count, sizeof *sorted, by_output);
    int status = CLI_OK;
    for (const task *t = sorted + 1; t < sorted + tasks->count && status == CLI_OK; t++)
        if (by_output(t - 1, t) == 0)
            status = cli_bad_usage("%s and %s would both be written to %s; rename one, or run "
                                   "them with different folders",
                                   t[-1].job.in_path, t->job.in_path, t->job.out_path);
    free(sorted);
    return status;
}

/* What phones and cameras write is read through ffmpeg, and cannot be written. */
static bool
is_only_read(const char *name)
{
    static const char *const extensions[] = {".3gp", ".aac", ".amr", ".avi", ".m4a",  ".m4v",
                                             ".mka", ".mkv", ".mov", ".mp4", ".webm", ".wma"};
    for (size_t i = 0; i < sizeof extensions / sizeof *extensions; i++)
        if (strcasecmp(path_extension(name), extensions[i]) == 0)
            return true;
    return false;
}

static char *
output_path(const options *o, size_t index)
{
    if (!o->out_dir)
        return strdup(o->files[1]);
    const char *name = eve_path_name(o->files[index]);
    if (!is_only_read(name))
        return eve_path_join(o->out_dir, name);
    char *as_wav = text_format("%.*s.wav", (int)(path_extension(name) - name), name);
    char *path = as_wav ? eve_path_join(o->out_dir, as_wav) : NULL;
    free(as_wav);
    return path;
}

int
tasks_make(const options *o, task_list *out)
{
    size_t count = o->out_dir ? o->n_files : 1;
    *out = (task_list){.items = calloc(count, sizeof *out->items)};
    if (!out->items)
        return cli_fail("out of memory");
    for (; out->count < count; out->count++) {
        task *t = &out->items[out->count];
        t->job.in_path = o->files[out->count];
        if (!(t->job.out_path = output_path(o, out->count)))
            return cli_fail("out of memory");
    }
    return CLI_OK;
}

static int
ask_before_replacing(const task_list *tasks)
{
    const char *first = NULL;
    size_t count = 0;
    for (size_t i = tasks->count; i-- > 0;) {
        const char *path = tasks->items[i].job.out_path;
        if (consent_needed(path)) {
            first = path;
            count++;
        }
    }
    return count == 0 || consent_given(first, count - 1)
               ? CLI_OK
               : cli_fail("nothing was written; give another name, --out-dir DIR for "
                          "several inputs, or --force");
}

int
tasks_check(const options *o, const task_list *tasks)
{
    int status = check_outputs_differ(tasks);
    if (status == CLI_OK && (o->out_dir || o->audition_dir))
        status = check_inputs_survive(tasks);
    return status == CLI_OK && !o->force ? ask_before_replacing(tasks) : status;
}

/* Make or remove an empty file of the task's name. False only if that name was taken. */
static bool
try_name(const char *trial, const task *t, bool makes)
{
    char *path = eve_path_join(trial, eve_path_name(t->job.out_path));
    int fd = path && makes ? eve_open(path, O_WRONLY | O_CREAT | O_EXCL, 0600) : -1;
    bool is_taken = path && makes && fd < 0 && errno == EEXIST;
    if (fd >= 0)
        close(fd);
    if (path && !makes)
        eve_remove(path);
    free(path);
    return !is_taken;
}

/* Only the disk knows which names it takes for one, so they are tried in a folder of their own. */
bool
tasks_check_folder(const task_list *tasks, const char *folder, eve_error *error)
{
    char *trial = text_format("%s/.eve-%lu-names", folder, eve_process_id());
    size_t n_made = tasks->count;
    eve_interrupts_hold();
    if (tasks->count > 1 && trial && eve_make_folder(trial, 0700)) {
        for (n_made = 0; n_made < tasks->count && try_name(trial, &tasks->items[n_made], true);)
            n_made++;
        for (size_t i = 0; i < n_made; i++)
            try_name(trial, &tasks->items[i], false);
        eve_remove(trial);
    }
    eve_interrupts_release();
    free(trial);
    return n_made == tasks->count ||
           error_fail(error,
                      "%s: on this disk, another output has the same name; rename one, or run them "
                      "with different folders",
                      tasks->items[n_made].job.out_path);
}

void
tasks_release(task_list *tasks)
{
    for (size_t i = 0; i < tasks->count; i++)
        free((char *)tasks->items[i].job.out_path);
    free(tasks->items);
}
