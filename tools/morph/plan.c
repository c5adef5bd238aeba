#include "config.h"

#include "morph/plan.h"

#include "audiofile/audio.h"
#include "cli/cli.h"
#include "cli/styles.h"
#include "cli/text.h"
#include "morph/advice.h"

#include <stdlib.h>
#include <string.h>

#define MAX_WORDS_NAMED 5

static eve_status
load_amount_curve(const options *o, eve_curve **out, eve_error *error)
{
    if (o->n_regions > 0)
        return eve_curve_from_regions(o->regions, o->n_regions, out, error);
    if (!o->curve_path)
        return EVE_OK;
    if (o->controller >= 0)
        return eve_curve_read_controller(o->curve_path, o->track, o->controller, o->offset_s, out,
                                         error);
    return eve_curve_read(EVE_CURVE_AMOUNT, o->curve_path, o->track, o->offset_s, out, error);
}

static bool
load_curves(const options *o, plan *p, eve_error *error)
{
    if (load_amount_curve(o, &p->amount_curve, error) ||
        (o->f0_path && eve_curve_read(EVE_CURVE_F0, o->f0_path, NULL, 0, &p->f0_curve, error)))
        return false;
    p->how.amount_curve = p->amount_curve;
    p->how.f0_curve = p->f0_curve;
    return true;
}

static bool
build_style(const char *path, const recording *audio, eve_builder *builder, eve_style **out,
            eve_error *error)
{
    eve_error unused_loop;
    if (recording_build(builder, audio, &unused_loop, error) != EVE_OK)
        return error_fail(error, "%s: %s", path, error->message);
    if (unused_loop.message[0])
        cli_warn("%s: not using the file's own loop: %s", path, unused_loop.message);
    const eve_built_info *built = eve_builder_result_at(builder, 0);
    if (built->hardly_rough)
        cli_warn("%s: hardly rough, so it will change the voice only a little", path);
    return eve_style_new(&built->exemplar, 1, out) == EVE_OK || error_nomem(error);
}

/* The style that eve-db-add would make of the recording. */
static bool
load_sample(const options *o, plan *p, eve_error *error)
{
    recording audio;
    if (!recording_load_mono(o->sample_path, &audio, error))
        return false;
    recording_warn(o->sample_path, &audio);
    eve_builder *builder;
    bool ok = eve_builder_new(&builder) == EVE_OK
                  ? build_style(o->sample_path, &audio, builder, &p->sample, error)
                  : error_nomem(error);
    eve_builder_free(builder);
    free(audio.samples);
    if (ok)
        advise_on_style(o, p->sample, o->sample_path);
    p->how.style = p->sample;
    return ok;
}

/* Each style is loaded once, however many cues name it. NULL on failure. */
static const eve_style *
get_style(const options *o, plan *p, eve_db *db, const char *name, eve_error *error)
{
    for (size_t i = 0; i < p->how.n_cue_styles; i++)
        if (strcmp(p->styles[i].name, name) == 0)
            return p->styles[i].style;
    eve_style *style;
    if (eve_db_load_style(db, name, &style, error))
        return NULL;
    advise_on_style(o, style, name);
    p->styles[p->how.n_cue_styles++] = (eve_named_style){name, style};
    return style;
}

typedef struct {
    const char *words[MAX_WORDS_NAMED];
    text_list list;
    bool has_more;
} strange_words;

static void
note_word(strange_words *strange, const char *word)
{
    for (size_t i = 0; i < strange->list.count; i++)
        if (strcmp(strange->words[i], word) == 0)
            return;
    strange->has_more = strange->list.count == MAX_WORDS_NAMED;
    if (!strange->has_more) {
        strange->words[strange->list.count] = word;
        text_list_add(&strange->list, word);
    }
}

