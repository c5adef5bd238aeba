/* Everything comes from the amplitudes of the harmonics, measured once a hop. The paper names the
 * features and leaves their formulas to another publication, so these are eve's own. */
#include "notes/quality.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "voice/pitch/tracker.h"

enum {
    MOST_HARMONICS = 80,
    HIGHEST_ORDER = 8,
    AGREEING_HOPS = 8, /* before the pitch is taken to be a multiple of the tracker's */
    FEWEST_LINES = 5,
    MOST_LINES = 10,
    SPECTRA_KEPT = 16, /* more than two of the longest periods, in hops */
    VOTES = 25         /* a median over this many hops outlasts an attack or a change of vowel */
};

#define TOP_HZ 4000.0
#define HIGHEST_MACRO_HZ 250.0
#define SAME_PITCH 0.06
#define STANDING_RATIO 1.2f
/* Roughness is measured below this, and breath above. */
#define SPLIT_HZ 1500.0
/* Each formant is the centroid of a band. The second band begins above the first formant. */
#define FIRST_FROM_HZ 200.0
#define FIRST_TO_HZ 1000.0
#define SECOND_FROM_RATIO 1.4
#define SECOND_LEAST_HZ 700.0
#define SECOND_TO_HZ 2500.0
/* The flutters that read as 0 and as 1. Clean singing stays below the first of each pair. */
static const double ROUGH_FLUTTER[] = {0.04, 0.3};
static const double BREATHY_FLUTTER[] = {0.25, 0.5};
/* Time constants. */
#define FORMANT_S 0.012
#define QUALITY_S 0.025

/* The level of the low harmonics, and the shape of the high ones at a level of 1. */
typedef struct {
    float low_level;
    float high_shape[MOST_HARMONICS];
} spectrum;

struct eve_quality_meter {
    double rate_hz;
    size_t hop_frames;
    eve_cycle_kit *kit;
    eve_harmonics *analyser;
    eve_complex *bins;
    eve_ring signal;
    int64_t n_frames;
    size_t n_voiced;                /* hops in a row */
    spectrum spectra[SPECTRA_KEPT]; /* a ring, by n_voiced */
    float low_flutter[VOTES], high_flutter[VOTES];
    size_t order, n_agreeing;
    eve_quality quality;
};

eve_quality_meter *
eve_quality_meter_new(double rate_hz)
{
    eve_quality_meter *meter = calloc(1, sizeof *meter);
    if (!meter)
        return NULL;
    meter->rate_hz = rate_hz;
    meter->hop_frames = eve_hop_frames(rate_hz);
    double longest = rate_hz / EVE_MIN_F0_HZ;
    size_t span = (size_t)longest + 4 * EVE_SINC_REACH;
    if ((meter->kit = eve_cycle_kit_new(longest))) {
        meter->analyser = eve_harmonics_new(meter->kit);
        meter->bins = eve_calloc_aligned(meter->kit->most_points, sizeof *meter->bins);
    }
    if (meter->analyser && meter->bins && eve_ring_init(&meter->signal, 3 * span, span))
        return meter;
    eve_quality_meter_free(meter);
    return NULL;
}

void
eve_quality_meter_free(eve_quality_meter *meter)
{
    if (!meter)
        return;
    eve_harmonics_free(meter->analyser);
    eve_cycle_kit_free(meter->kit);
    eve_ring_release(&meter->signal);
    free(meter->bins);
    free(meter);
}

void
eve_quality_meter_reset(eve_quality_meter *meter)
{
    eve_ring_clear(&meter->signal);
    meter->n_frames = 0;
    meter->n_voiced = meter->order = 0;
    meter->quality = (eve_quality){0};
}

void
eve_harmonics_around(eve_harmonics *analyser, const eve_cycle_kit *kit, const eve_ring *signal,
                     double frame, double period_frames, eve_complex *bins)
{
    eve_marks marks = {0};
    for (int mark = 0; mark <= 2 * EVE_MARKS_PER_CYCLE; mark++)
        marks.frames[mark] = frame + period_frames * ((double)mark / EVE_MARKS_PER_CYCLE - 1);
    eve_harmonics_forget(analyser);
    eve_harmonics_measure(analyser, signal, &marks, EVE_MARKS_PER_CYCLE,
                          eve_cycle_size_for(kit, NULL, period_frames), bins);
}

