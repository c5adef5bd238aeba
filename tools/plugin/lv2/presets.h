/* The presets that the bundle offers. */
#ifndef EVE_TOOLS_PLUGIN_LV2_PRESETS_H
#define EVE_TOOLS_PLUGIN_LV2_PRESETS_H

#include "plugin/lv2/ports.h"

enum {
    PRESET_MOST_SETTINGS = 5
};

/* A control by its symbol, and its value: the word for it in a menu, else the number. */
typedef struct {
    const char *symbol, *word;
    double number;
} preset_setting;

/* Controls that it does not name go back to their defaults. */
typedef struct {
    const char *id, *label;
    preset_setting settings[PRESET_MOST_SETTINGS];
} preset;

/* NULL past the last. */
const preset *preset_at(size_t index);

/* Every control's value. False if the preset holds an unknown name or an illegal value. */
bool preset_values(const preset *p, double values[N_CONTROLS]);

#endif
