/* The models octave-rough and subharmonic. */
#include "support/check.h"

#include "base/memory.h"
#include "dsp/maths.h"
#include "models/probe.h"

static eve_stream *
even_copies_but(const char *settings)
{
    eve_stream *stream = probe_stream("octave-rough", 0, "contrast=0 shift=0 jitter=0 shimmer=0");
    probe_set(stream, settings);
    return stream;
}

static void
equal_copies_add_up_to_the_voice(void **state)
{
    (void)state;
    const test_vowel vowel = {PROBE_RATE, 0.4, 200, .vibrato_cents = 40};
    size_t n = test_vowel_frames(&vowel);
    float *x = test_vowel_render(&vowel), *y = probe_run(even_copies_but("octaves=3"), x, n);
    assert_between(test_change_db(x, y, n), -400, -60);
    free(x);
    free(y);
}

static void
one_copy_alone_is_the_voice_an_octave_down(void **state)
{
    (void)state;
    float *x = probe_harmonics(200, 8000, 0.3, PROBE_RATE);
    float *y = probe_run(even_copies_but("contrast=60"), x, PROBE_RATE);
    for (int hz = 500; hz < 7000; hz += 600)
        assert_near(probe_line_db(y, PROBE_RATE, hz, hz - 100), -0.15, 0.5);
    free(x);
    free(y);
}

static void
each_copy_has_its_gain_and_delay(void **state)
{
    (void)state;
    for (int octaves = 1; octaves <= 3; octaves++) {
        eve_stream *stream = even_copies_but("contrast=6 shift=4");
        assert_ok(eve_stream_set_param(stream, "octaves", octaves, NULL));
        size_t n_copies = (size_t)1 << octaves, first = 0;
        probe_pulses pulses = probe_pulses_through(stream, 3 * n_copies);
        for (size_t p = 1; p < n_copies; p++)
            if (probe_gain_db(&pulses, p, 200) > probe_gain_db(&pulses, first, 200))
                first = p;
        for (size_t p = 0; p < 2 * n_copies; p++) {
            double rank = (double)(p % n_copies) / (double)(n_copies - 1);
            assert_near(probe_gain_db(&pulses, first + p, 200) - probe_gain_db(&pulses, first, 200),
                        -6 * rank, 1);
            assert_near(probe_delay(&pulses, first + p), 0.04 * (rank - 0.5), 0.006);
        }
        probe_pulses_free(&pulses);
    }
}

static void
jitter_and_shimmer_are_standard_deviations(void **state)
{
    (void)state;
    probe_pulses pulses = probe_pulses_through(even_copies_but("jitter=2 shimmer=3"), 300);
    double delays = 0, steps = 0;
    for (size_t p = 1; p < pulses.n_pulses; p++) {
        delays += pow(probe_delay(&pulses, p), 2) / 299;
        steps += pow(probe_gain_db(&pulses, p, 200) - probe_gain_db(&pulses, p - 1, 200), 2) / 299;
    }
    assert_near(sqrt(delays), 0.02, 0.003);
    assert_near(sqrt(steps / 2), 3, 0.45);
    probe_pulses_free(&pulses);
}

static void
sub_harmonics_lie_evenly_from_f0_to_8_khz(void **state)
{
    (void)state;
    static const int counts[] = {1, 2, 3, 5, 8};
    const double f0_hz = 240, fall_db = 0.8;
    float *x = probe_harmonics(f0_hz, 12000, fall_db, PROBE_RATE);
    for (size_t i = 0; i < EVE_COUNT(counts); i++) {
        int count = counts[i];
        eve_stream *stream = probe_stream("subharmonic", 0, "drift=0 level=-10");
        assert_ok(eve_stream_set_param(stream, "count", count, NULL));
        float *y = probe_run(stream, x, PROBE_RATE);
        for (int line = 1; line <= count; line++) {
            double along = line / (count + 1.0);
            for (int k = 1; k < 33; k += 10)
                assert_near(probe_line_db(y, PROBE_RATE, (k + along) * f0_hz, k * f0_hz),
                            -10 - along * fall_db, 0.5);
            assert_between(probe_line_db(y, PROBE_RATE, along * f0_hz, f0_hz), -400, -38);
            assert_between(probe_line_db(y, PROBE_RATE, (35 + along) * f0_hz, 35 * f0_hz), -400,
                           -38);
        }
        assert_between(probe_line_db(y, PROBE_RATE, (5 + 0.5 / (count + 1)) * f0_hz, 5 * f0_hz),
                       -400, -38);
        free(y);
    }
    free(x);
}

static void
drift_widens_the_lines_and_keeps_their_power(void **state)
{
    (void)state;
    float *x = probe_harmonics(240, 6000, 0.8, PROBE_RATE), *y[2];
    double roughness_db[2], lines_db[2] = {0, 0};
    for (size_t i = 0; i < 2; i++) {
        y[i] = probe_run(probe_stream("subharmonic", 0, i ? "drift=1" : "drift=0"), x, PROBE_RATE);
        roughness_db[i] =
            test_measure_bands(y[i] + PROBE_RATE / 4, PROBE_RATE / 2, PROBE_RATE, 240, 1000, 4000)
                .roughness_db;
        for (int k = 5; k < 15; k++)
            lines_db[i] += probe_line_db(y[i], PROBE_RATE, k * 240 + 80, k * 240) / 10;
        free(y[i]);
    }
    assert_near(roughness_db[1], roughness_db[0], 1);
    assert_between(lines_db[1] - lines_db[0], -20, -5);
    free(x);
}

static void
a_new_count_fades_in_without_a_click(void **state)
{
    (void)state;
    const size_t n = PROBE_RATE;
    float *x = probe_harmonics(240, 1000, 0, n);
    eve_stream *stream = probe_stream("subharmonic", EVE_STREAM_LIVE, "drift=0 level=-6 count=1");
    eve_stream_process(stream, x, x, n / 4);
    probe_set(stream, "count=4");
    eve_stream_process(stream, x + n / 4, x + n / 4, n - n / 4);
    float *bend = test_silence(n); /* the third difference, in which a click stands out */
    for (size_t i = 3; i < n; i++)
        bend[i] = x[i] - 3 * x[i - 1] + 3 * x[i - 2] - x[i - 3];
    assert_between(test_peak(bend + n / 4, n / 10), 0, 1.2 * test_peak(bend + n / 2, n / 4));
    free(bend);
    assert_near(probe_line_db(x + n / 2, n / 2, 480 + 48, 480), -6, 0.5);
    assert_between(probe_line_db(x + n / 2, n / 2, 480 + 120, 480), -400, -38);
    eve_stream_free(stream);
    free(x);
}

int
main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(equal_copies_add_up_to_the_voice),
        cmocka_unit_test(one_copy_alone_is_the_voice_an_octave_down),
        cmocka_unit_test(each_copy_has_its_gain_and_delay),
        cmocka_unit_test(jitter_and_shimmer_are_standard_deviations),
        cmocka_unit_test(sub_harmonics_lie_evenly_from_f0_to_8_khz),
        cmocka_unit_test(drift_widens_the_lines_and_keeps_their_power),
        cmocka_unit_test(a_new_count_fades_in_without_a_click),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
