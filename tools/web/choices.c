/* The styles that the page has fetched or learnt, and the user's choices. */
#include <stdlib.h>
#include <string.h>

#include "cli/text.h"
#include "web/web.h"

enum {
    MOST_STYLES = 64
};

const char cli_name[] = "eve";
web_state web;

/* Streams borrow these, so a style stays for as long as the page. */
static eve_named_style styles[MOST_STYLES];
static size_t n_styles;
static param_setting params[EVE_MAX_SETTINGS];
static eve_curve *curve;

const char *
web_error(void)
{
    return web.error.message;
}

bool
web_add_style(const char *name, const void *bytes, size_t n_bytes)
{
    if (n_styles == MOST_STYLES)
        return error_fail(&web.error, "the page holds at most %d styles", MOST_STYLES);
    eve_style *style;
    if (eve_style_from_bytes(bytes, n_bytes, &style, &web.error) != EVE_OK)
        return false;
    char *copy = strdup(name);
    if (!copy) {
        eve_style_free(style);
        return error_nomem(&web.error);
    }
    styles[n_styles++] = (eve_named_style){copy, style};
    return true;
}

static const eve_style *
find_style(const char *name)
{
    for (size_t i = 0; i < n_styles; i++)
        if (strcmp(styles[i].name, name) == 0)
            return styles[i].style;
    return NULL;
}

bool
web_choose(const char *model, const char *style, double amount, double seed, const char *edit)
{
    const eve_model_info *info = eve_model_find(model);
    if (!info || (*style && !find_style(style)))
        return error_fail(&web.error, "there is no '%s'", info ? style : model);
    eve_curve *next = NULL;
    if (*edit &&
        eve_curve_from_bytes(EVE_CURVE_AMOUNT, edit, strlen(edit), NULL, 0, &next, &web.error))
        return false;
    eve_curve_free(curve);
    web.how = (effect){.model = info->name,
                       .seed = (uint64_t)seed,
                       .amount = amount,
                       .amount_curve = curve = next,
                       .params = params,
                       .style = find_style(style),
                       .cue_styles = styles,
                       .n_cue_styles = info->takes_style ? n_styles : 0};
    web.edition++;
    return true;
}

bool
web_set_param(const char *name, double value)
{
    const eve_model_info *model = eve_model_find(web.how.model);
    const eve_param_info *param;
    for (size_t i = 0;
         web.how.n_params < EVE_MAX_SETTINGS && (param = eve_model_param_at(model, i)); i++) {
        if (strcmp(param->name, name) == 0) {
            params[web.how.n_params++] = (param_setting){param->name, value};
            return true;
        }
    }
    return error_fail(&web.error, "%s has no parameter '%s'", model->name, name);
}
