#include "analyze/plot.h"

#include <math.h>
#include <stdlib.h>

#include "analyze/spectrogram.h"
#include "base/system.h"
#include "cli/outfile.h"
#include "cli/text.h"

#define COUNT(array) (sizeof(array) / sizeof *(array))

/* The layout, in pixels. */
enum {
    LEFT = 82,
    RIGHT = 84,
    TOP = 72,
    BOTTOM = 52,
    GAP = 26,
    SINGLE_WIDTH = 1100,
    PAIR_WIDTH = 700,
    KEY_HEIGHT = 22
};

enum {
    WAVEFORM,
    SPECTRUM,
    PITCH,
    SALIENCE,
    N_PANELS
};
static const double HEIGHTS[N_PANELS] = {90, 420, 150, 200};

enum {
    PEAKS_SHOWN = 4,
    INSTANTS_PER_PIXEL = 2
};
/* Noise is nearly always below this. */
#define FAINTEST_SALIENCE 0.45

static const colour BLUE = {0.13, 0.36, 0.72}, ORANGE = {0.93, 0.45, 0.08},
                    GREEN = {0.10, 0.58, 0.42};
static const double PITCH_TICKS_HZ[] = {30, 50, 70, 100, 150, 200, 300, 500, 700, 1000, 1400};
static const double SALIENCE_TICKS_HZ[] = {30, 50, 100, 200, 500, 1000};

/* What the columns share. */
typedef struct {
    double start_s, end_s;
    double peak;
    double low_f0_hz, high_f0_hz;
    double top_hz, top_db;
    double width;
} scales;

static const eve_exemplar_info *
measured(const subject *s)
{
    return s->stretch ? eve_exemplar_describe(s->stretch->exemplar) : NULL;
}

static void
widen_for_pitch(scales *sc, double f0_hz)
{
    if (f0_hz > 0) {
        sc->low_f0_hz = fmin(sc->low_f0_hz, f0_hz / 1.25);
        sc->high_f0_hz = fmax(sc->high_f0_hz, f0_hz * 1.25);
    }
}

static void
widen_for(scales *sc, const subject *s)
{
    sc->end_s = fmax(sc->end_s, s->end_s);
    size_t end = (size_t)(s->end_s * s->mono.rate_hz);
    for (size_t i = (size_t)(s->start_s * s->mono.rate_hz); i < end && i < s->mono.n_frames; i++)
        sc->peak = fmax(sc->peak, fabsf(s->mono.samples[i]));
    const double *times_s = NULL, *f0_hz = NULL;
    for (size_t i = eve_curve_points(s->sung_f0, &times_s, &f0_hz); i-- > 0;) {
        if (times_s[i] >= s->start_s && times_s[i] <= s->end_s)
            widen_for_pitch(sc, f0_hz[i]);
    }
    if (!s->stretch)
        return;
    for (size_t i = 0; i < measured(s)->n_f0; i++)
        widen_for_pitch(sc, eve_exemplar_f0(s->stretch->exemplar)[i]);
    /* A dozen harmonics or so, which leaves room between them for the sub-harmonics. */
    double f0 = measured(s)->character->f0_hz;
    sc->top_hz = fmax(sc->top_hz, f0 > 0 ? fmin(1000 * ceil(12 * f0 / 1000), 5000) : 4000);
}

static scales
choose_scales(const subject *subjects, size_t n)
{
    scales sc = {.start_s = subjects[0].start_s,
                 .end_s = subjects[0].start_s + 0.01,
                 .peak = 1e-4,
                 .low_f0_hz = INFINITY,
                 .top_hz = 3000,
                 .top_db = -INFINITY,
                 .width = n == 1 ? SINGLE_WIDTH : PAIR_WIDTH};
    for (size_t i = 0; i < n; i++)
        widen_for(&sc, &subjects[i]);
    if (sc.high_f0_hz == 0) {
        widen_for_pitch(&sc, EVE_MIN_F0_HZ);
        widen_for_pitch(&sc, EVE_MAX_F0_HZ);
    }
    return sc;
}

