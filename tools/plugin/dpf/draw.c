#include "plugin/dpf/draw.h"

#include <stdio.h>
#include <string.h>

enum {
    MOST_LINES = 8
};

NVGcolor
draw_colour(ink colour, float opacity)
{
    NVGcolor solid =
        nvgRGB((unsigned char)(colour >> 16), (unsigned char)(colour >> 8), (unsigned char)colour);
    return nvgTransRGBAf(solid, opacity);
}

void
draw_fill(NVGcontext *vg, box b, float radius, ink colour)
{
    nvgBeginPath(vg);
    nvgRoundedRect(vg, b.x, b.y, b.width, b.height, radius);
    nvgFillColor(vg, draw_colour(colour, 1));
    nvgFill(vg);
}

void
draw_stroke(NVGcontext *vg, float width, NVGcolor colour)
{
    nvgLineCap(vg, NVG_ROUND);
    nvgLineJoin(vg, NVG_ROUND);
    nvgStrokeWidth(vg, width);
    nvgStrokeColor(vg, colour);
    nvgStroke(vg);
}

void
draw_frame(NVGcontext *vg, box b, float radius, ink fill, ink edge)
{
    draw_fill(vg, (box){b.x + 0.5f, b.y + 0.5f, b.width - 1, b.height - 1}, radius, fill);
    draw_stroke(vg, 1, draw_colour(edge, 1));
}

/* Take characters from the end, and mark the cut, until it fits. text has room for the mark. */
static float
shorten(NVGcontext *vg, char *text, float room)
{
    static const char MARK[] = "…";
    float width;
    for (size_t n = strlen(text);
         (width = nvgTextBounds(vg, 0, 0, text, NULL, NULL)) > room && n;) {
        while (--n > 0 && (text[n] & 0xc0) == 0x80)
            continue;
        memcpy(text + n, MARK, sizeof MARK);
    }
    return width;
}

float
draw_text(NVGcontext *vg, box b, int align, float size, ink colour, const char *text)
{
    char line[400];
    snprintf(line, sizeof line - 4, "%s", text);
    nvgFontSize(vg, size);
    nvgTextAlign(vg, NVG_ALIGN_LEFT | NVG_ALIGN_BASELINE);
    nvgFillColor(vg, draw_colour(colour, 1));
    float width = shorten(vg, line, b.width), spare = b.width - width;
    float x = b.x + (align == NVG_ALIGN_CENTER ? spare / 2 : align == NVG_ALIGN_RIGHT ? spare : 0);
    nvgText(vg, x, b.y + b.height / 2 + 0.33f * size, line, NULL);
    return width;
}

void
draw_label(NVGcontext *vg, box b, int align, float size, ink colour, const char *text)
{
    char capitals[32] = "";
    for (size_t i = 0; text[i] && i + 1 < sizeof capitals; i++)
        capitals[i] = (char)(text[i] >= 'a' && text[i] <= 'z' ? text[i] - 'a' + 'A' : text[i]);
    nvgTextLetterSpacing(vg, size / 10);
    draw_text(vg, b, align, size, colour, capitals);
    nvgTextLetterSpacing(vg, 0);
}

void
draw_paragraph(NVGcontext *vg, box b, float size, ink colour, const char *text)
{
    const float step = 1.25f * size;
    NVGtextRow rows[MOST_LINES];
    int most = (int)(b.height / step);
    nvgFontSize(vg, size);
    int n =
        nvgTextBreakLines(vg, text, NULL, b.width - 2, rows, most < MOST_LINES ? most : MOST_LINES);
    for (int i = 0; i < n; i++) {
        char line[400];
        int length = i + 1 < n ? (int)(rows[i].end - rows[i].start) : (int)sizeof line - 1;
        snprintf(line, sizeof line, "%.*s", length, rows[i].start);
        box row = {b.x, b.y + (b.height - (float)n * step) / 2 + (float)i * step, b.width, step};
        draw_text(vg, row, NVG_ALIGN_LEFT, size, colour, line);
    }
}
