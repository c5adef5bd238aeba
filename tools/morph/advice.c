#include "config.h"

#include "morph/advice.h"

#include "cli/cli.h"

#include <string.h>

#define MIN_TOO_HIGH_S 0.1

static bool
is_model(const eve_model_info *model, const char *name)
{
    return strcmp(model->name, name) == 0;
}

/* The last --set of this name, or NULL. */
static const param_setting *
find_setting(const options *o, const char *name)
{
    for (size_t i = o->how.n_params; i-- > 0;)
        if (strcmp(o->params[i].name, name) == 0)
            return &o->params[i];
    return NULL;
}

void
advise_on_params(const options *o)
{
    static const char *const set_by_style[] = {"modulators", "depth",        "highpass",
                                               "noise_amp",  "noise_smooth", "wander"};
    if (is_model(o->model, "angus") && (o->style || o->sample_path))
        for (size_t i = 0; i < sizeof set_by_style / sizeof *set_by_style; i++)
            if (find_setting(o, set_by_style[i]))
                cli_warn("%s has no effect, as the style sets it; use mix, or leave out --style",
                         set_by_style[i]);
    const param_setting *scale = find_setting(o, "scale");
    if (options_play_notes(o) && find_setting(o, "key") && (!scale || scale->value == 0))
        cli_warn("key has no effect without a scale; add one, as in --set scale=major");
}

void
advise_on_style(const options *o, const eve_style *style, const char *name)
{
    bool is_instrument = eve_style_describe(style)->instrument;
    if (options_play_notes(o) && !is_instrument)
        cli_warn("the style '%s' is a voice, with no attack or release to play; leave out --model "
                 "to growl with it, or store notes with eve-db-add --instrument",
                 name);
    if (!options_play_notes(o) && is_instrument)
        cli_warn("the style '%s' is an instrument, and the model %s takes only its roughness; "
                 "--model instrument plays it",
                 name, o->model->name);
}

void
advise_on_unused_style(const options *o, const char *word)
{
    const char *given = o->style         ? o->style
                        : o->sample_path ? o->sample_path
                        : o->curve_path  ? NULL
                                         : word;
    if (given)
        cli_warn(
            "the model %s takes no style, so '%s' is passed over; leave out --model to hear it",
            o->model->name, given);
    if (word && o->curve_path)
        cli_warn("%s: the model %s takes no style, so words such as '%s' are passed over",
                 o->curve_path, o->model->name, word);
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
    bool is_too_high = report->too_high_s > MIN_TOO_HIGH_S;
    if (how->amount > 0 && is_too_high)
        cli_warn("%s: %.1f s are sung above %d Hz, which is out of range, and are left unchanged",
                 name, report->too_high_s, EVE_MAX_F0_HZ);
    if (how->amount == 0 || report->changed || is_too_high)
        return;
    if (report->voiced && how->follow_from != how->follow_to)
        cli_warn("%s: unchanged, as the voice never gets past %g; give --follow another range",
                 name, how->follow_from);
    else if (how->amount_curve)
        cli_warn("%s: unchanged, as nothing voiced was found where the curve is above 0; check "
                 "its times against the audio's %.1f s",
                 name, report->length_s);
    else if (!report->voiced)
        cli_warn("%s: unchanged, as nothing voiced was found; eve needs a solo voice with a pitch "
                 "of %d to %d Hz",
                 name, EVE_MIN_F0_HZ, EVE_MAX_F0_HZ);
}

static void
warn_of_output(const char *path, const render_report *report)
{
    if (report->overran)
        cli_warn("%s: its header had to give the input's stale length; write to a file instead",
                 strcmp(path, "-") == 0 ? "standard output" : path);
    if (report->narrowed_to_bits)
        cli_warn("%s: rounded to the %d bits that this format holds; .wav keeps them all", path,
                 report->narrowed_to_bits);
    if (report->clipped)
        cli_warn("%s: peaks above full scale were clipped; .wav keeps them", path);
    else if (report->limited)
        cli_warn("%s: the growl was limited where the input is above full scale; .wav keeps its "
                 "level",
                 path);
}

void
advise_on_result(const effect *how, const render_job *job, const render_report *report)
{
    const char *name = strcmp(job->in_path, "-") == 0 ? "standard input" : job->in_path;
    verdict_warn(job->in_path, report->verdict, report->length_s);
    if (report->had_non_finite)
        cli_warn("%s: samples that are NaN or infinite were taken as 0", name);
    if (report->lost_chunks)
        cli_warn("%s: has more metadata than can be kept; some was left out", name);
    warn_of_output(job->out_path, report);
    double missed_s = report->changed ? next_rise_s(how->amount_curve, report->length_s) : -1;
    if (missed_s >= 0)
        cli_warn("%s: ends at %.1f s, before the growl that starts at %.1f s", name,
                 report->length_s, missed_s);
    warn_of_no_effect(how, name, report);
}
