/* Synthetic signals with known answers, and meters that do not use the library's analysis.
 * Arrays come from malloc and belong to the caller; running out of memory aborts. */
#ifndef EVE_TEST_SIGNALS_H
#define EVE_TEST_SIGNALS_H

#include <stddef.h>
#include <stdint.h>

/* A sung vowel peaking at 0.3. Fields left at zero switch their feature off. */
typedef struct {
    double rate_hz;
    double length_s;
    double f0_hz;
    double glide_to_hz;   /* the pitch at the end, reached evenly in cents */
    double vibrato_cents; /* at 5.5 Hz */
    int order;            /* harmonics are modulated at f0 / order ... */
    double depth;         /* ... as 1 + depth * cos ... */
    double rough_from_hz; /* ... from here ... */
    double rough_to_hz;   /* ... to here (0: to the top) */
} test_vowel;

size_t test_vowel_frames(const test_vowel *vowel);
double test_vowel_f0_hz(const test_vowel *vowel, double time_s);
float *test_vowel_render(const test_vowel *vowel);

float *test_silence(size_t n_frames);
float *test_noise(size_t n_frames, double rms, uint64_t seed);

double test_cents(double hz, double reference_hz);
double test_level_db(const float *x, size_t n_frames);
/* The power of y - x over that of x. */
double test_change_db(const float *x, const float *y, size_t n_frames);
/* The amplitude of the sinusoid at hz, under a Hann window over all of x. */
double test_amplitude(const float *x, size_t n_frames, double rate_hz, double hz);

/* Power in the bands of the harmonics of a steady f0_hz that lie in [from_hz, to_hz). */
typedef struct {
    double level_db;     /* of the whole bands */
    double roughness_db; /* the median band's share that is off its harmonic; -1 is noise */
} test_bands;

test_bands test_measure_bands(const float *x, size_t n_frames, double rate_hz, double f0_hz,
                              double from_hz, double to_hz);

#endif
