/* The parameters that shape the voice itself: effort, formant and keep_note. */
#include "support/check.h"

#include "base/memory.h"
#include "dsp/maths.h"
#include "models/probe.h"

enum {
    RATE = PROBE_RATE,
    N_FRAMES = RATE
};

static int
make_style(void **state)
{
    *state = test_style(&(test_vowel){RATE, .length_s = 1.5}, 1);
    return 0;
}

static int
free_style(void **state)
{
    eve_style_free(*state);
    return 0;
}

static float *
morph(const eve_style *style, unsigned flags, const char *settings, const float *x)
{
    eve_stream *stream = test_stream("morph", RATE, 1, flags, style);
    probe_set(stream, settings);
    float *y = probe_run(stream, x, N_FRAMES);
    assert_near(test_level_db(y + N_FRAMES / 4, N_FRAMES / 2),
                test_level_db(x + N_FRAMES / 4, N_FRAMES / 2), 0.3);
    return y;
}

/* By how much a line has risen against another. */
static double
lift_db(const float *x, const float *y, double hz, double reference_hz)
{
    return probe_line_db(y, N_FRAMES, hz, reference_hz) -
           probe_line_db(x, N_FRAMES, hz, reference_hz);
}

static void
effort_weakens_the_fundamental_and_adds_presence(void **state)
{
    /* A bright voice, one of the usual presence and a dull one, by their fall at each harmonic. */
    static const double cases[][2] = {{0.3, 5}, {1.9, 8}, {4, 14}};
    for (size_t i = 0; i < 2 * EVE_COUNT(cases); i++) {
        float *x = probe_harmonics(200, 9000, cases[i / 2][0], N_FRAMES);
        float *y = morph(*state, i % 2, "depth=0 effort=1", x);
        assert_near(lift_db(x, y, 200, 600), -6, 0.2);
        assert_near(lift_db(x, y, 3000, 600), cases[i / 2][1], 0.3);
        assert_near(lift_db(x, y, 1000, 600), 0, 0.7);
        free(y);
        y = morph(*state, i % 2, "depth=0 effort=0.5", x);
        assert_near(lift_db(x, y, 3000, 200), (cases[i / 2][1] + 6) / 2, 0.3);
        free(x);
        free(y);
    }
}

/* Harmonics of 125 Hz under one broad peak. */
static float *
one_formant(double peak_hz)
{
    float *x = test_silence(N_FRAMES);
    for (int hz = 125; hz < 5000; hz += 125) {
        double octaves = log2(hz / peak_hz), size = 0.01 + 0.03 * exp(-8 * octaves * octaves);
        for (int i = 0; i < N_FRAMES; i++)
            x[i] += (float)(size * cos(EVE_TAU * hz * i / RATE + 0.001 * hz * hz / 125));
    }
    return x;
}

static void
formant_moves_the_peak_and_leaves_the_pitch(void **state)
{
    static const struct {
        const char *settings;
        double semitones;
    } cases[] = {{"depth=0 formant=4", 4}, {"depth=0 formant=-6", -6}};
    float *x = one_formant(1000);
    for (size_t i = 0; i < 2 * EVE_COUNT(cases); i++) {
        float *wanted = one_formant(1000 * exp2(cases[i / 2].semitones / 12));
        float *y = morph(*state, i % 2, cases[i / 2].settings, x);
        for (int hz = 250; hz <= 3000; hz += 125)
            assert_near(lift_db(wanted, y, hz, 125), 0, 1);
        assert_between(test_measure_bands(y + RATE / 4, RATE / 2, RATE, 125, 0, 4000).roughness_db,
                       -200, -35);
        free(wanted);
        free(y);
    }
    free(x);
}

static double
roughness_db(const float *y, double f0_hz, double harmonic)
{
    return test_measure_bands(y + RATE / 8, 3 * RATE / 4, RATE, f0_hz, (harmonic - 0.5) * f0_hz,
                              (harmonic + 0.5) * f0_hz)
        .roughness_db;
}

/* 0.55 of noise's real side has 0.15 of its power, and a fifth of that is too slow to count. */
static void
keep_note_holds_more_harmonics_of_a_lower_voice(void **state)
{
    static const double cases[][2] = {{105, 5}, {230, 3}, {800, 1}}; /* pitch, harmonics held */
    for (size_t i = 0; i < 2 * EVE_COUNT(cases); i++) {
        double f0_hz = cases[i / 2][0], held = cases[i / 2][1];
        float *x = probe_harmonics(f0_hz, 9000, 1, N_FRAMES);
        float *y = morph(*state, i % 2, "keep_note=1", x);
        assert_near(roughness_db(y, f0_hz, 1), -10, 2);
        assert_near(roughness_db(y, f0_hz, held), -10, 2);
        assert_near(roughness_db(y, f0_hz, ceil(1.5 * held + 0.1)), -1, 1);
        free(y);
        y = morph(*state, i % 2, "keep_note=2", x);
        assert_between(roughness_db(y, f0_hz, held), -200, -30);
        free(x);
        free(y);
    }
}

static void
a_held_harmonic_has_even_side_bands(void **state)
{
    float *x = probe_harmonics(300, 9000, 1, N_FRAMES), *y = morph(*state, 0, "keep_note=1", x);
    for (int hz = 30; hz < 100; hz += 13)
        assert_near(probe_line_db(y, N_FRAMES, 300 + hz, 300 - hz), 0, 1);
    free(x);
    free(y);
}

int
main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(effort_weakens_the_fundamental_and_adds_presence),
        cmocka_unit_test(formant_moves_the_peak_and_leaves_the_pitch),
        cmocka_unit_test(keep_note_holds_more_harmonics_of_a_lower_voice),
        cmocka_unit_test(a_held_harmonic_has_even_side_bands),
    };
    return cmocka_run_group_tests(tests, make_style, free_style);
}
