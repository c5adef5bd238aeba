#include "config.h"

#include "morph/audition.h"

#include "audiofile/audio.h"
#include "cli/cli.h"
#include "cli/outfile.h"
#include "cli/terminal.h"
#include "cli/text.h"
#include "morph/batch.h"
#include "morph/plan.h"

#include <math.h>
#include <stdlib.h>
#include <strings.h>

#define STEPS_A_SECOND 10
#define EXCERPT_STEPS 60 /* a sung line */

typedef struct {
    eve_region excerpt;
    plan plan;
    eve_db *db;
    eve_listing *listing;
    eve_style **styles; /* for each task; the first is the clean one, and has none */
    task_list tasks;
} audition;

/* Singing counts for more the louder it is, but not so much that one shout outweighs a line. */
static double
weigh_step(const recording *audio, const eve_curve *f0, size_t step)
{
    size_t n_frames = (size_t)(audio->rate_hz / STEPS_A_SECOND);
    size_t first = (size_t)((double)step * audio->rate_hz / STEPS_A_SECOND);
    if (first + n_frames > audio->n_frames ||
        eve_curve_value(f0, ((double)step + 0.5) / STEPS_A_SECOND) == 0)
        return 0;
    double energy = 0;
    for (size_t i = first; i < first + n_frames; i++)
        energy += (double)audio->samples[i] * audio->samples[i];
    return pow(energy, 0.25);
}

/* False if nothing is sung. */
static bool
find_most_sung(const recording *audio, const eve_curve *f0, eve_region *out)
{
    size_t n_steps = (size_t)ceil((double)audio->n_frames / audio->rate_hz * STEPS_A_SECOND);
    size_t width = n_steps < EXCERPT_STEPS ? n_steps : EXCERPT_STEPS, best_end = 0;
    double sum = 0, best = 0;
    for (size_t end = 1; end <= n_steps; end++) {
        sum += weigh_step(audio, f0, end - 1);
        if (end > width)
            sum -= weigh_step(audio, f0, end - 1 - width);
        if (end >= width && sum > best) {
            best = sum;
            best_end = end;
        }
    }
    if (best > 0)
        *out = (eve_region){(double)(best_end - width) / STEPS_A_SECOND,
                            (double)best_end / STEPS_A_SECOND, 1, NULL};
    return best > 0;
}

static bool
choose_excerpt(const char *path, eve_region *out, eve_error *error)
{
    recording audio;
    if (!recording_load_mono(path, &audio, error))
        return false;
    eve_curve *f0 = NULL;
    bool ok = audio.n_frames == 0 || eve_track_pitch(audio.samples, audio.n_frames, 1,
                                                     audio.rate_hz, &f0, error) == EVE_OK;
    if (ok && !find_most_sung(&audio, f0, out))
        ok = error_fail(error,
                        "%s: nothing sung was found; eve needs a solo voice with a pitch of %d to "
                        "%d Hz",
                        path, EVE_MIN_F0_HZ, EVE_MAX_F0_HZ);
    if (ok)
        recording_warn(path, &audio);
    eve_curve_free(f0);
    free(audio.samples);
    return ok;
}

static eve_region
span_of(const eve_region *regions, size_t n_regions)
{
    eve_region span = regions[0];
    for (size_t i = 1; i < n_regions; i++) {
        span.start_s = fmin(span.start_s, regions[i].start_s);
        span.end_s = fmax(span.end_s, regions[i].end_s);
    }
    return span;
}

static bool
is_taken(const task_list *tasks, const char *path)
{
    for (size_t i = 0; i < tasks->count; i++)
        if (strcasecmp(tasks->items[i].job.out_path, path) == 0)
            return true;
    return false;
}

