#include "plugin/lv2/console.h"

#include <assert.h>
#include <math.h>

#include "cli/params.h"

enum {
    MODEL_MORPH = 0,
    MODEL_STAND_IN = 3 /* eve-growl, which needs no style */
};

const char *const DETOUR_WORDS[] = {
    [DETOUR_NONE] = "",
    [DETOUR_STYLE_IGNORED] = "this model ignores Style; choose morph to hear it",
    [DETOUR_DEFAULT_STYLE] = "the model's default plays instead",
    [DETOUR_NO_STYLE] = "the model eve-growl plays instead",
};

stream_rack *
console_open(control_console *console, double rate_hz, size_t n_channels, eve_error *error)
{
    for (size_t i = 0; i < N_CONTROLS; i++) {
        console->infos[i] = control_info(i);
        console->models[i] = model_number(CONTROLS[i].model);
    }
    rack_slot slots[N_QUALITIES * N_MODELS];
    for (size_t m = 0; m < N_MODELS; m++) {
        /* A model that cannot run live must not hold up those that can. */
        bool live = eve_model_find(MODEL_NAMES[m])->runs_live;
        slots[QUALITY_STUDIO * N_MODELS + m] = (rack_slot){MODEL_NAMES[m], false, QUALITY_STUDIO};
        slots[QUALITY_LIVE * N_MODELS + m] =
            (rack_slot){MODEL_NAMES[m], live, live ? QUALITY_LIVE : N_QUALITIES + m};
    }
    return rack_new(slots, sizeof slots / sizeof *slots, rate_hz, n_channels, error);
}

double
console_value(const control_console *console, size_t control)
{
    const float *port = console->ports[control];
    double value = port ? *port : NAN;
    if (control == CONTROL_ENABLED && !isnan(value))
        return value > 0;
    return param_legal(console->infos[control], value);
}

/* A port that is left at its default lets the style's setting play, as leaving out --set does. */
static void
read_params(const control_console *console, size_t model, rack_settings *out)
{
    out->n_params = 0;
    for (size_t i = 0; i < N_CONTROLS; i++) {
        if (console->models[i] != model)
            continue;
        const eve_param_info *param = console->infos[i];
        double value = console_value(console, i);
        if (model == MODEL_MORPH && (float)value == (float)param->initial)
            value = param_of_style(param, out->style);
        assert(out->n_params < RACK_MOST_PARAMS);
        out->params[out->n_params++] = (eve_setting_info){param->name, value};
    }
}

detour
console_read(const control_console *console, const style_shelf *shelf, const eve_style *own,
             rack_settings *out)
{
    size_t model = (size_t)console_value(console, CONTROL_MODEL);
    size_t style = (size_t)console_value(console, CONTROL_STYLE);
    const eve_model_info *info = eve_model_find(MODEL_NAMES[model]);
    detour taken = DETOUR_NONE;
    out->style = style == STYLE_OWN ? own : shelf->styles[style];
    if (style != STYLE_DEFAULT && !(info->takes_style && out->style))
        taken = info->takes_style ? DETOUR_DEFAULT_STYLE : DETOUR_STYLE_IGNORED;
    if (!out->style || !info->takes_style)
        out->style = shelf->defaults[model];
    if (!out->style && info->default_style) {
        taken = DETOUR_NO_STYLE;
        model = MODEL_STAND_IN;
    }
    out->slot = (size_t)console_value(console, CONTROL_QUALITY) * N_MODELS + model;
    out->amount = console_value(console, CONTROL_ENABLED) * console_value(console, CONTROL_AMOUNT);
    out->follow = (eve_follow)console_value(console, CONTROL_FOLLOW);
    out->seed = (uint64_t)console_value(console, CONTROL_TAKE);
    read_params(console, model, out);
    return taken;
}
