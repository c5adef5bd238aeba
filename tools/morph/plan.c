#include "config.h"

#include "morph/plan.h"

#include "cli/cli.h"
#include "cli/styles.h"
#include "cli/text.h"
#include "morph/advice.h"

#include <stdlib.h>
#include <string.h>

#define MAX_WORDS_NAMED 5

static bool
load_curves(const options *o, plan *p, eve_error *error)
{
    if (o->curve_path && eve_curve_read(EVE_CURVE_AMOUNT, o->curve_path, o->track, o->offset_s,
                                        &p->amount_curve, error))
        return false;
    if (o->n_regions && eve_curve_from_regions(o->regions, o->n_regions, &p->amount_curve, error))
        return false;
    if (o->f0_path && eve_curve_read(EVE_CURVE_F0, o->f0_path, NULL, 0, &p->f0_curve, error))
        return false;
    p->how.amount_curve = p->amount_curve;
    p->how.f0_curve = p->f0_curve;
    return true;
}

/* Each style is loaded once, however many cues name it. No name gives no style. */
static bool
get_style(plan *p, eve_db *db, const char *name, const eve_style **out, eve_error *error)
{
    *out = NULL;
    if (!name)
        return true;
    size_t at = 0;
    while (at < p->n_styles && strcmp(p->styles[at].name, name) != 0)
        at++;
    named_style *entry = &p->styles[at];
    if (at == p->n_styles) {
        if (eve_db_load_style(db, name, &entry->style, error))
            return false;
        entry->name = name;
        p->n_styles++;
    }
    *out = entry->style;
    return true;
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

/* A label may be any word, such as "chorus", but a name given with --at is meant as a style. */
static bool
follow_cues(const options *o, plan *p, eve_db *db, const char *usual, eve_error *error)
{
    strange_words strange = {0};
    for (size_t i = 0; i < p->how.n_changes; i++) {
        const eve_cue_info *cue = eve_curve_cue_at(p->amount_curve, i);
        const char *name = cue->style ? styles_match(p->listing, cue->style) : usual;
        if (cue->style && !name) {
            note_word(&strange, cue->style);
            name = o->curve_path ? usual : cue->style;
        }
        p->changes[i].time_s = cue->time_s;
        if (!get_style(p, db, name, &p->changes[i].style, error))
            return false;
    }
    if (strange.list.count > 0)
        warn_of_words(&strange, o->curve_path, usual, p->listing);
    return true;
}

static bool
load_styles(const options *o, plan *p, eve_error *error)
{
    const char *usual = o->style ? o->style : o->model->default_style;
    size_t n_cues = 0;
    while (p->amount_curve && eve_curve_cue_at(p->amount_curve, n_cues))
        n_cues++;
    if (!o->model->takes_style && n_cues > 0)
        advise_on_unused_labels(o, p->amount_curve);
    if (!o->model->takes_style || (!usual && n_cues == 0))
        return true;
    p->styles = calloc(n_cues + 1, sizeof *p->styles);
    p->how.changes = p->changes = calloc(n_cues + 1, sizeof *p->changes);
    p->n_styles = 0;
    p->how.n_changes = n_cues;
    if (!p->styles || !p->changes)
        return error_nomem(error);
    /* A database need not hold the default style if the curve never asks for it. */
    bool starts_usual = n_cues == 0 || eve_curve_cue_at(p->amount_curve, 0)->time_s > 0;
    eve_db *db;
    if (eve_db_open(o->db_path, 0, &db, error))
        return false;
    eve_listing *listing = NULL;
    bool is_listed = (n_cues > 0 || o->style) && eve_db_list(db, &listing, error) == EVE_OK;
    p->listing = listing;
    /* Only labels depend on the listing, so damage to another style stops nothing else. */
    bool ok = is_listed || n_cues == 0;
    const char *named = o->style ? styles_match(p->listing, o->style) : NULL;
    usual = named ? named : usual;
    const eve_style *first = NULL;
    ok = ok && get_style(p, db, starts_usual || o->style ? usual : NULL, &first, error) &&
         follow_cues(o, p, db, usual, error);
    p->how.style = starts_usual ? first : NULL;
    for (size_t i = 0; ok && i < p->n_styles; i++)
        advise_on_style(o->model, p->listing, p->styles[i].name);
    eve_db_close(db);
    return ok;
}

bool
plan_make(const options *o, plan *out, eve_error *error)
{
    *out = (plan){.how = o->how};
    return load_curves(o, out, error) && load_styles(o, out, error);
}

void
plan_release(plan *p)
{
    for (size_t i = 0; i < p->n_styles; i++)
        eve_style_free(p->styles[i].style);
    free(p->styles);
    free(p->changes);
    eve_listing_free(p->listing);
    eve_curve_free(p->amount_curve);
    eve_curve_free(p->f0_curve);
}
