/* Sub-harmonics are sidebands of the glottal harmonics, so on the whole they are the weaker, and
 * most clearly so at the bottom of the spectrum. The harmonics of a clean voice show no such order.
 * The constants were fitted on synthetic and recorded voices; see docs/internals/analysis.md. */
#include "rough/evidence.h"

#include <stdlib.h>

#include "dsp/series.h"
#include "rough/cycles.h"

enum {
    N_HARMONICS = 10,
    N_LOWEST = 3,
    /* The nearest bin that a harmonic's own line does not reach. */
    BESIDE = 4,
    FEWEST_CYCLES = 32,
    MOST_CYCLES = 128
};

/* Long enough that a formant is much wider than a line. */
#define FRAME_S 0.08
/* What the lines of noise gain from being seen in only one spectrum. */
#define CHANCE_DB 3.0

/* Rival lines at a macro rate need only be a little weaker. The wider they are spaced, the more
 * likely they are a pitch, and the more a formant can favour every second or third of them. */
#define NEEDED_DB 1.5
#define NEEDED_DB_PER_OCTAVE 3.2
#define USUAL_MACRO_HZ 75.0

typedef struct {
    float db[(N_HARMONICS + 1) * MOST_CYCLES];
    size_t spacing, n_harmonics, n_spectra;
} profile;

/* The mean spectrum, with each bin joined to its neighbours so that it holds a whole line. Spectra
 * count by amplitude, not power, or the loudest moment would decide. */
static void
average(const eve_cycle_spectra *spectra, profile *out)
{
    out->spacing = spectra->spacing;
    out->n_spectra = spectra->n_spectra;
    out->n_harmonics = eve_min_size(N_HARMONICS, spectra->n_harmonics);
    size_t n = (out->n_harmonics + 1) * out->spacing;
    for (size_t f = 0; f < spectra->n_spectra; f++) {
        const float *power = spectra->power + f * spectra->n_bins;
        float weight = 1 / sqrtf((float)eve_series_mean(power, n));
        for (size_t i = 1; i + 1 < n; i++)
            out->db[i] += weight * (power[i - 1] + power[i] + power[i + 1]);
    }
    for (size_t i = 0; i < n; i++)
        out->db[i] = (float)eve_power_to_db(out->db[i]);
}

/* Of harmonic k over the spectrum on both sides, which cancels any slope. */
static double
rise_db(const profile *p, size_t k, size_t offset)
{
    const float *at = p->db + k * p->spacing;
    return at[0] - 0.5 * (*(at - offset) + at[offset]);
}

/* Weighted by 1/k, and clipped so that no one harmonic decides. */
static double
mean_rise_db(const profile *p, size_t offset, double low_db, double high_db)
{
    double sum = 0, total = 0;
    for (size_t k = 1; k <= p->n_harmonics; k++) {
        sum += eve_clamp(rise_db(p, k, offset), low_db, high_db) / (double)k;
        total += 1 / (double)k;
    }
    return sum / total;
}

/* A formant lifts one or two harmonics, but not the weakest of the lowest three, nor the median.
 * And modulation disturbs the first harmonic least, so that one is never below its sidebands. */
static double
dominance_db(const profile *p, size_t offset)
{
    float rises[N_HARMONICS];
    double weakest_db = 18;
    for (size_t k = 1; k <= p->n_harmonics; k++) {
        rises[k - 1] = (float)rise_db(p, k, offset);
        if (k <= N_LOWEST)
            weakest_db = fmin(weakest_db, fmax(rises[k - 1], -3));
    }
    double median_db = eve_series_quantile(rises, p->n_harmonics, 0.5);
    return 0.4 * mean_rise_db(p, offset, -3, 18) + 0.6 * weakest_db + 0.6 * fmin(median_db, 5) +
           fmin(rise_db(p, 1, offset), 0);
}

static void
judge(const profile *p, eve_evidence *out)
{
    out->line_db = mean_rise_db(p, BESIDE, 0, 24) - CHANCE_DB / sqrt((double)p->n_spectra);
    out->margin_db = INFINITY;
    for (size_t offset = BESIDE; offset <= p->spacing / 2; offset++) {
        double rival_hz = out->f0_hz * (double)offset / (double)p->spacing;
        double needed_db =
            NEEDED_DB + NEEDED_DB_PER_OCTAVE * fmax(0, log2(rival_hz / USUAL_MACRO_HZ));
        out->margin_db = fmin(out->margin_db, dominance_db(p, offset) - needed_db);
    }
}

bool
eve_evidence_weigh(const eve_recording *sound, const eve_contour *contour, eve_evidence *out)
{
    eve_cycles cycles;
    if (!eve_cycles_retime(sound, contour, &cycles))
        return false;
    *out = (eve_evidence){.f0_hz = cycles.f0_hz};
    cycles.n_harmonics = eve_min_size(cycles.n_harmonics, N_HARMONICS);
    /* A multiple of 8, for the FFT's sake. */
    size_t spacing =
        8 * (size_t)(eve_clamp(FRAME_S * cycles.f0_hz, FEWEST_CYCLES, MOST_CYCLES) / 8);
    eve_cycle_spectra spectra;
    bool ok = eve_cycles_spectra(&cycles, spacing, &spectra);
    if (ok && spectra.n_spectra > 0) {
        profile p = {0};
        average(&spectra, &p);
        judge(&p, out);
    }
    free(spectra.power);
    free(cycles.points);
    return ok;
}
