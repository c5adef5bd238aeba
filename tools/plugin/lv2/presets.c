#include "plugin/lv2/presets.h"

#include <string.h>

static const preset PRESETS[] = {
    {"growl", "Growl", {{"style", "growl", 0}}},
    {"edge", "Edge on loud notes", {{"follow", "level", 0}, {"morph_clean_below", NULL, 600}}},
    {"rock", "Rock distortion", {{"style", "distortion", 0}, {"morph_clean_below", NULL, 300}}},
    {"scream", "Scream on high notes", {{"style", "scream", 0}, {"follow", "pitch", 0}}},
    {"throat", "Throat singing", {{"style", "throat", 0}}},
    {"grunt", "Death grunt", {{"model", "eve-grunt", 0}}},
    {"wander",
     "Wandering rasp",
     {{"model", "angus", 0}, {"angus_modulators", NULL, 2}, {"angus_wander", NULL, 4}}},
    {"trumpet", "Scat trumpet", {{"model", "instrument", 0}}},
    {"bass", "Scat bass", {{"model", "instrument", 0}, {"style", "bass", 0}}},
};

const preset *
preset_at(size_t index)
{
    return index < sizeof PRESETS / sizeof *PRESETS ? &PRESETS[index] : NULL;
}

static bool
apply(const preset_setting *setting, double values[N_CONTROLS])
{
    size_t control = 0;
    while (strcmp(CONTROLS[control].symbol, setting->symbol) != 0)
        if (++control == N_CONTROLS)
            return false;
    const eve_param_info *info = control_info(control);
    values[control] = setting->number;
    if (!setting->word)
        return setting->number >= info->min && setting->number <= info->max;
    for (size_t i = 0; info->choices && info->choices[i]; i++) {
        values[control] = info->min + (double)i;
        if (strcmp(info->choices[i], setting->word) == 0)
            return true;
    }
    return false;
}

bool
preset_values(const preset *p, double values[N_CONTROLS])
{
    for (size_t i = 0; i < N_CONTROLS; i++)
        values[i] = control_info(i)->initial;
    for (size_t i = 0; i < PRESET_MOST_SETTINGS && p->settings[i].symbol; i++)
        if (!apply(&p->settings[i], values))
            return false;
    return true;
}
