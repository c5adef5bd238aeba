#include "analyze/chart.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#include "base/encoding.h"

enum {
    MOST_TEXT_BYTES = 400
};

const colour CHART_INK = {0.11, 0.12, 0.16}, CHART_FAINT_INK = {0.38, 0.40, 0.46};
static const colour PAPER = {0.972, 0.975, 0.985};

double
panel_x(const panel *p, double time_s)
{
    return p->x + p->width * (time_s - p->start_s) / (p->end_s - p->start_s);
}

double
panel_y(const panel *p, double value)
{
    double share = p->logarithmic ? log(value / p->low) / log(p->high / p->low)
                                  : (value - p->low) / (p->high - p->low);
    return p->y + p->height * (1 - share);
}

double
panel_time_s(const panel *p, double column)
{
    return p->start_s + (p->end_s - p->start_s) * column / p->width;
}

void
chart_colour(cairo_t *cr, colour c, double opacity)
{
    cairo_set_source_rgba(cr, c.red, c.green, c.blue, opacity);
}

/* Cairo gives up on the whole picture at a byte that is not UTF-8, or a non-character. */
static size_t
copy_printable(const char *text, char *out)
{
    size_t n = 0;
    while (*text && n < MOST_TEXT_BYTES) {
        size_t length = eve_utf8_length(text);
        const unsigned char *u = (const unsigned char *)text;
        bool noncharacter = (length >= 3 && u[length - 2] == 0xBF && u[length - 1] >= 0xBE) ||
                            (length == 3 && u[0] == 0xEF && u[1] == 0xB7);
        if (length == 0 || u[0] < ' ' || noncharacter) {
            out[n++] = '?';
        } else {
            memcpy(out + n, text, length);
            n += length;
        }
        text += length ? length : 1;
    }
    out[n] = '\0';
    return n;
}

double
chart_text(cairo_t *cr, const char *text, double x, double y, double align, double most_width)
{
    char shown[MOST_TEXT_BYTES + 8];
    size_t n = copy_printable(text, shown);
    cairo_text_extents_t size;
    for (cairo_text_extents(cr, shown, &size); size.x_advance > most_width && n > 0;) {
        while (--n > 0 && (shown[n] & 0xC0) == 0x80)
            continue;
        memcpy(shown + n, "...", 4);
        cairo_text_extents(cr, shown, &size);
    }
    cairo_font_extents_t font;
    cairo_font_extents(cr, &font);
    cairo_move_to(cr, round(x - align * size.x_advance),
                  round(y + (font.ascent - font.descent) / 2));
    cairo_show_text(cr, shown);
    cairo_new_path(cr);
    return size.x_advance;
}

/* 1, 2 or 5 times a power of ten, at least 70 pixels. */
static double
time_step_s(const panel *p)
{
    double least = 70 * (p->end_s - p->start_s) / p->width, step = pow(10, floor(log10(least)));
    return step * (2 * step >= least ? 2 : 5 * step >= least ? 5 : 10);
}

void
panel_begin(cairo_t *cr, const panel *p, const double *ticks, size_t n_ticks)
{
    cairo_save(cr);
    cairo_rectangle(cr, p->x, p->y, p->width, p->height);
    cairo_clip(cr);
    chart_colour(cr, PAPER, 1);
    cairo_paint(cr);
    for (size_t i = 0; i < n_ticks; i++)
        cairo_rectangle(cr, p->x, floor(panel_y(p, ticks[i])), p->width, 1);
    double step = time_step_s(p);
    for (long i = lround(ceil(p->start_s / step)); (double)i * step < p->end_s; i++)
        cairo_rectangle(cr, floor(panel_x(p, (double)i * step)), p->y, 1, p->height);
    chart_colour(cr, CHART_INK, 0.08);
    cairo_fill(cr);
}

void
panel_end(cairo_t *cr, const panel *p)
{
    cairo_restore(cr);
    chart_colour(cr, CHART_FAINT_INK, 0.6);
    cairo_set_line_width(cr, 1);
    cairo_rectangle(cr, p->x - 0.5, p->y - 0.5, p->width + 1, p->height + 1);
    cairo_stroke(cr);
}

static void
label_number(cairo_t *cr, double value, double x, double y, double align)
{
    char text[32];
    snprintf(text, sizeof text, "%g", value);
    chart_text(cr, text, x, y, align, INFINITY);
}

void
panel_label_values(cairo_t *cr, const panel *p, const double *ticks, size_t n_ticks,
                   const char *title)
{
    cairo_set_font_size(cr, 12);
    chart_colour(cr, CHART_FAINT_INK, 1);
    for (size_t i = 0; i < n_ticks; i++) {
        double y = panel_y(p, ticks[i]);
        if (y >= p->y - 1 && y <= p->y + p->height + 1)
            label_number(cr, ticks[i], p->x - 7, y, 1);
    }
    cairo_save(cr);
    cairo_translate(cr, p->x - 60, p->y + p->height / 2);
    cairo_rotate(cr, -M_PI / 2);
    cairo_set_font_size(cr, 13);
    chart_colour(cr, CHART_INK, 1);
    chart_text(cr, title, 0, 0, 0.5, INFINITY);
    cairo_restore(cr);
}

void
panel_label_times(cairo_t *cr, const panel *p)
{
    double step = time_step_s(p), bottom = p->y + p->height;
    cairo_set_font_size(cr, 12);
    chart_colour(cr, CHART_FAINT_INK, 1);
    for (long i = lround(ceil(p->start_s / step)); (double)i * step < p->end_s - step / 8; i++)
        label_number(cr, (double)i * step, panel_x(p, (double)i * step), bottom + 13, 0.5);
    cairo_set_font_size(cr, 13);
    chart_colour(cr, CHART_INK, 1);
    chart_text(cr, "Time (s)", p->x + p->width / 2, bottom + 33, 0.5, INFINITY);
}
