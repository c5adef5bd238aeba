/* What the window's parts share: where things are, and what state they are in. */
#ifndef EVE_TOOLS_PLUGIN_DPF_PANEL_H
#define EVE_TOOLS_PLUGIN_DPF_PANEL_H

#include "plugin/dpf/window.h"

typedef struct {
    float x, y, width, height;
} box;

/* The controls come first, by their own numbers. */
enum {
    PART_LOAD = N_CONTROLS,
    PART_GRIP,
    PART_DISPLAY,
    N_PARTS, /* also: none */
    HEADER_HEIGHT = 60,
    FOOTER_TOP = 336
};

extern const box PARTS[N_PARTS];

static inline bool
box_holds(box b, float x, float y)
{
    return x >= b.x && x < b.x + b.width && y >= b.y && y < b.y + b.height;
}

/* A knob as it is shown: with the value that the model gets, over the model's range. */
typedef struct {
    const eve_param_info *param; /* NULL if it does not apply to the sound */
    double value;
    double home; /* the sound's own */
} dial;

dial panel_dial(const effect_view *view, size_t control);

/* Where a choice of Follow is. */
box panel_choice(size_t index);

typedef struct {
    char name[EVE_MAX_NAME_BYTES + 1];
    char summary[EVE_MAX_SUMMARY_BYTES + 1];
    size_t sound;
    bool from_database; /* one of the user's, which must be loaded first */
} menu_entry;

/* Sound's menu: a column each for the installed styles, the user's and the models. */
typedef struct {
    menu_entry *entries; /* NULL when it is closed */
    size_t n_entries, n_own;
    size_t first_own;  /* of those that are in view */
    eve_error trouble; /* with the user's database; "" if none */
} sound_menu;

void menu_open(sound_menu *menu, const effect *e, const effect_view *view);
void menu_close(sound_menu *menu);
void menu_scroll(sound_menu *menu, float steps);

/* NULL if there is none at that point. */
const menu_entry *menu_entry_at(const sound_menu *menu, float x, float y);

struct window {
    effect *effect;
    window_host host;
    effect_view view;
    sound_menu menu;

    float x, y; /* of the pointer */
    size_t hovered, held;
    double held_share; /* of the held knob's travel, unrounded */
    uint32_t pressed_ms;
    size_t pressed;    /* last, for a double click */
    float wheel_steps; /* less than one, not yet used */

    bool awaiting;          /* a load that was asked for here */
    uint64_t serial_before; /* of the user's own style, when that began */
    bool news;              /* the last load's outcome is still shown */
};

void menu_paint(const window *w, struct NVGcontext *vg);
void display_paint(const effect_view *view, box b, struct NVGcontext *vg);

#endif