/* The newest two periods. Gives the count of their harmonics. */
static size_t
measure(eve_quality_meter *meter, double f0_hz, float *amplitudes)
{
    double period = meter->rate_hz / f0_hz;
    eve_harmonics_around(meter->analyser, meter->kit, &meter->signal,
                         (double)meter->n_frames - period - EVE_SINC_REACH - 2, period,
                         meter->bins);
    size_t n = (size_t)(fmin(TOP_HZ, 0.45 * meter->rate_hz) / f0_hz);
    for (size_t h = 0; h < n; h++)
        amplitudes[h] = sqrtf(eve_complex_power(meter->bins[h + 1]));
    return n;
}

static bool
is_same(double hz, double other_hz)
{
    return fabs(hz - other_hz) < SAME_PITCH * other_hz;
}

/* If every order-th harmonic stands above both its neighbours, those are sub-harmonics. A formant
 * does that to one or two harmonics, but not all along the spectrum. It takes less to stay on the
 * last hop's pitch. */
static size_t
order_of(const float *amplitudes, size_t n, double tracked_hz, double last_hz)
{
    for (size_t order = 2; order <= HIGHEST_ORDER && tracked_hz < HIGHEST_MACRO_HZ; order++) {
        size_t n_lines = n ? eve_min_size((n - 1) / order, MOST_LINES) : 0, n_standing = 0;
        for (size_t h = order - 1; h < order * n_lines; h += order)
            n_standing +=
                amplitudes[h] > STANDING_RATIO * fmaxf(amplitudes[h - 1], amplitudes[h + 1]);
        bool stays = is_same((double)order * tracked_hz, last_hz);
        if (n_lines >= FEWEST_LINES &&
            (double)n_standing >= (stays ? 0.65 : 0.85) * (double)n_lines &&
            amplitudes[order - 1] > amplitudes[order - 2])
            return order;
    }
    return 1;
}

static size_t
settle_order(eve_quality_meter *meter, const float *amplitudes, size_t n, double tracked_hz)
{
    size_t order = order_of(amplitudes, n, tracked_hz, meter->quality.f0_hz);
    meter->n_agreeing = order == meter->order ? meter->n_agreeing + 1 : 0;
    meter->order = order;
    return is_same((double)order * tracked_hz, meter->quality.f0_hz) ||
                   meter->n_agreeing >= AGREEING_HOPS
               ? order
               : 1;
}

/* With `level`, the source's fall of 6 dB an octave is taken out; without, only half of it, which
 * keeps a second formant near the band from drawing the first. The weights are squared, so that a
 * peak outweighs the rest of its band. The band's edges are soft, so a harmonic can drift across.
 */
static float
centroid_hz(const float *amplitudes, size_t n, double f0_hz, double from_hz, double to_hz,
            bool level)
{
    double sum = 0, total = 0, peak = 1e-30;
    for (size_t h = 0; h < n; h++)
        peak = amplitudes[h] > peak ? amplitudes[h] : peak;
    for (size_t h = 0; h < n; h++) {
        double hz = (double)(h + 1) * f0_hz, size = amplitudes[h] / peak * (level ? hz : sqrt(hz));
        double weight = size * size * size * size * eve_smoothstep(0.5 + 5 * (hz / from_hz - 1)) *
                        eve_smoothstep(0.5 + 5 * (1 - hz / to_hz));
        sum += weight * hz;
        total += weight;
    }
    return (float)(total > 0 ? sum / total : fmax(f0_hz, from_hz));
}

static void
follow_formants(eve_quality_meter *meter, const float *amplitudes, size_t n, double f0_hz)
{
    float hop_s = (float)((double)meter->hop_frames / meter->rate_hz);
    float share = meter->n_voiced == 1 ? 1 : hop_s / (float)FORMANT_S;
    float *hz = meter->quality.formant_hz;
    hz[0] += share * (centroid_hz(amplitudes, n, f0_hz, FIRST_FROM_HZ, FIRST_TO_HZ, false) - hz[0]);
    double from_hz = fmax(SECOND_LEAST_HZ, SECOND_FROM_RATIO * hz[0]);
    hz[1] += share * (centroid_hz(amplitudes, n, f0_hz, from_hz, SECOND_TO_HZ, true) - hz[1]);
}

static spectrum *
spectrum_at(eve_quality_meter *meter, size_t age)
{
    assert(age < SPECTRA_KEPT && age < meter->n_voiced);
    return &meter->spectra[(meter->n_voiced - age) % SPECTRA_KEPT];
}

