#include "rough/macro.h"

#include <stdlib.h>

#include "dsp/series.h"

enum {
    FRAME_CYCLES = 64,
    N_OFFSETS = FRAME_CYCLES / 2 + 1,
    MAX_ORDER = 12,
    /* The multiples of a higher order lie so close that one of them fits any line. */
    MAX_IMPLIED_ORDER = 6,
    /* Nearer than this many bins to a harmonic lies its own skirt. */
    FIRST_OFFSET = 4
};

/* Above this, most voices are noise. */
#define TOP_HZ 4500.0
/* Slower changes are vibrato or tremolo. */
#define SLOWEST_HZ 18.0
/* A line counts if it is this many times the floor, plus what chance gives in so few spectra, ...
 */
#define LINE_CONTRAST 1.4
#define CHANCE_CONTRAST 1.5
/* ... and holds this share of its band, so that the faint patterns of a clean voice do not. */
#define LINE_SHARE 0.012
/* A line with less than this share of the strongest one's power does not lengthen the pattern. */
#define MINOR_LINE 0.15

/* The mean share of a band's power at each distance from its harmonic. */
typedef struct {
    double share[N_OFFSETS + 1];
    size_t n, spacing, n_spectra;
} offsets;

typedef struct {
    double rate; /* as a share of the pitch */
    double excess;
} line;

static offsets
fold_bands(const eve_cycle_spectra *spectra, size_t n_harmonics)
{
    size_t half = spectra->spacing / 2;
    offsets folded = {.n = half + 1, .spacing = spectra->spacing, .n_spectra = spectra->n_spectra};
    for (size_t f = 0; f < spectra->n_spectra; f++) {
        for (size_t k = 1; k <= n_harmonics; k++) {
            const float *band = eve_cycle_band(spectra, f, k);
            double whole = eve_series_mean(band, spectra->spacing + 1) *
                           (double)(spectra->spacing * spectra->n_spectra * n_harmonics);
            for (size_t d = 0; d <= half; d++)
                folded.share[d] += (band[half - d] + band[half + d]) / whole;
        }
    }
    folded.share[half + 1] = folded.share[half - 1];
    return folded;
}

/* The higher of the lowest points within a sixth of the pitch on either side. */
static double
floor_around(const offsets *folded, size_t d)
{
    size_t reach = eve_max_size(3, folded->spacing / 6), half = folded->n - 1;
    double below = folded->share[d], above = below;
    for (size_t i = 1; i <= reach; i++) {
        below = fmin(below, folded->share[d - eve_min_size(i, d)]);
        above = fmin(above, folded->share[d + i <= half ? d + i : 2 * half - d - i]);
    }
    return fmax(below, above);
}

static double
median_share(const offsets *folded)
{
    float shares[N_OFFSETS];
    for (size_t d = FIRST_OFFSET; d < folded->n; d++)
        shares[d - FIRST_OFFSET] = (float)folded->share[d];
    return eve_series_quantile(shares, folded->n - FIRST_OFFSET, 0.5);
}

static size_t
find_lines(const offsets *folded, double f0_hz, line *lines)
{
    const double *share = folded->share;
    double contrast = LINE_CONTRAST + CHANCE_CONTRAST / sqrt((double)folded->n_spectra);
    double median = median_share(folded);
    size_t n = 0;
    for (size_t d = FIRST_OFFSET; d < folded->n; d++) {
        double floor = fmax(floor_around(folded, d), median);
        if (share[d] <= share[d - 1] || share[d] < share[d + 1] || share[d] < contrast * floor ||
            share[d] - floor < LINE_SHARE)
            continue;
        double at =
            (double)d + eve_parabola_offset(log(share[d - 1]), log(share[d]), log(share[d + 1]));
        double rate = at / (double)folded->spacing;
        /* A line half way between two harmonics has been counted for both. */
        if (rate * f0_hz >= SLOWEST_HZ)
            lines[n++] = (line){rate, (share[d] - floor) / (d + 1 == folded->n ? 2 : 1)};
    }
    return n;
}

/* Whether a line lies at the macro rate of this order or at an overtone, which any modulation but a
 * sine has. */
static bool
belongs(line l, int order)
{
    double multiple = round(l.rate * order), miss = fabs(l.rate * order - multiple);
    return multiple == 1 ? miss < 0.04 : multiple > 1 && order <= MAX_IMPLIED_ORDER && miss < 0.03;
}

/* The lowest order that holds the strongest line, or a higher one that also has a line at its own
 * macro rate; 0 if there is none. A voice that drifts between orders 3 and 4 is thus not of 6. */
static int
find_order(const line *lines, size_t n_lines, line strongest)
{
    int best = 0;
    for (int order = 2; order <= MAX_ORDER; order++) {
        bool shows = false;
        for (const line *l = lines; l < lines + n_lines; l++)
            shows = shows || (l->excess > MINOR_LINE * strongest.excess && l->rate * order < 1.5 &&
                              belongs(*l, order));
        if (belongs(strongest, order) && (best == 0 || shows))
            best = order;
    }
    return best;
}

bool
eve_macro_of_cycles(const eve_cycles *cycles, int *order, double *macro_hz)
{
    *order = 0;
    *macro_hz = NAN;
    eve_cycle_spectra spectra;
    if (!eve_cycles_spectra(cycles, FRAME_CYCLES, &spectra))
        return false;
    if (spectra.n_spectra == 0)
        return true;
    offsets folded =
        fold_bands(&spectra, eve_min_size(spectra.n_harmonics, (size_t)(TOP_HZ / cycles->f0_hz)));
    free(spectra.power);
    line lines[N_OFFSETS];
    size_t n_lines = find_lines(&folded, cycles->f0_hz, lines);
    if (n_lines == 0)
        return true;
    line strongest = lines[0];
    for (size_t i = 1; i < n_lines; i++)
        strongest = lines[i].excess > strongest.excess ? lines[i] : strongest;
    *order = find_order(lines, n_lines, strongest);
    *macro_hz = cycles->f0_hz * (*order ? 1.0 / *order : strongest.rate);
    return true;
}
