/* eve-morph: make a clean voice growl. */
#include "config.h"

#include "base/process.h"
#include "cli/cli.h"
#include "cli/outfile.h"
#include "morph/advice.h"
#include "morph/batch.h"
#include "morph/plan.h"

const char cli_name[] = "eve-morph";

static int
run(const options *o, const task_list *tasks)
{
    plan p;
    eve_error error;
    advise_on_params(o);
    bool ready =
        plan_make(o, &p, &error) && (!o->out_dir || outfile_make_folder(o->out_dir, &error));
    int status = ready ? batch_run(&p.how, tasks, o->n_threads) : cli_fail("%s", error.message);
    plan_release(&p);
    return status;
}

int
main(int argc, char **argv)
{
    eve_process_start(&argc, &argv, true);
    options o;
    int status;
    if (options_parse(argc, argv, &o, &status)) {
        task_list tasks;
        status = tasks_make(&o, &tasks);
        if (status == CLI_OK)
            status = run(&o, &tasks);
        tasks_release(&tasks);
    }
    options_release(&o);
    return status;
}