/* Two styles may come to one file name, and one may be called "clean". */
static bool
add_task(const options *o, audition *a, const char *name, eve_error *error)
{
    char stem[OUTFILE_MAX_STEM_BYTES + 1], *path = NULL;
    outfile_make_stem(name, stem);
    for (size_t n = 1; n == 1 || (path && is_taken(&a->tasks, path)); n++) {
        char *file = n == 1 ? text_format("%s.wav", stem) : text_format("%s-%zu.wav", stem, n);
        free(path);
        path = file ? eve_path_join(o->audition_dir, file) : NULL;
        free(file);
    }
    if (!path)
        return error_nomem(error);
    task *t = &a->tasks.items[a->tasks.count];
    *t = (task){.how = a->plan.how,
                .job = {.in_path = o->files[0],
                        .out_path = path,
                        .start_s = a->excerpt.start_s,
                        .end_s = a->excerpt.end_s},
                .is_quiet = a->tasks.count != 1};
    t->how.style = a->styles[a->tasks.count];
    t->how.amount = t->how.style ? t->how.amount : 0;
    a->tasks.count++;
    return true;
}

/* A style that cannot be loaded is reported, and the others are still heard. */
static bool
add_tasks(const options *o, audition *a, bool *missed_one, eve_error *error)
{
    size_t n_styles = 0;
    while (eve_listing_style_at(a->listing, n_styles))
        n_styles++;
    a->styles = calloc(n_styles + 1, sizeof(eve_style *));
    a->tasks.items = calloc(n_styles + 1, sizeof *a->tasks.items);
    a->tasks.count = 0;
    if (!a->styles || !a->tasks.items)
        return error_nomem(error);
    bool ok = add_task(o, a, "clean", error);
    for (size_t i = 0; ok && i < n_styles; i++) {
        const eve_style_info *style = eve_listing_style_info_at(a->listing, i);
        if (style->instrument != options_play_notes(o))
            continue;
        eve_style **loaded = &a->styles[a->tasks.count];
        if (eve_db_load_style(a->db, style->name, loaded, error) != EVE_OK) {
            cli_say("%s", error->message);
            *missed_one = true;
        } else if (!(ok = add_task(o, a, style->name, error))) {
            eve_style_free(*loaded);
        }
    }
    return ok && (a->tasks.count > 1 ||
                  error_fail(error, "the database has no style for the model %s", o->model->name));
}

static bool
prepare(const options *o, audition *a, bool *missed_one, eve_error *error)
{
    eve_facts facts;
    if (eve_path_facts(o->files[0], &facts) && facts.kind == EVE_KIND_PIPE)
        return error_fail(error, "%s: --audition needs a file, not a pipe", o->files[0]);
    if (eve_db_open(o->db_path, 0, &a->db, error) || eve_db_list(a->db, &a->listing, error))
        return false;
    options chosen = *o;
    if (o->n_regions > 0) {
        a->excerpt = span_of(o->regions, o->n_regions);
    } else if (choose_excerpt(o->files[0], &a->excerpt, error)) {
        chosen.regions = &a->excerpt;
        chosen.n_regions = 1;
    } else {
        return false;
    }
    return plan_make(&chosen, &a->plan, error) && add_tasks(o, a, missed_one, error);
}

int
audition_run(const options *o)
{
    audition a = {0};
    eve_error error;
    bool missed_one = false;
    int status = prepare(o, &a, &missed_one, &error) ? tasks_check(o, &a.tasks)
                                                     : cli_fail("%s", error.message);
    if (status == CLI_OK)
        status = batch_run(&a.tasks, o->audition_dir, o->n_threads);
    if (status == CLI_OK)
        terminal_printf(stdout, "%s: clean.wav and %zu style%s, at %.10g-%.10g\n", o->audition_dir,
                        a.tasks.count - 1, a.tasks.count > 2 ? "s" : "", a.excerpt.start_s,
                        a.excerpt.end_s);
    for (size_t i = 0; i < a.tasks.count; i++)
        eve_style_free(a.styles[i]);
    free(a.styles);
    tasks_release(&a.tasks);
    plan_release(&a.plan);
    eve_listing_free(a.listing);
    eve_db_close(a.db);
    return cli_finish(missed_one && status == CLI_OK ? CLI_FAILED : status);
}