static panel
place(const scales *sc, size_t column, size_t row)
{
    panel p = {.x = LEFT + (double)column * (sc->width + GAP),
               .y = TOP,
               .width = sc->width,
               .height = HEIGHTS[row],
               .start_s = sc->start_s,
               .end_s = sc->end_s,
               .logarithmic = row == PITCH || row == SALIENCE};
    for (size_t above = 0; above < row; above++)
        p.y += HEIGHTS[above] + (above == WAVEFORM ? 16 : KEY_HEIGHT + 12);
    const double lows[] = {-1.1 * sc->peak, 0, sc->low_f0_hz, EVE_MIN_PERIODICITY_HZ};
    const double highs[] = {1.1 * sc->peak, sc->top_hz, sc->high_f0_hz, EVE_MAX_F0_HZ};
    p.low = lows[row];
    p.high = highs[row];
    return p;
}

/* One entry of a row of them above the panel. Gives where the next one starts. */
static double
draw_key(cairo_t *cr, const panel *p, double x, colour c, const char *text)
{
    double y = p->y - KEY_HEIGHT / 2.0;
    chart_colour(cr, c, 1);
    cairo_arc(cr, x + 5, y, 4, 0, 2 * M_PI);
    cairo_fill(cr);
    cairo_set_font_size(cr, 12);
    chart_colour(cr, CHART_FAINT_INK, 1);
    return x + 32 + chart_text(cr, text, x + 14, y, 0, INFINITY);
}

static void
draw_heading(cairo_t *cr, const panel *p, const subject *s)
{
    chart_colour(cr, CHART_INK, 1);
    cairo_select_font_face(cr, "sans-serif", CAIRO_FONT_SLANT_NORMAL, CAIRO_FONT_WEIGHT_BOLD);
    cairo_set_font_size(cr, 18);
    chart_text(cr, eve_path_name(s->path), p->x, 26, 0, p->width);
    cairo_select_font_face(cr, "sans-serif", CAIRO_FONT_SLANT_NORMAL, CAIRO_FONT_WEIGHT_NORMAL);
    char text[200] = "Nothing is held long enough to measure";
    if (s->stretch) {
        const eve_character_info *c = measured(s)->character;
        char pitch[32] = "pitchless", order[64] = "", rough[48] = "";
        if (c->f0_hz > 0)
            snprintf(pitch, sizeof pitch, "%.0f Hz", c->f0_hz);
        if (c->order > 0)
            snprintf(order, sizeof order, ", order %d at %.0f Hz", c->order, c->macro_hz);
        if (!isnan(c->roughness_db[1]))
            snprintf(rough, sizeof rough, ", roughness %.0f dB at 1-2 kHz", c->roughness_db[1]);
        snprintf(text, sizeof text, "Shaded stretch: %s%s%s", pitch, order, rough);
    }
    cairo_set_font_size(cr, 13);
    chart_colour(cr, CHART_FAINT_INK, 1);
    chart_text(cr, text, p->x, 52, 0, p->width);
}

static void
draw_waveform(cairo_t *cr, const panel *p, const subject *s, bool labelled)
{
    double unit = pow(10, floor(log10(p->high))), tick = unit * floor(p->high / unit);
    const double ticks[] = {-tick, 0, tick};
    panel_begin(cr, p, ticks, COUNT(ticks));
    if (s->stretch) {
        double x = panel_x(p, s->stretch->start_s);
        chart_colour(cr, ORANGE, 0.16);
        cairo_rectangle(cr, x, p->y, panel_x(p, s->stretch->end_s) - x, p->height);
        cairo_fill(cr);
    }
    for (size_t x = 0; x < (size_t)p->width; x++) {
        size_t first = (size_t)(panel_time_s(p, (double)x) * s->mono.rate_hz);
        size_t last = (size_t)(panel_time_s(p, (double)x + 1) * s->mono.rate_hz);
        double low = INFINITY, high = -INFINITY;
        for (size_t i = first; i <= last && i < s->mono.n_frames; i++) {
            low = fmin(low, s->mono.samples[i]);
            high = fmax(high, s->mono.samples[i]);
        }
        if (low <= high)
            cairo_rectangle(cr, p->x + (double)x, panel_y(p, high) - 0.5, 1,
                            panel_y(p, low) - panel_y(p, high) + 1);
    }
    chart_colour(cr, BLUE, 0.9);
    cairo_fill(cr);
    panel_end(cr, p);
    if (labelled)
        panel_label_values(cr, p, ticks, COUNT(ticks), "Waveform");
}

