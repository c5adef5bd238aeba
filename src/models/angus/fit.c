/* An exemplar's layer holds each band's fast gain, which is just what a modulator multiplies the
 * voice by. Its power against the steady harmonic's gives the depth, the way that this rises with
 * frequency the high-pass, and the part of it that repeats every macro period the lines. What does
 * not repeat goes to modulators so noisy that their side bands run together. */
#include "models/angus/fit.h"

#include "base/memory.h"
#include "exemplar/style.h"
#include "voice/harmonics.h"

enum {
    MOST_PROBES = 24,    /* bands at which the depth is fitted */
    MOST_ORDER = 12,     /* longer macro periods count as none */
    LINE_BANDS = 4,      /* those in which lines are looked for, ... */
    LINE_ROWS = 192,     /* ... and over how much of the loop */
    NOISY_MODULATORS = 7 /* down to f0 / 8, which is as close to a harmonic as roughness is read */
};

static const float BOTTOM_HZ = 300;
/* The power of the side bands over that of the voice. At the most, 11% of it stays harmonic. */
static const float LEAST_POWER = 1e-3f, MOST_POWER = 8;
static const float HIGHPASSES_HZ[] = {0, 150, 220, 330, 470, 680, 1000, 1400, 2000, 2800, 4000};

typedef struct {
    const eve_layer *layer;
    int order;
} choice;

static choice
nearest_layer(const eve_style *style, double f0_hz)
{
    choice best = {style->layers[0], 0};
    double least = INFINITY;
    for (size_t i = 0; i < style->n_exemplars; i++) {
        const eve_exemplar *exemplar = style->exemplars[i];
        for (size_t k = 0; k < exemplar->n_layers; k++) {
            double ratio = exemplar->layers[k].f0_hz / f0_hz, distance = ratio + 1 / ratio;
            if (distance < least) {
                least = distance;
                best = (choice){&exemplar->layers[k], exemplar->character.order};
            }
        }
    }
    return best;
}

static size_t
bands_below_top(const eve_layer *layer)
{
    return (size_t)eve_clamp(EVE_BREATHY_HZ / layer->f0_hz, 1, (double)layer->n_bands);
}

/* Shares of power are compared by this. In dB a clean band would outweigh all the others, and as
 * they are it would count for nothing. */
static float
compressed(float share)
{
    return sqrtf(fmaxf(share, 0));
}

/* The rough share of a band's power, compressed, at bands that lie evenly over the octaves. */
typedef struct {
    size_t n;
    float hz[MOST_PROBES], share[MOST_PROBES];
} profile;

static profile
profile_of(const eve_layer *layer)
{
    profile p = {.n = MOST_PROBES};
    float highest = (float)bands_below_top(layer),
          lowest = eve_clampf(BOTTOM_HZ / (float)layer->f0_hz, 1, highest);
    float step = powf(highest / lowest, 1.0f / (MOST_PROBES - 1)), harmonic = lowest;
    for (size_t i = 0; i < p.n; i++) {
        size_t b = (size_t)(harmonic - 0.5f);
        p.hz[i] = (float)(b + 1) * (float)layer->f0_hz;
        p.share[i] = compressed(1 - layer->steadiness[b] * layer->steadiness[b]);
        harmonic *= step;
    }
    return p;
}

typedef struct {
    float power, highpass_hz;
    float excess, squared_error; /* of the shares that they would give */
} trial;

static trial
try_setting(const profile *p, float power, float highpass_hz)
{
    trial t = {power, highpass_hz, 0, 0};
    for (size_t i = 0; i < p->n; i++) {
        float x = highpass_hz / p->hz[i], passed = 1 / (1 + x * x * x * x);
        float error = compressed(power * passed / (1 + power * passed)) - p->share[i];
        t.excess += error;
        t.squared_error += error * error;
    }
    return t;
}

/* For each high-pass, the power that makes the voice as rough overall; then the closest of those.
 */
static trial
fit_power(const profile *p)
{
    trial best = {.squared_error = INFINITY};
    for (size_t i = 0; i < EVE_COUNT(HIGHPASSES_HZ); i++) {
        float low = LEAST_POWER, high = MOST_POWER;
        trial t;
        for (int halving = 0; halving < 9; halving++) {
            t = try_setting(p, sqrtf(low * high), HIGHPASSES_HZ[i]);
            *(t.excess > 0 ? &high : &low) = t.power;
        }
        if (t.squared_error < best.squared_error)
            best = t;
    }
    return best;
}

