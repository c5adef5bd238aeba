/* Panels with labelled axes, on cairo. */
#ifndef EVE_ANALYZE_CHART_H
#define EVE_ANALYZE_CHART_H

#include <cairo.h>
#include <stdbool.h>
#include <stddef.h>

typedef struct {
    double red, green, blue;
} colour;

/* Time runs across and a value runs up. The box is in pixels. */
typedef struct {
    double x, y, width, height;
    double start_s, end_s;
    double low, high;
    bool logarithmic;
} panel;

extern const colour CHART_INK, CHART_FAINT_INK;

double panel_x(const panel *p, double time_s);
double panel_y(const panel *p, double value);
/* The time at a number of pixels from the left edge. */
double panel_time_s(const panel *p, double column);

void chart_colour(cairo_t *cr, colour c, double opacity);

/* One line, centred on y. align is 0 to start at x, 0.5 to centre on it and 1 to end there. Text
 * wider than most_width loses its end. Any bytes will do. Gives the width. */
double chart_text(cairo_t *cr, const char *text, double x, double y, double align,
                  double most_width);

/* Paint the background and the grid, and keep what is drawn within the panel until panel_end. */
void panel_begin(cairo_t *cr, const panel *p, const double *ticks, size_t n_ticks);
void panel_end(cairo_t *cr, const panel *p);

/* To the left of the panel, and below it. */
void panel_label_values(cairo_t *cr, const panel *p, const double *ticks, size_t n_ticks,
                        const char *title);
void panel_label_times(cairo_t *cr, const panel *p);

#endif
