/* The controls and the Sound menu. Projects record their symbols, numbers and ranges. */
#ifndef EVE_TOOLS_PLUGIN_DPF_CONTROLS_H
#define EVE_TOOLS_PLUGIN_DPF_CONTROLS_H

#include "eve.h"

enum {
    CONTROL_SOUND,
    CONTROL_AMOUNT,
    CONTROL_DEPTH,
    CONTROL_EFFORT,
    CONTROL_FORMANT,
    CONTROL_FOLLOW,
    CONTROL_TAKE,
    CONTROL_BYPASS,
    N_CONTROLS,
    /* The three that adjust a sound's own settings. */
    FIRST_KNOB = CONTROL_DEPTH,
    N_KNOBS = 3
};

/* The installed styles, the user's own, and the parametric models. */
enum {
    SOUND_DEFAULT = 0,
    SOUND_OWN = 9,
    SOUND_FIRST_MODEL,
    N_SOUNDS = 18
};

typedef struct {
    const char *label;
    eve_param_info info;
} control;

extern const control CONTROLS[N_CONTROLS];
extern const char *const SOUND_NAMES[N_SOUNDS + 1];

/* How a knob adjusts a setting. */
typedef enum {
    ADJUST_ADD,
    ADJUST_MULTIPLY,
    ADJUST_DECIBELS, /* the knob is a factor, and the setting a level */
    ADJUST_SEMITONES /* the setting is a ratio of frequencies */
} adjustment;

typedef struct {
    const eve_param_info *param; /* NULL if the knob does not apply */
    adjustment how;
    double setting; /* the sound's own */
} knob;

const char *sound_model(size_t sound);

/* What a knob does to a sound, with the model's initial value as its setting. It searches, so keep
 * the result. */
knob sound_knob(size_t sound, size_t control);

/* From the control's value to the parameter's and back, each within its range. */
double knob_to_param(const knob *k, double value);
double knob_from_param(const knob *k, size_t control, double param);

#endif