static void
draw_spectrum(cairo_t *cr, const panel *p, const spectrogram *levels, double top_db, bool labelled)
{
    static const double TICKS_HZ[] = {0, 500, 1000, 1500, 2000, 2500, 3000, 3500, 4000, 4500, 5000};
    panel_begin(cr, p, NULL, 0);
    spectrogram_draw(cr, levels, p, top_db);
    panel_end(cr, p);
    if (labelled)
        panel_label_values(cr, p, TICKS_HZ, COUNT(TICKS_HZ), "Spectrogram (Hz)");
}

static void
draw_colour_bar(cairo_t *cr, const panel *p, double top_db)
{
    double x = p->x + p->width + 12;
    for (size_t row = 0; row < (size_t)p->height; row++) {
        chart_colour(cr, spectrogram_colour(1 - (double)row / p->height), 1);
        cairo_rectangle(cr, x, p->y + (double)row, 12, 1);
        cairo_fill(cr);
    }
    cairo_set_font_size(cr, 12);
    chart_colour(cr, CHART_FAINT_INK, 1);
    for (long db = 10 * lround(floor(top_db / 10)); (double)db > top_db - SPECTROGRAM_RANGE_DB;
         db -= 10) {
        char text[32];
        snprintf(text, sizeof text, "%ld dB", db);
        chart_text(cr, text, x + 17,
                   p->y + p->height * (top_db - (double)db) / SPECTROGRAM_RANGE_DB, 0, INFINITY);
    }
}

static void
trace_sung_pitch(cairo_t *cr, const panel *p, const subject *s)
{
    const double *times_s = NULL, *f0_hz = NULL;
    size_t n = eve_curve_points(s->sung_f0, &times_s, &f0_hz);
    for (size_t i = 0; i < n; i++) {
        if (f0_hz[i] <= 0 || times_s[i] < p->start_s || times_s[i] > p->end_s)
            continue;
        /* A leap is a gap in the line, not a glide. */
        if (i == 0 || !(fabs(f0_hz[i - 1] / f0_hz[i] - 1) < 0.15))
            cairo_new_sub_path(cr);
        cairo_line_to(cr, panel_x(p, times_s[i]), panel_y(p, f0_hz[i]));
    }
}

static void
draw_pitch(cairo_t *cr, const panel *p, const subject *s, bool labelled)
{
    panel_begin(cr, p, PITCH_TICKS_HZ, COUNT(PITCH_TICKS_HZ));
    cairo_set_line_join(cr, CAIRO_LINE_JOIN_ROUND);
    for (size_t i = 0; s->stretch && i < measured(s)->n_f0; i++)
        cairo_line_to(cr, panel_x(p, s->stretch->start_s + (double)i * measured(s)->f0_step_s),
                      panel_y(p, eve_exemplar_f0(s->stretch->exemplar)[i]));
    chart_colour(cr, ORANGE, 0.85);
    cairo_set_line_width(cr, 5);
    cairo_stroke(cr);
    trace_sung_pitch(cr, p, s);
    chart_colour(cr, BLUE, 1);
    cairo_set_line_width(cr, 1.6);
    cairo_stroke(cr);
    panel_end(cr, p);
    double x = draw_key(cr, p, p->x, BLUE, "as eve-morph follows it");
    draw_key(cr, p, x, ORANGE, "glottal, in the stretch");
    if (labelled)
        panel_label_values(cr, p, PITCH_TICKS_HZ, COUNT(PITCH_TICKS_HZ), "Pitch (Hz)");
}

static void
draw_salience(cairo_t *cr, const panel *p, const subject *s, bool labelled)
{
    const colour colours[PEAKS_SHOWN] = {BLUE, ORANGE, GREEN, GREEN};
    panel_begin(cr, p, SALIENCE_TICKS_HZ, COUNT(SALIENCE_TICKS_HZ));
    for (size_t i = 0; i < (size_t)p->width * INSTANTS_PER_PIXEL; i++) {
        double time_s = panel_time_s(p, (double)i / INSTANTS_PER_PIXEL);
        double hz[PEAKS_SHOWN], salience[PEAKS_SHOWN];
        size_t n = eve_excitation_peaks(s->excitation, time_s, time_s, hz, salience, PEAKS_SHOWN);
        while (n-- > 0) {
            double strength = fmin(1, (salience[n] - FAINTEST_SALIENCE) / (1 - FAINTEST_SALIENCE));
            if (strength <= 0)
                continue;
            chart_colour(cr, colours[n], 0.2 + 0.7 * strength);
            cairo_arc(cr, panel_x(p, time_s), panel_y(p, hz[n]), 0.8 + 1.2 * strength, 0, 2 * M_PI);
            cairo_fill(cr);
        }
    }
    panel_end(cr, p);
    double x = draw_key(cr, p, p->x, BLUE, "most salient periodicity");
    x = draw_key(cr, p, x, ORANGE, "second");
    draw_key(cr, p, x, GREEN, "others (bolder is more salient)");
    if (labelled)
        panel_label_values(cr, p, SALIENCE_TICKS_HZ, COUNT(SALIENCE_TICKS_HZ),
                           "Salience peaks (Hz)");
    panel_label_times(cr, p);
}

