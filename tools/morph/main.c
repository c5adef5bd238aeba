/* eve-morph: make a clean voice growl.
 *
 * The options give a list of tasks, an output for each input, and a plan: the curves and styles,
 * loaded once. A batch then renders the tasks on several threads, and advice.c words the warnings.
 * An audition is a batch with a task for each style. There is no audio thread. */
#include "config.h"

#include "base/process.h"
#include "cli/cli.h"
#include "morph/audition.h"
#include "morph/batch.h"
#include "morph/plan.h"

const char cli_name[] = "eve-morph";

static int
render_tasks(const options *o, task_list *tasks)
{
    plan p;
    eve_error error;
    int status = plan_make(o, &p, &error) ? CLI_OK : cli_fail("%s", error.message);
    for (size_t i = 0; i < tasks->count; i++)
        tasks->items[i].how = p.how;
    if (status == CLI_OK)
        status = batch_run(tasks, o->out_dir, o->n_threads);
    plan_release(&p);
    return status;
}

static int
run(const options *o)
{
    task_list tasks;
    int status = tasks_make(o, &tasks);
    if (status == CLI_OK)
        status = tasks_check(o, &tasks);
    if (status == CLI_OK)
        status = render_tasks(o, &tasks);
    tasks_release(&tasks);
    return status;
}

int
main(int argc, char **argv)
{
    eve_process_start(&argc, &argv, true);
    options o;
    int status;
    if (options_parse(argc, argv, &o, &status))
        status = o.audition_dir ? audition_run(&o) : run(&o);
    options_release(&o);
    return status;
}
