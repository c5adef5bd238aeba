#include "config.h"

#include "resampler/style.h"

#include "cli/cli.h"
#include "cli/styles.h"
#include "cli/text.h"

/* NULL for the default. */
static const char *
asked_name(const settings *s, const own_flags *flags)
{
    if (flags->style_name[0])
        return flags->style_name;
    const char *name = flags->style ? settings_style(s, flags->style) : NULL;
    if (flags->style && !name)
        cli_warn("the flag Es%d stands for no style, so the default is used; name styles up to "
                 "style.%d in %s",
                 flags->style, SETTINGS_MAX_STYLE, s->path);
    return name;
}

/* The listing is needed only for a name in another case. */
static eve_status
load(eve_db *db, const char *name, eve_style **out, eve_error *error)
{
    eve_status status = eve_db_load_style(db, name, out, error);
    eve_listing *listing;
    if (status != EVE_ERR_NOT_FOUND || eve_db_list(db, &listing, NULL))
        return status;
    const char *match = styles_match(listing, name);
    if (match)
        status = eve_db_load_style(db, match, out, error);
    eve_listing_free(listing);
    return status;
}

static eve_status
load_either(eve_db *db, const char *name, const char *fallback, eve_style **out, eve_error *error)
{
    eve_status status = name ? load(db, name, out, error) : EVE_ERR_NOT_FOUND;
    if (status != EVE_ERR_NOT_FOUND)
        return status;
    if (name)
        cli_warn("the default style is used: %s", error->message);
    return fallback ? load(db, fallback, out, error) : EVE_OK;
}

bool
style_load(const settings *s, own_flags *flags, eve_style **out, eve_error *error)
{
    *out = NULL;
    bool is_asked = flags->style || flags->style_name[0];
    if (is_asked && !flags->has_amount)
        cli_warn("the flag Es does nothing without Eg; give the note an amount, as in Eg80");
    if (flags->amount == 0)
        return true;
    const eve_model_info *model = eve_model_find(s->model);
    if (!model)
        return error_fail(error, "%s: no model '%s'; eve-morph --list-models shows them", s->path,
                          s->model);
    if (!model->takes_style) {
        if (is_asked || s->styles[0])
            cli_warn("the model %s ignores styles; to use one, remove the model from %s",
                     model->name, s->path);
        return true;
    }
    const char *name = asked_name(s, flags);
    const char *fallback = s->styles[0] ? s->styles[0] : model->default_style;
    if (!name && !fallback)
        return true;
    eve_db *db;
    if (eve_db_open(s->db, 0, &db, error))
        return false;
    eve_status status = load_either(db, name, fallback, out, error);
    eve_db_close(db);
    if (status != EVE_ERR_NOT_FOUND)
        return !status;
    cli_warn("the note stays clean: %s", error->message);
    flags->amount = 0;
    return true;
}
