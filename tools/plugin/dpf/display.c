/* The note that is heard and how much of it is growled: now, and over the last four seconds. */
#include <math.h>
#include <stdio.h>

#include "plugin/dpf/draw.h"

static const float READOUT_WIDTH = 104;
static const float LEAST_SPAN = 14; /* semitones from the bottom of the trace to its top */

typedef struct {
    box area;
    float low, high; /* as MIDI numbers */
} chart;

static float
note_number(float f0_hz)
{
    return 69 + 12 * log2f(f0_hz / 440);
}

/* In steps of three semitones, so that the picture seldom shifts. */
static chart
fit_chart(const effect_view *view, box area)
{
    float low = INFINITY, high = -INFINITY;
    for (size_t i = 0; i < TRACE_POINTS; i++) {
        if (view->trace[i].f0_hz > 0) {
            low = fminf(low, note_number(view->trace[i].f0_hz));
            high = fmaxf(high, note_number(view->trace[i].f0_hz));
        }
    }
    if (low > high)
        low = high = 60;
    low = 3 * floorf(low / 3);
    high = 3 * ceilf(high / 3);
    float margin = fmaxf((LEAST_SPAN - (high - low)) / 2, (high - low) / 8);
    return (chart){area, low - margin, high + margin};
}

static float
height_of(const chart *c, float note)
{
    return c->area.y + c->area.height * (c->high - note) / (c->high - c->low);
}

static void
paint_grid(NVGcontext *vg, const chart *c)
{
    int step = c->high - c->low > 30 ? 12 : c->high - c->low > 20 ? 3 : 1;
    for (int note = (int)ceilf(c->low); (float)note < c->high; note++) {
        if (note % step != 0)
            continue;
        nvgBeginPath(vg);
        nvgMoveTo(vg, c->area.x, height_of(c, (float)note));
        nvgLineTo(vg, c->area.x + c->area.width, height_of(c, (float)note));
        draw_stroke(vg, 0.75f, draw_colour(INK_LINE, note % 12 ? 0.35f : 1));
    }
}

/* A clean note is a thin line. A growled one is a band, as wide as the share that is growled. */
static void
paint_trace(NVGcontext *vg, const effect_view *view, const chart *c)
{
    const float step = c->area.width / TRACE_POINTS;
    for (size_t i = 1; i < TRACE_POINTS; i++) {
        trace_point before = view->trace[i - 1], now = view->trace[i];
        if (now.f0_hz <= 0)
            continue;
        float x = c->area.x + step * (float)i, y = height_of(c, note_number(now.f0_hz));
        float age = fminf(0.25f + 1.5f * (float)i / TRACE_POINTS, 1), reach = 11 * now.amount;
        nvgBeginPath(vg);
        nvgRect(vg, x - step, y - reach, step, 2 * reach);
        nvgFillColor(vg, draw_colour(INK_GROWL, 0.55f * age));
        nvgFill(vg);
        if (before.f0_hz <= 0 || fabsf(note_number(before.f0_hz) - note_number(now.f0_hz)) > 3)
            continue;
        nvgBeginPath(vg);
        nvgMoveTo(vg, x - step, height_of(c, note_number(before.f0_hz)));
        nvgLineTo(vg, x, y);
        draw_stroke(
            vg, 1.5f,
            nvgLerpRGBA(draw_colour(INK_CLEAN, age), draw_colour(INK_GLOW, age), now.amount));
    }
}

static void
paint_readout(NVGcontext *vg, trace_point now, box b)
{
    static const char *const NAMES[] = {"C",  "C♯", "D",  "E♭", "E",  "F",
                                        "F♯", "G",  "A♭", "A",  "B♭", "B"};
    char note[32] = "–", pitch[32] = "no note", share[32];
    if (now.f0_hz > 0) {
        long number = lroundf(note_number(now.f0_hz));
        snprintf(note, sizeof note, "%s%ld", NAMES[number % 12], number / 12 - 1);
        snprintf(pitch, sizeof pitch, "%.0f Hz", now.f0_hz);
    }
    snprintf(share, sizeof share, "%.0f%%", 100 * now.amount);
    draw_text(vg, (box){b.x, b.y + 14, b.width, 38}, NVG_ALIGN_LEFT, 34,
              now.f0_hz > 0 ? INK_TEXT : INK_FAINT, note);
    draw_text(vg, (box){b.x, b.y + 52, b.width, 16}, NVG_ALIGN_LEFT, 12, INK_LABEL, pitch);
    box line = {b.x, b.y + 88, b.width, 14}, bar = {b.x, b.y + 106, b.width, 6};
    draw_text(vg, line, NVG_ALIGN_LEFT, 11, INK_LABEL, "growled");
    draw_text(vg, line, NVG_ALIGN_RIGHT, 11, INK_TEXT, share);
    draw_fill(vg, bar, 3, INK_RAISED);
    bar.width *= now.amount;
    if (bar.width > 1)
        draw_fill(vg, bar, 3, INK_GROWL);
}

void
display_paint(const effect_view *view, box b, NVGcontext *vg)
{
    draw_frame(vg, b, 8, INK_WELL, INK_RAISED);
    float split = b.x + b.width - READOUT_WIDTH - 4;
    chart c = fit_chart(view, (box){b.x + 8, b.y + 8, split - b.x - 8, b.height - 16});
    nvgSave(vg);
    nvgScissor(vg, c.area.x, b.y + 2, c.area.width, b.height - 4);
    paint_grid(vg, &c);
    paint_trace(vg, view, &c);
    nvgRestore(vg);
    draw_fill(vg, (box){split, b.y + 1, 1, b.height - 2}, 0, INK_RAISED);
    paint_readout(vg, view->trace[TRACE_POINTS - 1],
                  (box){split + 13, b.y, READOUT_WIDTH - 22, b.height});
}
