#include "analyze/spectrogram.h"

#include <fftw3.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    size_t n_window, n_fft;
    float *window, *frame;
    fftwf_complex *bins;
    fftwf_plan plan;
} transform;

static void
run(transform *t, const recording *mono, double time_s)
{
    long first = lround(time_s * mono->rate_hz) - (long)(t->n_window / 2);
    memset(t->frame, 0, t->n_fft * sizeof *t->frame);
    for (size_t i = 0; i < t->n_window; i++) {
        long at = first + (long)i;
        if (at >= 0 && (size_t)at < mono->n_frames)
            t->frame[i] = t->window[i] * mono->samples[at];
    }
    fftwf_execute(t->plan);
}

static void
fill(transform *t, const recording *mono, const panel *p, spectrogram *out)
{
    size_t width = (size_t)p->width, height = (size_t)p->height;
    for (size_t i = 0; i < t->n_window; i++)
        t->window[i] = (float)(2 * (1 - cos(2 * M_PI * (double)i / (double)t->n_window)) /
                               (double)t->n_window);
    double bins_per_row = p->high / p->height / mono->rate_hz * (double)t->n_fft;
    for (size_t x = 0; x < width; x++) {
        run(t, mono, panel_time_s(p, (double)x + 0.5));
        for (size_t row = 0; row < height; row++) {
            size_t first = (size_t)lround((double)row * bins_per_row);
            size_t last = (size_t)lround(((double)row + 1) * bins_per_row);
            double power = 1e-20;
            for (size_t i = first; i <= last && i <= t->n_fft / 2; i++)
                power += pow(hypotf(t->bins[i][0], t->bins[i][1]), 2) / (double)(last + 1 - first);
            double db = 10 * log10(power);
            out->db[(height - 1 - row) * width + x] = (float)db;
            /* DC and rumble must not set the scale. */
            if ((double)row / p->height * p->high > EVE_MIN_F0_HZ)
                out->peak_db = fmax(out->peak_db, db);
        }
    }
}

bool
spectrogram_measure(const recording *mono, const panel *p, double window_s, spectrogram *out)
{
    transform t = {.n_window = (size_t)(window_s * mono->rate_hz), .n_fft = 1};
    while (t.n_fft < 3 * t.n_window)
        t.n_fft *= 2;
    *out = (spectrogram){calloc((size_t)(p->width * p->height), sizeof(float)), -100};
    t.window = calloc(t.n_window, sizeof *t.window);
    t.frame = fftwf_alloc_real(t.n_fft);
    t.bins = fftwf_alloc_complex(t.n_fft / 2 + 1);
    if (out->db && t.window && t.frame && t.bins)
        t.plan = fftwf_plan_dft_r2c_1d((int)t.n_fft, t.frame, t.bins, FFTW_ESTIMATE);
    bool ok = t.plan != NULL;
    if (ok) {
        fill(&t, mono, p, out);
        fftwf_destroy_plan(t.plan);
    }
    free(t.window);
    fftwf_free(t.frame);
    fftwf_free(t.bins);
    return ok;
}

/* Lightness rises all the way, so the picture also reads in grey. */
colour
spectrogram_colour(double share)
{
    static const colour STOPS[] = {{0.02, 0.02, 0.07}, {0.14, 0.07, 0.33}, {0.45, 0.11, 0.47},
                                   {0.80, 0.24, 0.35}, {0.98, 0.58, 0.20}, {1.00, 0.97, 0.76}};
    const size_t last = sizeof STOPS / sizeof *STOPS - 1;
    double at = fmin(fmax(share, 0), 0.9999) * (double)last, part = at - floor(at);
    colour a = STOPS[(size_t)at], b = STOPS[(size_t)at + 1];
    return (colour){a.red + part * (b.red - a.red), a.green + part * (b.green - a.green),
                    a.blue + part * (b.blue - a.blue)};
}

void
spectrogram_draw(cairo_t *cr, const spectrogram *levels, const panel *p, double top_db)
{
    size_t width = (size_t)p->width, height = (size_t)p->height;
    cairo_surface_t *image =
        cairo_image_surface_create(CAIRO_FORMAT_RGB24, (int)width, (int)height);
    /* Without pixels the surface is in error, and passes that on to cr below. */
    unsigned char *pixels = cairo_image_surface_get_data(image);
    size_t stride = (size_t)cairo_image_surface_get_stride(image);
    for (size_t i = 0; pixels && i < width * height; i++) {
        colour c = spectrogram_colour(1 + (levels->db[i] - top_db) / SPECTROGRAM_RANGE_DB);
        uint32_t pixel = (uint32_t)(255 * c.red) << 16 | (uint32_t)(255 * c.green) << 8 |
                         (uint32_t)(255 * c.blue);
        memcpy(pixels + i / width * stride + i % width * sizeof pixel, &pixel, sizeof pixel);
    }
    cairo_surface_mark_dirty(image);
    cairo_set_source_surface(cr, image, p->x, p->y);
    cairo_paint(cr);
    cairo_surface_destroy(image);
}
