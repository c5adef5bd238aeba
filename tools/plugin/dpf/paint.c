/* The panel: its header, knobs and footer. */
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "plugin/dpf/draw.h"

static const float FIRST_ANGLE = 0.75f * NVG_PI, SWEEP = 1.5f * NVG_PI;

typedef struct {
    float x, y, radius;
} circle;

static float
angle_of(const dial *d, double value)
{
    return FIRST_ANGLE + SWEEP * (float)((value - d->param->min) / (d->param->max - d->param->min));
}

static void
stroke_arc(NVGcontext *vg, circle c, float from, float to, float width, NVGcolor colour)
{
    if (fabsf(to - from) < 0.01f)
        return;
    nvgBeginPath(vg);
    nvgArc(vg, c.x, c.y, c.radius, fminf(from, to), fmaxf(from, to), NVG_CW);
    draw_stroke(vg, width, colour);
}

static void
stroke_ray(NVGcontext *vg, circle c, float angle, float length, float width, NVGcolor colour)
{
    nvgBeginPath(vg);
    nvgMoveTo(vg, c.x + c.radius * cosf(angle), c.y + c.radius * sinf(angle));
    nvgLineTo(vg, c.x + (c.radius + length) * cosf(angle), c.y + (c.radius + length) * sinf(angle));
    draw_stroke(vg, width, colour);
}

static void
paint_cap(NVGcontext *vg, circle c, bool lit)
{
    nvgBeginPath(vg);
    nvgCircle(vg, c.x, c.y + 3, c.radius + 8);
    nvgFillPaint(vg, nvgRadialGradient(vg, c.x, c.y + 3, c.radius - 3, c.radius + 7,
                                       nvgRGBA(0, 0, 0, 170), nvgRGBA(0, 0, 0, 0)));
    nvgFill(vg);
    nvgBeginPath(vg);
    nvgCircle(vg, c.x, c.y, c.radius);
    nvgFillPaint(vg, nvgLinearGradient(vg, c.x, c.y - c.radius, c.x, c.y + c.radius,
                                       draw_colour(INK_LINE, 1), draw_colour(INK_PANEL, 1)));
    nvgFill(vg);
    draw_stroke(vg, 1, draw_colour(lit ? INK_FAINT : INK_LINE, 1));
}

static ink
accent(const window *w)
{
    return w->view.controls[CONTROL_BYPASS] > 0 ? INK_FAINT : INK_GROWL;
}

/* Its scale is a row of pulses that grow more uneven, as the voice's do. */
static void
paint_amount(const window *w, NVGcontext *vg)
{
    enum {
        N_TICKS = 49
    };
    static const float PULSES[] = {1, 0.25f, 0.6f};
    box b = PARTS[CONTROL_AMOUNT];
    float amount = w->view.controls[CONTROL_AMOUNT];
    circle scale = {b.x + b.width / 2, b.y + 108, 80}, cap = {scale.x, scale.y, 64};
    for (int i = 0; i < N_TICKS; i++) {
        float along = (float)i / (N_TICKS - 1);
        NVGcolor lit = accent(w) == INK_GROWL
                           ? nvgLerpRGBA(draw_colour(INK_GLOW, 1), draw_colour(INK_GROWL, 1), along)
                           : draw_colour(INK_FAINT, 1);
        stroke_ray(vg, scale, FIRST_ANGLE + SWEEP * along, 3 + 19 * along * PULSES[i % 3], 3,
                   amount > 0 && along <= amount ? lit : draw_colour(INK_LINE, 1));
    }
    paint_cap(vg, cap, w->hovered == CONTROL_AMOUNT);
    stroke_ray(vg, (circle){cap.x, cap.y, 49}, FIRST_ANGLE + SWEEP * amount, 10, 4,
               draw_colour(INK_TEXT, 1));
    char text[16];
    snprintf(text, sizeof text, "%.0f%%", 100 * amount);
    draw_text(vg, (box){b.x, cap.y - 20, b.width, 40}, NVG_ALIGN_CENTER, 28, INK_TEXT, text);
    draw_label(vg, (box){b.x, b.y + 196, b.width, 24}, NVG_ALIGN_CENTER, 16, INK_TEXT,
               CONTROLS[CONTROL_AMOUNT].label);
}

/* With a point, whatever the host's locale. */
static void
write_value(char *text, size_t size, const dial *d)
{
    const eve_param_info *param = d->param;
    const char *unit = strcmp(param->unit, "semitones") == 0 ? "st" : param->unit;
    bool coarse = param->max - param->min > 5;
    long steps = coarse ? 10 : 100, n = lround(fabs(d->value) * (double)steps);
    const char *sign = n == 0 ? "" : d->value < 0 ? "−" : param->min < 0 ? "+" : "";
    if (param->whole)
        snprintf(text, size, "%.0f", d->value);
    else
        snprintf(text, size, "%s%ld.%0*ld%s%s", sign, n / steps, coarse ? 1 : 2, n % steps,
                 unit[0] ? " " : "", unit);
}