/* The two sides cross over gradually, for the same reason as the centroid's edges. */
static void
keep_spectrum(eve_quality_meter *meter, const float *amplitudes, size_t n, double f0_hz)
{
    spectrum *now = spectrum_at(meter, 0);
    float low = 1e-30f, high = 1e-30f;
    for (size_t h = 0; h < MOST_HARMONICS; h++) {
        double hz = (double)(h + 1) * f0_hz;
        float up = (float)eve_smoothstep(2 * hz / SPLIT_HZ - 1.5),
              amplitude = h < n ? amplitudes[h] : 0;
        now->high_shape[h] = up * (float)eve_smoothstep(4 - 4 * hz / TOP_HZ) * amplitude;
        low += (1 - up) * amplitude * amplitude;
        high += now->high_shape[h] * now->high_shape[h];
    }
    now->low_level = sqrtf(low);
    for (size_t h = 0; h < MOST_HARMONICS; h++)
        now->high_shape[h] /= sqrtf(high);
}

/* A flutter is how far a cycle lies from the mean of the two beside it, which a swell or a slow
 * change of vowel does not affect. Strong and weak cycles move the level; breath moves each
 * harmonic on its own, and so the shape. */
static void
measure_flutter(eve_quality_meter *meter, size_t lag)
{
    const spectrum *after = spectrum_at(meter, 0), *at = spectrum_at(meter, lag),
                   *before = spectrum_at(meter, 2 * lag);
    float beside = (before->low_level + after->low_level) / 2, high = 0;
    for (size_t h = 0; h < MOST_HARMONICS; h++) {
        float off = at->high_shape[h] - (before->high_shape[h] + after->high_shape[h]) / 2;
        high += off * off;
    }
    meter->low_flutter[meter->n_voiced % VOTES] =
        2 * fabsf(at->low_level - beside) / (at->low_level + beside);
    meter->high_flutter[meter->n_voiced % VOTES] = sqrtf(high);
}

static void
follow_votes(const eve_quality_meter *meter, const float *votes, const double range[2],
             float *value)
{
    float sorted[VOTES];
    for (size_t i = 0, at; i < VOTES; sorted[at] = votes[i++])
        for (at = i; at > 0 && sorted[at - 1] > votes[i]; at--)
            sorted[at] = sorted[at - 1];
    double wanted = eve_clamp((sorted[VOTES / 2] - range[0]) / (range[1] - range[0]), 0, 1);
    *value += (float)((wanted - *value) * (double)meter->hop_frames / meter->rate_hz / QUALITY_S);
    *value = *value < 1e-6f ? 0 : *value;
}

eve_quality
eve_quality_meter_step(eve_quality_meter *meter, const float *hop, float f0_hz)
{
    eve_ring_write(&meter->signal, meter->n_frames, hop, meter->hop_frames);
    meter->n_frames += (int64_t)meter->hop_frames;
    meter->n_voiced = f0_hz > 0 ? meter->n_voiced + 1 : 0;
    if (meter->n_voiced == 0) {
        meter->quality.f0_hz = 0;
        return meter->quality;
    }
    if (meter->n_voiced == 1) {
        memset(meter->low_flutter, 0, sizeof meter->low_flutter);
        memset(meter->high_flutter, 0, sizeof meter->high_flutter);
        meter->quality.roughness = meter->quality.breathiness = 0;
    }
    float amplitudes[MOST_HARMONICS];
    double hz = eve_clamp(f0_hz, EVE_MIN_F0_HZ, EVE_MAX_F0_HZ);
    size_t n = measure(meter, hz, amplitudes), order = settle_order(meter, amplitudes, n, hz);
    if (order > 1)
        n = measure(meter, hz *= (double)order, amplitudes);
    meter->quality.f0_hz = f0_hz * (float)order;
    double period = meter->rate_hz / hz;
    follow_formants(meter, amplitudes, n, hz);
    keep_spectrum(meter, amplitudes, n, hz);
    size_t lag =
        (size_t)eve_clamp(round(period / (double)meter->hop_frames), 1, SPECTRA_KEPT / 2.0 - 1);
    if (meter->n_voiced > 2 * lag)
        measure_flutter(meter, lag);
    follow_votes(meter, meter->low_flutter, ROUGH_FLUTTER, &meter->quality.roughness);
    follow_votes(meter, meter->high_flutter, BREATHY_FLUTTER, &meter->quality.breathiness);
    return meter->quality;
}
