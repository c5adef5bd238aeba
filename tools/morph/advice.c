#include "config.h"

#include "morph/advice.h"

#include "cli/cli.h"
#include "cli/styles.h"

#include <string.h>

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
    if (is_model(o->model, "angus") && o->style)
        for (size_t i = 0; i < sizeof set_by_style / sizeof *set_by_style; i++)
            if (find_setting(o, set_by_style[i]))
                cli_warn("%s has no effect, as the style sets it; use mix, or leave out --style",
                         set_by_style[i]);
    const param_setting *scale = find_setting(o, "scale");
    if (is_model(o->model, "instrument") && find_setting(o, "key") && (!scale || scale->value == 0))
        cli_warn("key has no effect without a scale; add one, as in --set scale=major");
}

void
advise_on_style(const eve_model_info *model, const eve_listing *listing, const char *style)
{
    style_contents contents = styles_contents(listing, style);
    bool plays_notes = is_model(model, "instrument");
    if (plays_notes && contents.n_voices > 0 && contents.n_notes == 0)
        cli_warn("the style '%s' is a voice, with no attack or release to play; leave out --model "
                 "to growl with it, or store notes with eve-db-add --instrument",
                 style);
    if (!plays_notes && contents.n_notes > 0 && contents.n_voices == 0)
        cli_warn("the style '%s' is an instrument, and the model %s takes only its roughness; "
                 "--model instrument plays it",
                 style, model->name);
}

void
advise_on_unused_labels(const options *o, const eve_curve *curve)
{
    const eve_cue_info *cue;
    for (size_t i = 0; (cue = eve_curve_cue_at(curve, i)); i++) {
        if (cue->style) {
            cli_warn("%s: the model %s takes no style, so words such as '%s' are passed over",
                     o->curve_path, o->model->name, cue->style);
            return;
        }
    }
}
