#include "config.h"

#include "morph/tasks.h"

#include "base/list.h"
#include "base/system.h"
#include "cli/cli.h"
#include "cli/text.h"

#include <stdlib.h>
#include <string.h>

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
        n_inputs += identify(tasks->items[i].in_path, &inputs[n_inputs]);
    qsort(inputs, n_inputs, sizeof *inputs, by_identity);
    int status = CLI_OK;
    for (size_t i = 0; i < tasks->count && status == CLI_OK; i++) {
        identity output;
        const identity *same = identify(tasks->items[i].out_path, &output)
                                   ? bsearch(&output, inputs, n_inputs, sizeof *inputs, by_identity)
                                   : NULL;
        if (same)
            status = cli_bad_usage("%s would be replaced by an output; give another --out-dir",
                                   same->path);
    }
    free(inputs);
    return status;
}

static int
by_output(const void *left, const void *right)
{
    return strcmp(((const task *)left)->out_path, ((const task *)right)->out_path);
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
                                   t[-1].in_path, t->in_path, t->out_path);
    free(sorted);
    return status;
}

static char *
output_path(const options *o, size_t index)
{
    if (!o->out_dir)
        return strdup(o->files[1]);
    return eve_path_join(o->out_dir, eve_path_name(o->files[index]));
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
        t->in_path = o->files[out->count];
        if (!(t->out_path = output_path(o, out->count)))
            return cli_fail("out of memory");
    }
    if (!o->out_dir)
        return CLI_OK;
    int status = check_outputs_differ(out);
    return status == CLI_OK ? check_inputs_survive(out) : status;
}

void
tasks_release(task_list *tasks)
{
    for (size_t i = 0; i < tasks->count; i++)
        free(tasks->items[i].out_path);
    free(tasks->items);
}