/* The arc starts where the sound's own setting is, which a dot marks. */
static void
paint_knob(const window *w, size_t control, NVGcontext *vg)
{
    box b = PARTS[control];
    dial d = panel_dial(&w->view, control);
    circle track = {b.x + b.width / 2, b.y + 55, 27}, cap = {track.x, track.y, 20};
    char text[48] = "not used";
    nvgGlobalAlpha(vg, d.param ? 1 : 0.35f);
    draw_label(vg, (box){b.x, b.y, b.width, 18}, NVG_ALIGN_CENTER, 11, INK_LABEL,
               CONTROLS[control].label);
    paint_cap(vg, cap, d.param && w->hovered == control);
    stroke_arc(vg, track, FIRST_ANGLE, FIRST_ANGLE + SWEEP, 3, draw_colour(INK_LINE, 1));
    if (d.param) {
        float home = angle_of(&d, d.home), angle = angle_of(&d, d.value);
        stroke_arc(vg, track, home, angle, 3, draw_colour(accent(w), 1));
        stroke_ray(vg, track, home, 0.1f, 5, draw_colour(accent(w), 1));
        stroke_ray(vg, (circle){cap.x, cap.y, 8}, angle, 8, 2.5f, draw_colour(INK_TEXT, 1));
        write_value(text, sizeof text, &d);
    }
    draw_text(vg, (box){b.x, b.y + 86, b.width, 18}, NVG_ALIGN_CENTER, 13, INK_TEXT, text);
    nvgGlobalAlpha(vg, 1);
}

static void
paint_follow(const window *w, NVGcontext *vg)
{
    box b = PARTS[CONTROL_FOLLOW], first = panel_choice(0);
    const control *follow = &CONTROLS[CONTROL_FOLLOW];
    draw_label(vg, (box){b.x, b.y, b.width, 18}, NVG_ALIGN_CENTER, 11, INK_LABEL, follow->label);
    draw_frame(vg, (box){first.x - 1, first.y - 1, first.width + 2, 3 * first.height + 2}, 6,
               INK_BAR, INK_RAISED);
    for (size_t i = 0; follow->info.choices[i]; i++) {
        box choice = panel_choice(i);
        bool on = w->view.controls[CONTROL_FOLLOW] == (float)i;
        bool lit = w->hovered == CONTROL_FOLLOW && box_holds(choice, w->x, w->y);
        if (on)
            draw_fill(vg, (box){choice.x + 2, choice.y + 2, choice.width - 4, choice.height - 4}, 4,
                      i ? accent(w) : INK_LINE);
        draw_text(vg, choice, NVG_ALIGN_CENTER, 12,
                  on && i     ? INK_WELL
                  : on || lit ? INK_TEXT
                              : INK_LABEL,
                  follow->info.choices[i]);
    }
}

/* ---- The header ---- */

static box
paint_button(const window *w, size_t part, NVGcontext *vg)
{
    draw_frame(vg, PARTS[part], 6, INK_RAISED, w->hovered == part ? INK_FAINT : INK_LINE);
    return PARTS[part];
}

static void
paint_sound(const window *w, NVGcontext *vg)
{
    size_t sound = (size_t)w->view.controls[CONTROL_SOUND];
    const char *name =
        sound == SOUND_OWN && w->view.own_name[0] ? w->view.own_name : SOUND_NAMES[sound];
    box b = paint_button(w, CONTROL_SOUND, vg);
    float x = b.x + b.width - 18, y = b.y + b.height / 2, tip = w->menu.entries ? -2.5f : 2.5f;
    draw_label(vg, (box){b.x + 12, b.y, 56, b.height}, NVG_ALIGN_LEFT, 11, INK_LABEL,
               CONTROLS[CONTROL_SOUND].label);
    draw_text(vg, (box){b.x + 70, b.y - 1, b.width - 102, b.height}, NVG_ALIGN_LEFT, 17, INK_TEXT,
              name);
    nvgBeginPath(vg);
    nvgMoveTo(vg, x - 5, y - tip);
    nvgLineTo(vg, x, y + tip);
    nvgLineTo(vg, x + 5, y - tip);
    draw_stroke(vg, 1.75f, draw_colour(INK_LABEL, 1));
}