/* Adds to correlation[lag] for lag 0 and for `period` lags around `period`. */
static void
correlate_band(const eve_layer *layer, size_t b, size_t period, double *correlation)
{
    size_t length = layer->loop_end - layer->loop_start, n = eve_min_size(length, LINE_ROWS);
    const eve_gain *gains = layer->gains + (layer->loop_start + (length - n) / 2) * layer->n_bands;
    _Alignas(32) float rough[2 * LINE_ROWS];
    for (size_t row = 0; row < n; row++) {
        eve_gain gain = gains[row * layer->n_bands + b];
        rough[2 * row] = (float)gain.re / EVE_GAIN_UNIT - layer->steadiness[b];
        rough[2 * row + 1] = (float)gain.im / EVE_GAIN_UNIT;
    }
    for (size_t lag = 0; lag < period + period / 2 && lag < n; lag = lag ? lag + 1 : period / 2) {
        float re = 0, im = 0;
        for (size_t i = 0; i < 2 * (n - lag); i += 2) {
            re += rough[i] * rough[i + 2 * lag];
            im += rough[i + 1] * rough[i + 1 + 2 * lag];
        }
        correlation[lag] += (re + im) / (double)(n - lag);
    }
}

/* The share of the rough power in the line of each modulator. A line at j / order goes to the
 * modulator that is nearest. */
static void
measure_lines(const eve_layer *layer, size_t order, double *shares)
{
    size_t period = order * EVE_ROWS_PER_CYCLE, n_bands = bands_below_top(layer);
    double correlation[2 * MOST_ORDER * EVE_ROWS_PER_CYCLE] = {1e-9};
    for (size_t i = 0; i < LINE_BANDS; i++)
        correlate_band(layer, (i + 1) * n_bands / (LINE_BANDS + 1), period, correlation);
    for (size_t j = 1; 2 * j <= order; j++) {
        double sum = 0;
        for (size_t lag = period / 2; lag < period + period / 2; lag++)
            sum += correlation[lag] * cos(EVE_TAU * (double)(j * lag) / (double)period);
        shares[(order + j / 2) / j - 2] += fmax(0, 2 * sum / (double)period / correlation[0]);
    }
}

/* The part of the way from a harmonic to the next that is nearest to a modulator's side band. */
static double
width_of(double divisor)
{
    return fmin(0.5, 1 / (divisor - 0.5)) - 1 / (divisor + 0.5);
}

void
eve_regime_fit(const eve_style *style, double f0_hz, eve_regime *regime)
{
    choice c = nearest_layer(style, f0_hz);
    profile p = profile_of(c.layer);
    trial fit = fit_power(&p);
    size_t order = c.order >= 2 && c.order <= MOST_ORDER ? (size_t)c.order : 0;
    double lines[EVE_MOST_MODULATORS] = {0}, in_lines = 0;
    if (order)
        measure_lines(c.layer, order, lines);
    *regime = (eve_regime){.n_modulators = eve_max_size(NOISY_MODULATORS + 1, order) - 1};

    double widths = 0;
    for (size_t i = 0; i < regime->n_modulators; i++) {
        in_lines += lines[i];
        widths += width_of((double)(i + 2));
    }
    /* Noise of this amplitude makes the side bands of modulator k as wide as they lie apart, which
     * is f0 / k^2. */
    double merging_amp = sqrt(3 * EVE_ANGUS_NOISE_RATE_HZ / (EVE_TAU * f0_hz));
    for (size_t i = 0; i < regime->n_modulators; i++) {
        double divisor = (double)(i + 2), line = lines[i] / fmax(1, in_lines);
        double noisy = fmax(0, 1 - in_lines) * width_of(divisor) / widths;
        /* Held to the pulses, the side bands at f0 / 2 add in pairs, to twice the power. */
        double needed = (i == 0 ? line / 2 : line) + noisy;
        regime->modulators[i] = (eve_modulator_setting){
            .divisor = divisor,
            .depth = sqrt(2 * fit.power * needed),
            .highpass_hz = fit.highpass_hz,
            .noise_amp = merging_amp * noisy / (line + noisy + 1e-9),
        };
    }
}
