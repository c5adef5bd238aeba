#include "plugin/dpf/panel.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "cli/params.h"

enum {
    DOUBLE_CLICK_MS = 350,
    N_FOLLOWS = EVE_FOLLOW_PITCH + 1
};

static const double TRAVEL = 200; /* the drag that takes a knob from end to end */
static const double FINE = 0.15;
static const double WHEEL_SHARE = 0.025;

const box PARTS[] = {
    [CONTROL_SOUND] = {104, 13, 292, 34},
    [PART_LOAD] = {406, 13, 132, 34},
    [CONTROL_BYPASS] = {548, 13, 92, 34},
    [CONTROL_AMOUNT] = {18, 84, 204, 232},
    [PART_DISPLAY] = {240, 78, 400, 128},
    [CONTROL_DEPTH] = {240, 220, 76, 106},
    [CONTROL_EFFORT] = {319, 220, 76, 106},
    [CONTROL_FORMANT] = {398, 220, 76, 106},
    [CONTROL_FOLLOW] = {486, 220, 72, 106},
    [CONTROL_TAKE] = {568, 220, 76, 106},
    [PART_GRIP] = {WINDOW_WIDTH - 18, WINDOW_HEIGHT - 18, 18, 18},
};

static bool
adjusts_sound(size_t part)
{
    return part >= FIRST_KNOB && part < FIRST_KNOB + N_KNOBS;
}

dial
panel_dial(const effect_view *view, size_t control)
{
    if (!adjusts_sound(control))
        return (dial){&CONTROLS[control].info, view->controls[control], CONTROLS[control].info.min};
    const knob *k = &view->knobs[control - FIRST_KNOB];
    return (dial){k->param, k->param ? knob_to_param(k, view->controls[control]) : 0, k->setting};
}

box
panel_choice(size_t index)
{
    box b = PARTS[CONTROL_FOLLOW];
    return (box){b.x, b.y + 26 + 24 * (float)index, b.width, 24};
}

window *
window_new(effect *e, const window_host *host)
{
    window *w = calloc(1, sizeof *w);
    if (!w)
        return NULL;
    w->effect = e;
    w->host = *host;
    w->hovered = w->held = w->pressed = N_PARTS;
    effect_look(e, &w->view);
    w->news =
        w->view.own_failed && !w->view.own_name[0] && w->view.controls[CONTROL_SOUND] == SOUND_OWN;
    return w;
}

void
window_free(window *w)
{
    if (w)
        menu_close(&w->menu);
    free(w);
}

/* The effect is told as well, since a host that is not processing may hold the change back. */
static void
set_control(window *w, size_t control, double value)
{
    float legal = (float)param_legal(&CONTROLS[control].info, value);
    effect_set_control(w->effect, control, legal);
    w->host.set(w->host.context, control, legal);
    w->view.controls[control] = legal;
}

static void
change_control(window *w, size_t control, double value)
{
    w->host.edit(w->host.context, control, true);
    set_control(w, control, value);
    w->host.edit(w->host.context, control, false);
}

/* ---- Loading ---- */

static void
start_load(window *w, const char *path, const char *name)
{
    window_refresh(w);
    if (!loader_start(effect_loader(w->effect), path, name))
        return;
    w->awaiting = true;
    w->serial_before = w->view.own_serial;
}

void
window_load(window *w, const char *path)
{
    start_load(w, path, "");
}

bool
window_refresh(window *w)
{
    effect_view now;
    effect_look(w->effect, &now);
    bool changed = memcmp((const char *)&now, (const char *)&w->view, sizeof now) != 0;
    memcpy(&w->view, &now, sizeof now);
    if (w->awaiting && now.progress < 0) {
        w->awaiting = false;
        w->news = now.own_serial != w->serial_before;
        if (w->news && !now.own_failed)
            change_control(w, CONTROL_SOUND, SOUND_OWN);
    }
    return changed;
}

/* ---- Knobs ---- */

static bool
is_live_knob(const window *w, size_t part)
{
    return (adjusts_sound(part) || part == CONTROL_AMOUNT || part == CONTROL_TAKE) &&
           panel_dial(&w->view, part).param;
}

static double
share_of(const window *w, size_t control)
{
    dial d = panel_dial(&w->view, control);
    return (d.value - d.param->min) / (d.param->max - d.param->min);
}