static void
paint_header(const window *w, NVGcontext *vg)
{
    draw_fill(vg, (box){0, 0, WINDOW_WIDTH, HEADER_HEIGHT}, 0, INK_BAR);
    draw_fill(vg, (box){0, HEADER_HEIGHT - 1, WINDOW_WIDTH, 1}, 0, INK_RAISED);
    for (int i = 0; i < 3; i++) /* the font has no bold */
        draw_text(vg, (box){20 + 0.6f * (float)i, 9, 80, 36}, NVG_ALIGN_LEFT, 33, INK_GROWL, "eve");
    paint_sound(w, vg);

    box b = paint_button(w, PART_LOAD, vg);
    bool loading = w->view.progress >= 0, bypassed = w->view.controls[CONTROL_BYPASS] > 0;
    if (loading)
        draw_fill(vg, (box){b.x + 5, b.y + b.height - 6, 3 + (b.width - 13) * w->view.progress, 3},
                  1.5f, INK_GROWL);
    draw_text(vg, b, NVG_ALIGN_CENTER, 13, INK_TEXT, loading ? "Cancel" : "Load a growl…");

    b = paint_button(w, CONTROL_BYPASS, vg);
    if (bypassed)
        draw_fill(vg, b, 6, INK_CLEAN);
    draw_text(vg, b, NVG_ALIGN_CENTER, 13, bypassed ? INK_WELL : INK_TEXT,
              CONTROLS[CONTROL_BYPASS].label);
}

/* ---- The footer ---- */

static void
write_hint(const window *w, char *text, size_t size)
{
    size_t part = w->hovered;
    const menu_entry *entry = menu_entry_at(&w->menu, w->x, w->y);
    const eve_param_info *param = part < N_CONTROLS ? panel_dial(&w->view, part).param : NULL;
    if (entry)
        snprintf(text, size, "%s", entry->summary);
    else if (part == PART_LOAD)
        snprintf(text, size,
                 "Use a few seconds of a held growl as the style. The project keeps it.");
    else if (part >= N_CONTROLS || part == CONTROL_SOUND)
        snprintf(text, size, "%s", w->view.summary);
    else if (!param)
        snprintf(text, size, "%s does not apply to this sound.", CONTROLS[part].label);
    else if (strcmp(param->name, CONTROLS[part].info.name) != 0)
        snprintf(text, size, "%s sets this model's '%s': %s", CONTROLS[part].label, param->name,
                 param->summary);
    else
        snprintf(text, size, "%s: %s", CONTROLS[part].label, CONTROLS[part].info.summary);
}

static ink
write_footer(const window *w, char *text, size_t size)
{
    const effect_view *view = &w->view;
    const char *trouble = w->menu.trouble.message[0] ? w->menu.trouble.message : view->trouble;
    if (view->progress >= 0) {
        snprintf(text, size, "Listening to your growl…");
        return INK_TEXT;
    }
    if (w->news) {
        snprintf(text, size, "%s", view->own_status.message);
        return view->own_failed || view->own_has_caveat ? INK_ALARM : INK_TEXT;
    }
    if (trouble)
        snprintf(text, size, "%s", trouble);
    else
        write_hint(w, text, size);
    return trouble ? INK_ALARM : INK_LABEL;
}

static void
paint_footer(const window *w, NVGcontext *vg)
{
    char text[sizeof(eve_error)];
    ink colour = write_footer(w, text, sizeof text);
    box b = {0, FOOTER_TOP, WINDOW_WIDTH, WINDOW_HEIGHT - FOOTER_TOP};
    draw_fill(vg, b, 0, INK_BAR);
    draw_fill(vg, (box){0, b.y, b.width, 1}, 0, INK_RAISED);
    draw_paragraph(vg, (box){20, b.y + 1, b.width - 44, b.height - 1}, 12, colour, text);
    nvgBeginPath(vg);
    for (int inset = 8; inset <= 14; inset += 6) {
        nvgMoveTo(vg, (float)(WINDOW_WIDTH - inset), WINDOW_HEIGHT - 4);
        nvgLineTo(vg, WINDOW_WIDTH - 4, (float)(WINDOW_HEIGHT - inset));
    }
    draw_stroke(vg, 1.25f, draw_colour(w->hovered == PART_GRIP ? INK_TEXT : INK_FAINT, 1));
}

void
window_paint(const window *w, NVGcontext *vg)
{
    /* A host may give the window another shape than it asks for. */
    draw_fill(vg, (box){-1, -1, 10 * WINDOW_WIDTH, 10 * WINDOW_HEIGHT}, 0, INK_PANEL);
    paint_header(w, vg);
    paint_amount(w, vg);
    display_paint(&w->view, PARTS[PART_DISPLAY], vg);
    for (size_t control = FIRST_KNOB; control < FIRST_KNOB + N_KNOBS; control++)
        paint_knob(w, control, vg);
    paint_follow(w, vg);
    paint_knob(w, CONTROL_TAKE, vg);
    paint_footer(w, vg);
    if (w->menu.entries)
        menu_paint(w, vg);
}
