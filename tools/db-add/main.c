/* eve-db-add: analyse recordings of rough voices and store them as exemplars. */
#include <stdlib.h>
#include <string.h>

#include "base/process.h"
#include "cli/character.h"
#include "cli/cli.h"
#include "cli/terminal.h"
#include "db-add/store.h"

const char cli_name[] = "eve-db-add";

/* With --replace, the second would silently overwrite the first. */
static int
check_names_differ(const sample *samples, size_t newest)
{
    const sample *s = &samples[newest];
    for (const sample *other = samples; other < s; other++) {
        if (strcmp(other->stem, s->stem) == 0)
            return cli_fail(
                "%s and %s would both be named '%s'; add one of them alone, with --name",
                other->path, s->path, s->stem);
    }
    return CLI_OK;
}

static void
report_note(const eve_built_info *built, const eve_exemplar_info *info)
{
    character_label(stdout, "pitch");
    printf("%.1f Hz\n", info->character->f0_hz);
    character_label(stdout, "dynamics");
    printf("%.2f\n", info->instrument->dynamics);
    character_label(stdout, "attack");
    printf("%.2f\n", info->instrument->attack);
    character_label(stdout, "sustain");
    printf("%.3f s\n", built->start_s + info->instrument->sustain_s);
    character_label(stdout, "release");
    printf("%.3f s\n", built->start_s + info->instrument->release_s);
}

static void
report(const options *opts, const sample *s, size_t index)
{
    const eve_built_info *built = eve_builder_result_at(s->builder, index);
    const eve_exemplar_info *info = eve_exemplar_describe(built->exemplar);
    terminal_printf(stdout, "Added '%s' to the style '%s'\n", s->names[index], s->style);
    if (*s->credit && !opts->credit) {
        character_label(stdout, "credit");
        puts("kept from the exemplar that it replaces");
    }
    character_label(stdout, "stretch");
    terminal_printf(stdout, "%.3f to %.3f s of %s\n", built->start_s, built->end_s, s->path);
    character_label(stdout, "loop");
    printf("%.3f to %.3f s%s\n", built->start_s + info->loop_start_s,
           built->start_s + info->loop_end_s, s->loop_from_file ? ", the file's own" : "");
    if (info->instrument)
        report_note(built, info);
    else
        character_print(stdout, info->character);
    character_print_notices(stdout, built);
}

int
main(int argc, char **argv)
{
    eve_process_start(&argc, &argv, true);
    options opts;
    int status = options_parse(argc, argv, &opts);
    if (status != GO_ON)
        return status;
    sample *samples = calloc(opts.n_paths, sizeof *samples);
    if (!samples)
        return cli_fail("out of memory");
    /* Everything is analysed first, so that other writers wait only for the storing. */
    status = CLI_OK;
    for (size_t i = 0; status == CLI_OK && i < opts.n_paths; i++) {
        samples[i].path = opts.paths[i];
        status = sample_analyse(&opts, &samples[i]);
        if (status == CLI_OK)
            status = check_names_differ(samples, i);
    }
    if (status == CLI_OK)
        status = store_samples(&opts, samples);
    for (size_t i = 0; i < opts.n_paths; i++) {
        for (size_t j = 0; status == CLI_OK && j < samples[i].n_results; j++)
            report(&opts, &samples[i], j);
        sample_free(&samples[i]);
    }
    free(samples);
    return cli_finish(status);
}