/* Rounded to the digits that are shown. */
static double
value_at(const window *w, size_t control, double share)
{
    const eve_param_info *param = panel_dial(&w->view, control).param;
    double range = param->max - param->min, steps = range > 5 ? 10 : 100;
    double value = param_legal(param, round((param->min + share * range) * steps) / steps);
    if (adjusts_sound(control))
        return knob_from_param(&w->view.knobs[control - FIRST_KNOB], control, value);
    return value;
}

static void
drag(window *w, const pointer_event *event)
{
    double moved = (double)(w->y - event->y) / TRAVEL * (event->fine ? FINE : 1);
    w->held_share = fmin(fmax(w->held_share + moved, 0), 1);
    if (moved == 0)
        return;
    set_control(w, w->held, value_at(w, w->held, w->held_share));
    w->pressed = N_PARTS;
}

static void
turn_wheel(window *w, float steps)
{
    w->wheel_steps += steps;
    float whole = truncf(w->wheel_steps);
    size_t part = w->hovered;
    w->wheel_steps -= whole;
    if (whole == 0)
        return;
    if (w->menu.entries)
        menu_scroll(&w->menu, whole);
    else if (part == CONTROL_SOUND || part == CONTROL_FOLLOW)
        change_control(w, part, w->view.controls[part] - whole);
    else if (part == CONTROL_TAKE)
        change_control(w, part, w->view.controls[part] + whole);
    else if (is_live_knob(w, part))
        change_control(w, part, value_at(w, part, share_of(w, part) + whole * WHEEL_SHARE));
}

/* ---- Clicks ---- */

static void
press_in_menu(window *w)
{
    const menu_entry *entry = menu_entry_at(&w->menu, w->x, w->y);
    if (entry && entry->from_database)
        start_load(w, "", entry->name);
    else if (entry)
        change_control(w, CONTROL_SOUND, (double)entry->sound);
    menu_close(&w->menu);
}

static void
press_knob(window *w, size_t control, uint32_t time_ms)
{
    if (w->pressed == control && time_ms - w->pressed_ms < DOUBLE_CLICK_MS) {
        change_control(w, control, CONTROLS[control].info.initial);
        return;
    }
    w->held = control;
    w->held_share = share_of(w, control);
    w->host.edit(w->host.context, control, true);
}

static void
press(window *w, uint32_t time_ms)
{
    size_t part = w->hovered;
    w->news = false;
    if (w->menu.entries)
        press_in_menu(w);
    else if (is_live_knob(w, part))
        press_knob(w, part, time_ms);
    else if (part == CONTROL_SOUND)
        menu_open(&w->menu, w->effect, &w->view);
    else if (part == CONTROL_BYPASS)
        change_control(w, part, 1 - w->view.controls[part]);
    else if (part == PART_LOAD && w->view.progress >= 0)
        loader_cancel(effect_loader(w->effect));
    else if (part == PART_LOAD)
        w->host.browse(w->host.context);
    else if (part == PART_GRIP)
        w->held = part;
    for (size_t i = 0; part == CONTROL_FOLLOW && i < N_FOLLOWS; i++)
        if (box_holds(panel_choice(i), w->x, w->y))
            change_control(w, part, (double)i);
    w->pressed = part;
    w->pressed_ms = time_ms;
}

static void
release(window *w)
{
    if (w->held < N_CONTROLS)
        w->host.edit(w->host.context, w->held, false);
    w->held = N_PARTS;
}

static size_t
part_at(const window *w)
{
    size_t part = w->menu.entries ? N_PARTS : 0;
    while (part < N_PARTS && !box_holds(PARTS[part], w->x, w->y))
        part++;
    return part;
}

void
window_point(window *w, const pointer_event *event)
{
    const float grip = PARTS[PART_GRIP].width / 2;
    if (event->action == POINTER_MOVE && w->held == PART_GRIP)
        w->host.resize(w->host.context,
                       fmaxf((event->x + grip) / WINDOW_WIDTH, (event->y + grip) / WINDOW_HEIGHT));
    else if (event->action == POINTER_MOVE && is_live_knob(w, w->held))
        drag(w, event);
    else if (event->action == POINTER_PRESS || event->action == POINTER_RELEASE)
        release(w);
    w->x = event->x;
    w->y = event->y;
    w->hovered = w->held < N_PARTS ? w->held : part_at(w);
    if (event->action == POINTER_PRESS)
        press(w, event->time_ms);
    else if (event->action == POINTER_WHEEL && w->held == N_PARTS)
        turn_wheel(w, event->steps);
}