static void
draw_column(cairo_t *cr, const scales *sc, size_t column, const subject *s,
            const spectrogram *levels)
{
    panel panels[N_PANELS];
    for (size_t row = 0; row < N_PANELS; row++)
        panels[row] = place(sc, column, row);
    draw_heading(cr, &panels[WAVEFORM], s);
    draw_waveform(cr, &panels[WAVEFORM], s, column == 0);
    draw_spectrum(cr, &panels[SPECTRUM], levels, sc->top_db, column == 0);
    draw_pitch(cr, &panels[PITCH], s, column == 0);
    draw_salience(cr, &panels[SALIENCE], s, column == 0);
}

/* A failed write stays on the stream, and outfile_commit gives its cause. */
static cairo_status_t
write_bytes(void *stream, const unsigned char *bytes, unsigned int n)
{
    fwrite(bytes, 1, n, stream);
    return CAIRO_STATUS_SUCCESS;
}

static bool
save_png(cairo_t *cr, const char *path, eve_error *error)
{
    outfile *file = NULL;
    if (!outfile_open(path, &file, error))
        return false;
    cairo_status_t status = cairo_status(cr);
    if (status == CAIRO_STATUS_SUCCESS)
        status = cairo_surface_write_to_png_stream(cairo_get_target(cr), write_bytes,
                                                   outfile_stream(file));
    if (status == CAIRO_STATUS_SUCCESS)
        return outfile_commit(file, error);
    outfile_discard(file);
    return error_fail(error, "cannot draw %s: %s", path, cairo_status_to_string(status));
}

static bool
draw_and_save(const subject *subjects, size_t n, const scales *sc, const spectrogram *levels,
              const char *path, eve_error *error)
{
    panel last = place(sc, n - 1, N_PANELS - 1), spectrum = place(sc, n - 1, SPECTRUM);
    cairo_surface_t *surface =
        cairo_image_surface_create(CAIRO_FORMAT_RGB24, (int)(last.x + last.width + RIGHT),
                                   (int)(last.y + last.height + BOTTOM));
    cairo_t *cr = cairo_create(surface);
    cairo_set_source_rgb(cr, 1, 1, 1);
    cairo_paint(cr);
    cairo_font_options_t *font = cairo_font_options_create();
    cairo_font_options_set_antialias(font, CAIRO_ANTIALIAS_GRAY);
    cairo_set_font_options(cr, font);
    cairo_font_options_destroy(font);
    for (size_t i = 0; i < n; i++)
        draw_column(cr, sc, i, &subjects[i], &levels[i]);
    draw_colour_bar(cr, &spectrum, sc->top_db);
    bool ok = save_png(cr, path, error);
    cairo_destroy(cr);
    cairo_surface_destroy(surface);
    return ok;
}

bool
plot_save(const subject *subjects, size_t n, const char *path, eve_error *error)
{
    /* It parts lines 45 Hz apart, and still follows vibrato. */
    const double window_s = 0.075;
    scales sc = choose_scales(subjects, n);
    spectrogram levels[MOST_SUBJECTS] = {{0}};
    bool ok = true;
    for (size_t i = 0; ok && i < n; i++) {
        panel p = place(&sc, i, SPECTRUM);
        ok = spectrogram_measure(&subjects[i].mono, &p, window_s, &levels[i]);
        sc.top_db = fmax(sc.top_db, levels[i].peak_db);
    }
    ok = ok ? draw_and_save(subjects, n, &sc, levels, path, error) : error_nomem(error);
    for (size_t i = 0; i < MOST_SUBJECTS; i++)
        free(levels[i].db);
    return ok;
}
