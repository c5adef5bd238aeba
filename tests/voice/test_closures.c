/* Glottal closures, on the usual models of the pulse, through vowels, over the range of pitch. */
#include "support/check.h"

#include <complex.h>

#include "base/memory.h"
#include "voice/closures.h"

enum {
    POINTS = 1024,
    HARMONICS = 64
};

/* The slope of the glottal flow, at t cycles after the glottis opens. It closes at OPEN. */
typedef double pulse_shape(double t);
static const double OPEN = 0.6;

static double
rosenberg(double t)
{
    const double rise = 0.43, fall = OPEN - rise, pi = EVE_TAU / 2;
    if (t < rise)
        return sin(pi * t / rise) / rise;
    return t < OPEN ? -sin(pi / 2 * (t - rise) / fall) / fall : 0;
}

/* KLGLOTT88. */
static double
klatt(double t)
{
    return t < OPEN ? t / OPEN * (2 - 3 * t / OPEN) : 0;
}

/* Liljencrants and Fant's, with a growth at which the flow about returns to 0. */
static double
lf(double t, double peak, double growth, double closing)
{
    if (t < OPEN)
        return -exp(growth * (t - OPEN)) * sin(EVE_TAU / 2 * t / peak) /
               sin(EVE_TAU / 2 * OPEN / peak);
    return -exp(-(t - OPEN) / closing);
}

static double
lf_pressed(double t)
{
    return lf(t, 0.47, 7.0, 0.005);
}

static double
lf_lax(double t)
{
    return lf(t, 0.42, 1.4, 0.06);
}

/* With the closure at time 0. */
static void
harmonics_of(pulse_shape *shape, double complex *source)
{
    for (size_t k = 0; k < HARMONICS; k++)
        source[k] = 0;
    for (size_t i = 0; i < POINTS; i++) {
        double t = ((double)i + 0.5) / POINTS;
        double complex turn = cexp(-EVE_TAU * I * (t - OPEN)), term = shape(t) / POINTS;
        for (size_t k = 0; k < HARMONICS; k++)
            source[k] += term *= turn;
    }
}

typedef enum {
    TUBE,    /* a formant in every kHz, as a vocal tract has */
    CASCADE, /* five, and then a steep fall, as a formant synthesizer has */
    N_TRACTS
} tract;

static const double VOWELS[][3] = {{730, 1090, 2440}, {270, 2290, 3010}, {300, 870, 2240},
                                   {530, 1840, 2480}, {570, 840, 2410},  {850, 1220, 2810}};

static double complex
response(tract kind, const double *vowel, double hz)
{
    const double rate_hz = 44100;
    double complex gain = 1, delay = cexp(-EVE_TAU * I * hz / rate_hz);
    for (int i = 0; i < (kind == TUBE ? 22 : 5); i++) {
        double formant_hz = i < 3 ? vowel[i] : 500 + 1000 * i;
        double complex pole = cexp(EVE_TAU * (I * formant_hz - 25 - formant_hz / 50) / rate_hz);
        gain *= (1 - pole) * (1 - conj(pole)) / ((1 - pole * delay) * (1 - conj(pole) * delay));
    }
    return gain;
}

/* In cycles. */
static double
error_of(const double complex *source, tract kind, const double *vowel, double f0_hz, double onset)
{
    eve_complex harmonics[HARMONICS];
    size_t n = eve_min_size(HARMONICS, (size_t)(16000 / f0_hz));
    for (size_t k = 1; k <= n; k++) {
        double complex h = source[k - 1] * response(kind, vowel, (double)k * f0_hz) *
                           cexp(-EVE_TAU * I * (double)k * onset);
        harmonics[k - 1] = (eve_complex){(float)creal(h), (float)cimag(h)};
    }
    eve_closures closures;
    double first = eve_closures_follow(&closures, 0, harmonics, n, f0_hz);
    /* At any pitch, the place stays where it was found. */
    for (int64_t mark = 1; mark < 4 * EVE_MARKS_PER_CYCLE; mark++)
        assert_near(eve_closures_follow(&closures, mark, harmonics, n, f0_hz) - first,
                    (double)mark / EVE_MARKS_PER_CYCLE, 1e-3);
    return fabs(remainder(first + onset, 1));
}

static void
closures_are_found_within_the_stated_limits(void **state)
{
    (void)state;
    static pulse_shape *const shapes[] = {rosenberg, klatt, lf_pressed, lf_lax};
    static const struct {
        double hz, mean[N_TRACTS], worst[N_TRACTS];
    } limits[] = {
        {55, {0.01, 0.03}, {0.02, 0.05}},  {110, {0.01, 0.05}, {0.03, 0.07}},
        {220, {0.01, 0.07}, {0.03, 0.1}},  {330, {0.03, 0.1}, {0.06, 0.25}},
        {440, {0.04, 0.11}, {0.08, 0.25}}, {600, {0.06, 0.12}, {0.12, 0.3}},
        {880, {0.06, 0.3}, {0.12, 0.5}}, /* on the cascade, no better than chance from here */
        {1400, {0.06, 0.3}, {0.12, 0.5}},
    };
    double complex sources[EVE_COUNT(shapes)][HARMONICS];
    for (size_t s = 0; s < EVE_COUNT(shapes); s++)
        harmonics_of(shapes[s], sources[s]);
    const size_t n_trials = EVE_COUNT(shapes) * EVE_COUNT(VOWELS);
    for (size_t p = 0; p < EVE_COUNT(limits); p++) {
        for (tract kind = TUBE; kind < N_TRACTS; kind++) {
            double mean = 0, worst = 0;
            for (size_t i = 0; i < n_trials; i++) {
                double error =
                    error_of(sources[i % EVE_COUNT(shapes)], kind, VOWELS[i / EVE_COUNT(shapes)],
                             limits[p].hz, 0.137 * (double)i);
                mean += error / (double)n_trials;
                worst = fmax(worst, error);
            }
            print_message("%4.0f Hz, %s: mean %.3f, worst %.3f of a cycle\n", limits[p].hz,
                          kind == TUBE ? "tube" : "cascade", mean, worst);
            assert_between(mean, 0, limits[p].mean[kind]);
            assert_between(worst, 0, limits[p].worst[kind]);
        }
    }
}

int
main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(closures_are_found_within_the_stated_limits),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
