/* The window's colours, shapes and text, over NanoVG. */
#ifndef EVE_TOOLS_PLUGIN_DPF_DRAW_H
#define EVE_TOOLS_PLUGIN_DPF_DRAW_H

#include <src/nanovg/nanovg.h>

#include "plugin/dpf/panel.h"

typedef enum {
    INK_WELL = 0x0c0b0a,
    INK_BAR = 0x141211,
    INK_PANEL = 0x1d1a18,
    INK_RAISED = 0x2b2724,
    INK_LINE = 0x3d3733,
    INK_FAINT = 0x6b625b,
    INK_LABEL = 0xa89e94,
    INK_TEXT = 0xf1e9df,
    INK_GROWL = 0xff7a2e,
    INK_GLOW = 0xffc15e,
    INK_CLEAN = 0x7fa7b8,
    INK_ALARM = 0xff8f85
} ink;

NVGcolor draw_colour(ink colour, float opacity);

void draw_fill(NVGcontext *vg, box b, float radius, ink colour);
void draw_frame(NVGcontext *vg, box b, float radius, ink fill, ink edge);

/* Stroke the path in hand. */
void draw_stroke(NVGcontext *vg, float width, NVGcolor colour);

/* One line, centred on the box's height and shortened to its width. align is NVG_ALIGN_LEFT,
 * _CENTER or _RIGHT. Gives the width that it took. */
float draw_text(NVGcontext *vg, box b, int align, float size, ink colour, const char *text);

/* A heading, in spaced capitals. */
void draw_label(NVGcontext *vg, box b, int align, float size, ink colour, const char *text);

/* Lines from the left, as many as the box holds. */
void draw_paragraph(NVGcontext *vg, box b, float size, ink colour, const char *text);

#endif
