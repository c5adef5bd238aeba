#include "plugin/lv2/ports.h"

#include <string.h>

#include "cli/params.h"

const char *const MODEL_NAMES[] = {
    "morph", "eve-distortion", "eve-rattle",  "eve-growl",  "eve-grunt", "eve-scream",
    "angus", "octave-rough",   "subharmonic", "instrument", NULL,
};

const char *const STYLE_NAMES[] = {
    "model's default", "your own", "growl",   "distortion", "rattle", "grunt", "scream", "fry",
    "throat",          "breathy",  "trumpet", "bass",       "yell",   NULL,
};

const control_port CONTROLS[] = {
    {"enabled", "Enabled", NULL, NULL},
    {"model", "Model", NULL, NULL},
    {"style", "Style", NULL, NULL},
    {"amount", "Amount", NULL, NULL},
    {"quality", "Quality", NULL, NULL},
    {"follow", "Amount follows", NULL, NULL},

    {"morph_depth", "Morph depth", "morph", "depth"},
    {"morph_jitter", "Morph jitter", "morph", "jitter"},
    {"morph_shimmer", "Morph shimmer", "morph", "shimmer"},
    {"morph_clean_below", "Morph clean below", "morph", "clean_below"},
    {"morph_clean_above", "Morph clean above", "morph", "clean_above"},
    {"morph_tilt", "Morph tilt", "morph", "tilt"},

    {"eve_distortion_filters", "EVE distortion filters", "eve-distortion", "filters"},
    {"eve_distortion_noise", "EVE distortion noise", "eve-distortion", "noise"},
    {"eve_distortion_timbre", "EVE distortion timbre", "eve-distortion", "timbre"},

    {"eve_rattle_filters", "EVE rattle filters", "eve-rattle", "filters"},
    {"eve_rattle_noise", "EVE rattle noise", "eve-rattle", "noise"},
    {"eve_rattle_timbre", "EVE rattle timbre", "eve-rattle", "timbre"},

    {"eve_growl_filters", "EVE growl filters", "eve-growl", "filters"},
    {"eve_growl_noise", "EVE growl noise", "eve-growl", "noise"},
    {"eve_growl_timbre", "EVE growl timbre", "eve-growl", "timbre"},

    {"eve_grunt_filters", "EVE grunt filters", "eve-grunt", "filters"},
    {"eve_grunt_noise", "EVE grunt noise", "eve-grunt", "noise"},
    {"eve_grunt_timbre", "EVE grunt timbre", "eve-grunt", "timbre"},

    {"eve_scream_filters", "EVE scream filters", "eve-scream", "filters"},
    {"eve_scream_noise", "EVE scream noise", "eve-scream", "noise"},
    {"eve_scream_timbre", "EVE scream timbre", "eve-scream", "timbre"},

    {"angus_modulators", "ANGUS modulators", "angus", "modulators"},
    {"angus_depth", "ANGUS depth", "angus", "depth"},
    {"angus_highpass", "ANGUS high-pass", "angus", "highpass"},
    {"angus_mix", "ANGUS mix", "angus", "mix"},
    {"angus_noise_amp", "ANGUS noise", "angus", "noise_amp"},
    {"angus_wander", "ANGUS wander", "angus", "wander"},

    {"octave_rough_octaves", "Octave-rough octaves", "octave-rough", "octaves"},
    {"octave_rough_contrast", "Octave-rough contrast", "octave-rough", "contrast"},
    {"octave_rough_jitter", "Octave-rough jitter", "octave-rough", "jitter"},
    {"octave_rough_shimmer", "Octave-rough shimmer", "octave-rough", "shimmer"},

    {"subharmonic_count", "Subharmonic count", "subharmonic", "count"},
    {"subharmonic_level", "Subharmonic level", "subharmonic", "level"},
    {"subharmonic_drift", "Subharmonic drift", "subharmonic", "drift"},
    {"subharmonic_top", "Subharmonic top", "subharmonic", "top"},

    {"instrument_timbre", "Instrument timbre", "instrument", "timbre"},
    {"instrument_octave", "Instrument octave", "instrument", "octave"},
    {"instrument_scale", "Instrument scale", "instrument", "scale"},
    {"instrument_key", "Instrument key", "instrument", "key"},
    {"instrument_mute_unvoiced", "Instrument mute unvoiced", "instrument", "mute_unvoiced"},

    {"take", "Take", NULL, NULL},
    {"morph_effort", "Morph effort", "morph", "effort"},
    {"morph_formant", "Morph formant", "morph", "formant"},
    {"morph_keep_note", "Morph keep note", "morph", "keep_note"},
};

static const char *const QUALITIES[] = {[QUALITY_STUDIO] = "studio", [QUALITY_LIVE] = "live", NULL};

static const eve_param_info STREAM_CONTROLS[] = {
    [CONTROL_ENABLED] = {"enabled", "", "off fades to the untouched voice, at the same latency", 0,
                         1, 1, true, NULL},
    [CONTROL_MODEL] = {"model", "", "how the voice is made rough", 0, N_MODELS - 1, 0, true,
                       MODEL_NAMES},
    [CONTROL_STYLE] = {"style", "", "the samples that morph, angus and instrument work from", 0,
                       N_STYLES - 1, STYLE_DEFAULT, true, STYLE_NAMES},
    [CONTROL_AMOUNT] = {"amount", "", "the degree of the effect", 0, 1, 1, false, NULL},
    [CONTROL_QUALITY] = {"quality", "", "studio looks ahead; live has at most 10 ms of latency", 0,
                         N_QUALITIES - 1, QUALITY_STUDIO, true, QUALITIES},
    [CONTROL_FOLLOW] = {"follow", "", "lets loud or high notes break up more than the others", 0,
                        EVE_FOLLOW_PITCH, EVE_FOLLOW_NOTHING, true, FOLLOW_WORDS},
};

static const eve_param_info TAKE = {"take", "",         "another rendering of the same settings",
                                    1,      MOST_TAKES, EVE_DEFAULT_SEED,
                                    true,   NULL};

size_t
model_number(const char *name)
{
    size_t m = 0;
    while (m < N_MODELS && !(name && strcmp(MODEL_NAMES[m], name) == 0))
        m++;
    return m;
}

const eve_param_info *
control_info(size_t control)
{
    if (CONTROLS[control].model)
        return param_find(CONTROLS[control].model, CONTROLS[control].param);
    return control == CONTROL_TAKE ? &TAKE : &STREAM_CONTROLS[control];
}