static void
warn_of_words(const strange_words *strange, const char *path, const char *usual,
              const eve_listing *listing)
{
    text_list known = {0};
    for (size_t i = 0; eve_listing_style_at(listing, i); i++)
        text_list_add(&known, eve_listing_style_at(listing, i));
    cli_warn("%s: labels that name no style get %s: %s%s. The styles are: %s", path,
             usual ? usual : "none", strange->list.text, strange->has_more ? " and more" : "",
             known.text);
}

/* The first that a cue gives as a style's name; NULL if none does. */
static const char *
first_word(const plan *p)
{
    const eve_cue_info *cue;
    for (size_t i = 0; p->amount_curve && (cue = eve_curve_cue_at(p->amount_curve, i)); i++)
        if (cue->style)
            return cue->style;
    return NULL;
}

/* A label may be any word, such as "chorus", but a name given with --at is meant as a style. Notes
 * whether any cue leaves the choice to the usual style. */
static bool
load_cue_styles(const options *o, plan *p, eve_db *db, const char *usual, bool *needs_usual,
                eve_error *error)
{
    strange_words strange = {0};
    const eve_cue_info *cue;
    for (size_t i = 0; p->amount_curve && (cue = eve_curve_cue_at(p->amount_curve, i)); i++) {
        const char *name = cue->style ? styles_match(p->listing, cue->style) : NULL;
        if (cue->style && !name && o->curve_path)
            note_word(&strange, cue->style);
        else if (cue->style && !get_style(o, p, db, name ? name : cue->style, error))
            return false;
        *needs_usual |= !name;
    }
    if (strange.list.count > 0)
        warn_of_words(&strange, o->curve_path, o->sample_path ? o->sample_path : usual, p->listing);
    return true;
}

static bool
load_from(const options *o, plan *p, eve_db *db, const char *usual, eve_error *error)
{
    bool has_words = first_word(p) != NULL;
    /* Only labels depend on the listing, so damage to another style stops nothing else. */
    if ((has_words || o->style) && eve_db_list(db, &p->listing, error) && has_words)
        return false;
    const char *named = o->style ? styles_match(p->listing, o->style) : NULL;
    usual = named ? named : usual;
    /* A database need not hold the default style if the curve never asks for it. */
    bool needs_usual = !has_words || o->style || eve_curve_cue_at(p->amount_curve, 0)->time_s > 0;
    if (!load_cue_styles(o, p, db, usual, &needs_usual, error))
        return false;
    return !usual || !needs_usual || (p->how.style = get_style(o, p, db, usual, error)) != NULL;
}

static bool
load_styles(const options *o, plan *p, eve_error *error)
{
    if (o->sample_path && !load_sample(o, p, error))
        return false;
    const char *usual = o->sample_path ? NULL : o->style ? o->style : o->model->default_style;
    if (!usual && !first_word(p))
        return true;
    size_t n_cues = 0;
    while (p->amount_curve && eve_curve_cue_at(p->amount_curve, n_cues))
        n_cues++;
    if (!(p->how.cue_styles = p->styles = calloc(n_cues + 1, sizeof *p->styles)))
        return error_nomem(error);
    p->how.n_cue_styles = 0;
    eve_db *db;
    bool ok = eve_db_open(o->db_path, 0, &db, error) == EVE_OK && load_from(o, p, db, usual, error);
    eve_db_close(db);
    return ok;
}

bool
plan_make(const options *o, plan *out, eve_error *error)
{
    *out = (plan){.how = o->how};
    if (!load_curves(o, out, error))
        return false;
    advise_on_params(o);
    if (!o->model->takes_style)
        advise_on_unused_style(o, first_word(out));
    return !o->model->takes_style || o->audition_dir || load_styles(o, out, error);
}

void
plan_release(plan *p)
{
    for (size_t i = 0; i < p->how.n_cue_styles; i++)
        eve_style_free((eve_style *)p->styles[i].style);
    free(p->styles);
    eve_style_free(p->sample);
    eve_listing_free(p->listing);
    eve_curve_free(p->amount_curve);
    eve_curve_free(p->f0_curve);
}
