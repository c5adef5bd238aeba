/* What the library knows or finds, as JSON for the page. */
#include <stdlib.h>

#include "audiofile/audio.h"
#include "base/system.h"
#include "cli/character.h"
#include "cli/text.h"
#include "web/web.h"

bool
web_report_begin(json_writer *json)
{
    FILE *out = eve_fopen(WEB_REPORT, "w");
    if (!out)
        return error_nomem(&web.error);
    *json = json_start(out);
    json_open_object(json, NULL);
    return true;
}

bool
web_report_end(json_writer *json)
{
    json_close_object(json);
    return fclose(json->out) == 0 || error_nomem(&web.error);
}

static void
report_param(json_writer *json, const eve_param_info *param)
{
    json_open_object(json, NULL);
    json_string(json, "name", param->name);
    json_string(json, "unit", param->unit);
    json_string(json, "summary", param->summary);
    json_number(json, "min", param->min);
    json_number(json, "max", param->max);
    json_number(json, "initial", param->initial);
    json_bool(json, "whole", param->whole);
    json_open_array(json, "choices");
    for (const char *const *choice = param->choices; choice && *choice; choice++)
        json_string(json, NULL, *choice);
    json_close_array(json);
    json_close_object(json);
}

bool
web_report_models(void)
{
    json_writer json;
    if (!web_report_begin(&json))
        return false;
    json_open_array(&json, "models");
    const eve_model_info *model;
    for (size_t m = 0; (model = eve_model_at(m)); m++) {
        json_open_object(&json, NULL);
        json_string(&json, "name", model->name);
        json_string(&json, "summary", model->summary);
        json_bool(&json, "takesStyle", model->takes_style);
        json_string(&json, "defaultStyle", model->default_style ? model->default_style : "");
        json_open_array(&json, "params");
        for (size_t p = 0; eve_model_param_at(model, p); p++)
            report_param(&json, eve_model_param_at(model, p));
        json_close_array(&json);
        json_close_object(&json);
    }
    json_close_array(&json);
    return web_report_end(&json);
}

static void
report_curve(json_writer *json, const eve_curve *curve)
{
    const double *times_s, *amounts;
    json_open_array(json, "points");
    for (size_t i = 0, n = eve_curve_points(curve, &times_s, &amounts); i < n; i++) {
        json_open_object(json, NULL);
        json_number(json, "time", times_s[i]);
        json_number(json, "amount", amounts[i]);
        json_close_object(json);
    }
    json_close_array(json);
    json_open_array(json, "cues");
    const eve_cue_info *cue;
    for (size_t i = 0; (cue = eve_curve_cue_at(curve, i)); i++) {
        json_open_object(json, NULL);
        json_number(json, "time", cue->time_s);
        json_string(json, "style", cue->style ? cue->style : "");
        json_close_object(json);
    }
    json_close_array(json);
}

bool
web_report_curve(const char *path, const char *track)
{
    eve_curve *curve;
    if (eve_curve_read(EVE_CURVE_AMOUNT, path, *track ? track : NULL, 0, &curve, &web.error))
        return false;
    json_writer json;
    bool ok = web_report_begin(&json);
    if (ok)
        report_curve(&json, curve);
    eve_curve_free(curve);
    return ok && web_report_end(&json);
}

static bool
tell_progress(void *context, double share)
{
    (void)context;
    web_progress(share);
    return true;
}

static bool
save_style(const eve_exemplar *exemplar)
{
    eve_style *style = NULL;
    size_t n_bytes = eve_style_new(&exemplar, 1, &style) ? 0 : eve_style_to_bytes(style, NULL, 0);
    void *bytes = n_bytes ? malloc(n_bytes) : NULL;
    FILE *out = bytes ? eve_fopen(WEB_STYLE, "w") : NULL;
    bool ok = out && fwrite(bytes, 1, eve_style_to_bytes(style, bytes, n_bytes), out) == n_bytes;
    ok = out && fclose(out) == 0 && ok;
    free(bytes);
    eve_style_free(style);
    return ok || error_nomem(&web.error);
}

static bool
report_growl(const eve_built_info *built)
{
    json_writer json;
    if (!web_report_begin(&json))
        return false;
    json_number(&json, "start", built->start_s);
    json_number(&json, "end", built->end_s);
    json_bool(&json, "hardlyRough", built->hardly_rough);
    character_write_json(&json, eve_exemplar_describe(built->exemplar)->character);
    return web_report_end(&json);
}

bool
web_learn(const char *path)
{
    recording audio;
    if (!recording_load_mono(path, &audio, &web.error))
        return false;
    eve_builder *builder;
    eve_error unused_loop, cause = {"out of memory"};
    bool ok = eve_builder_new(&builder) == EVE_OK;
    if (ok)
        eve_builder_set_progress(builder, tell_progress, NULL);
    ok = (ok && recording_build(builder, &audio, &unused_loop, &cause) == EVE_OK) ||
         error_fail(&web.error, "%s: %s", path, cause.message);
    ok = ok && save_style(eve_builder_result_at(builder, 0)->exemplar) &&
         report_growl(eve_builder_result_at(builder, 0));
    eve_builder_free(builder);
    free(audio.samples);
    return ok;
}
