#include "plugin/dpf/controls.h"

#include <math.h>
#include <string.h>

#include "base/memory.h"
#include "cli/params.h"
#include "plugin/core/rack.h"

const char *const SOUND_NAMES[] = {
    "growl",      "distortion", "yell",      "scream",   "rattle",       "grunt",
    "fry",        "throat",     "breathy",   "your own", "eve-growl",    "eve-distortion",
    "eve-scream", "eve-rattle", "eve-grunt", "angus",    "octave-rough", "subharmonic",
    NULL,
};

const control CONTROLS[] = {
    [CONTROL_SOUND] = {"Sound",
                       {"sound", "", "a style, or a model that needs none", 0, N_SOUNDS - 1,
                        SOUND_DEFAULT, true, SOUND_NAMES}},
    [CONTROL_AMOUNT] = {"Amount",
                        {"amount", "", "how much of the voice is growled; automate it to say where",
                         0, 1, 1, false, NULL}},
    [CONTROL_DEPTH] = {"Depth", {"depth", "", "how rough the growl is", 0, 4, 1, false, NULL}},
    [CONTROL_EFFORT] = {"Effort",
                        {"effort", "", "how hard the voice seems pushed", -2, 2, 0, false, NULL}},
    [CONTROL_FORMANT] = {"Formant",
                         {"formant", "st", "a longer or a shorter throat", -12, 12, 0, false,
                          NULL}},
    [CONTROL_FOLLOW] = {"Follow",
                        {"follow", "", "lets loud or high notes break up more than the others", 0,
                         EVE_FOLLOW_PITCH, EVE_FOLLOW_NOTHING, true, FOLLOW_WORDS}},
    [CONTROL_TAKE] = {"Take",
                      {"take", "",
                       "another rendering of the same settings, from the next phrase on", 1,
                       MOST_TAKES, EVE_DEFAULT_SEED, true, NULL}},
    [CONTROL_BYPASS] = {"Bypass",
                        {"bypass", "", "fades to the untouched voice", 0, 1, 0, true, NULL}},
};

static const struct {
    const char *model_prefix;
    size_t control;
    const char *param;
    adjustment how;
} KNOBS[] = {
    {"morph", CONTROL_DEPTH, "depth", ADJUST_MULTIPLY},
    {"morph", CONTROL_EFFORT, "effort", ADJUST_ADD},
    {"morph", CONTROL_FORMANT, "formant", ADJUST_ADD},
    {"eve-", CONTROL_DEPTH, "filters", ADJUST_MULTIPLY},
    {"eve-", CONTROL_FORMANT, "timbre", ADJUST_SEMITONES},
    {"angus", CONTROL_DEPTH, "mix", ADJUST_MULTIPLY},
    {"octave-rough", CONTROL_DEPTH, "contrast", ADJUST_MULTIPLY},
    {"subharmonic", CONTROL_DEPTH, "level", ADJUST_DECIBELS},
};

const char *
sound_model(size_t sound)
{
    return sound < SOUND_FIRST_MODEL ? "morph" : SOUND_NAMES[sound];
}

knob
sound_knob(size_t sound, size_t control)
{
    const char *model = sound_model(sound);
    for (size_t i = 0; i < EVE_COUNT(KNOBS); i++) {
        const char *prefix = KNOBS[i].model_prefix;
        if (KNOBS[i].control != control || strncmp(model, prefix, strlen(prefix)) != 0)
            continue;
        const eve_param_info *param = param_find(model, KNOBS[i].param);
        return (knob){param, KNOBS[i].how, param ? param->initial : 0};
    }
    return (knob){0};
}

double
knob_to_param(const knob *k, double value)
{
    const double adjusted[] = {[ADJUST_ADD] = k->setting + value,
                               [ADJUST_MULTIPLY] = k->setting * value,
                               [ADJUST_DECIBELS] = k->setting + 20 * log10(fmax(value, 1e-6)),
                               [ADJUST_SEMITONES] = k->setting * exp2(value / 12)};
    return param_legal(k->param, adjusted[k->how]);
}

double
knob_from_param(const knob *k, size_t control, double param)
{
    const double values[] = {[ADJUST_ADD] = param - k->setting,
                             [ADJUST_MULTIPLY] = param / k->setting,
                             [ADJUST_DECIBELS] = pow(10, (param - k->setting) / 20),
                             [ADJUST_SEMITONES] = 12 * log2(param / k->setting)};
    return param_legal(&CONTROLS[control].info, values[k->how]);
}
