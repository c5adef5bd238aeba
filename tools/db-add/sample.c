#include "db-add/sample.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "audiofile/audio.h"
#include "base/system.h"
#include "cli/cli.h"
#include "cli/text.h"

/* A pitch file is read at this step, which is that of an exemplar's own track. */
#define TRACK_STEP_S 0.005

static int
set_track(eve_builder *builder, const char *path, double length_s)
{
    eve_error error;
    eve_curve *curve = NULL;
    if (eve_curve_read(EVE_CURVE_F0, path, NULL, 0, &curve, &error) != EVE_OK)
        return cli_fail("--f0 takes a number, none or a pitch file: %s", error.message);
    size_t n = (size_t)(length_s / TRACK_STEP_S) + 2;
    float *f0_hz = calloc(n, sizeof *f0_hz);
    int status = f0_hz ? CLI_OK : cli_fail("out of memory");
    for (size_t i = 0; f0_hz && i < n; i++)
        f0_hz[i] = (float)eve_curve_value(curve, (double)i * TRACK_STEP_S);
    if (f0_hz && eve_builder_set_f0_track(builder, f0_hz, n, TRACK_STEP_S, &error) != EVE_OK)
        status = cli_fail("%s: %s", path, error.message);
    free(f0_hz);
    eve_curve_free(curve);
    return status;
}

/* On a terminal, in a line that is wiped at the end. context is the percentage on show, or -1. */
static bool
show_progress(void *context, double share)
{
    int *shown = context, percent = share < 1 ? (int)(100 * share) : -1;
    if (percent != *shown && percent >= 0)
        fprintf(stderr, "analysing %3d%%\r", percent);
    else if (percent != *shown)
        fputs("              \r", stderr);
    fflush(stderr);
    *shown = percent;
    return true;
}

/* A loop that is asked for goes before the file's own, and a split takes neither. */
static int
run_builder(const options *opts, const recording *audio, sample *s)
{
    bool takes_own_loop = opts->loop.end_s == 0 && !opts->split;
    eve_error error, unused_loop = {""};
    int shown = -1;
    if (eve_is_terminal(STDERR_FILENO))
        eve_builder_set_progress(s->builder, show_progress, &shown);
    eve_status status = takes_own_loop ? recording_build(s->builder, audio, &unused_loop, &error)
                                       : eve_builder_run(s->builder, audio->samples,
                                                         audio->n_frames, audio->rate_hz, &error);
    show_progress(&shown, 1);
    if (unused_loop.message[0])
        cli_warn("%s: not using the file's own loop: %s", s->path, unused_loop.message);
    s->loop_from_file = takes_own_loop && audio->loop_end_s > 0 && !unused_loop.message[0];
    return status == EVE_OK ? CLI_OK : cli_fail("%s: %s", s->path, error.message);
}

static int
build(const options *opts, const recording *audio, sample *s)
{
    eve_error error;
    if (eve_builder_new(&s->builder) != EVE_OK)
        return cli_fail("out of memory");
    if (opts->instrument &&
        eve_builder_set_instrument(s->builder, opts->dynamics, opts->attack, opts->sustain_s,
                                   opts->release_s, &error) != EVE_OK)
        return cli_fail("%s", error.message);
    if (eve_builder_set_range(s->builder, opts->start_s, opts->end_s, &error) != EVE_OK ||
        eve_builder_set_f0(s->builder, opts->f0_hz, &error) != EVE_OK ||
        eve_builder_set_loop(s->builder, opts->loop.start_s, opts->loop.end_s, &error) != EVE_OK)
        return cli_fail("%s", error.message);
    eve_builder_set_split(s->builder, opts->split);
    if (opts->f0_path &&
        set_track(s->builder, opts->f0_path, (double)audio->n_frames / audio->rate_hz) != CLI_OK)
        return CLI_FAILED;
    return run_builder(opts, audio, s);
}

static int
name_results(const options *opts, sample *s)
{
    const char *file = eve_path_name(s->path);
    s->stem = strcmp(s->path, "-") == 0
                  ? text_format("%s", opts->name ? opts->name : opts->style)
                  : text_format("%.*s", (int)(path_extension(file) - file), file);
    size_t n = 1;
    while (eve_builder_result_at(s->builder, n))
        n++;
    s->names = calloc(n, sizeof *s->names);
    if (!s->stem || !s->names)
        return cli_fail("out of memory");
    const char *name = opts->name ? opts->name : s->stem;
    for (; s->n_results < n; s->n_results++) {
        s->names[s->n_results] =
            opts->split ? text_format("%s-%zu", name, s->n_results + 1) : text_format("%s", name);
        if (!s->names[s->n_results])
            return cli_fail("out of memory");
    }
    return CLI_OK;
}

int
sample_analyse(const options *opts, sample *s)
{
    eve_error error;
    recording audio;
    if (!recording_load_mono(s->path, &audio, &error))
        return cli_fail("%s", error.message);
    recording_warn(s->path, &audio);
    int status = build(opts, &audio, s);
    free(audio.samples);
    return status == CLI_OK ? name_results(opts, s) : status;
}

void
sample_free(sample *s)
{
    for (size_t i = 0; i < s->n_results; i++)
        free(s->names[i]);
    free(s->names);
    free(s->stem);
    free(s->style);
    free(s->credit);
    eve_builder_free(s->builder);
}
