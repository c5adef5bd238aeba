/* Rebuilding voices whose pitch, envelope and roughness are known. */
#include "support/check.h"

#include <math.h>
#include <string.h>

#include "base/memory.h"
#include "dsp/maths.h"
#include "support/failing_alloc.h"
#include "support/signals.h"

#define RATE 22050.0

static const double EDGES_HZ[] = {0, 1000, 2000, 4000, 8000};

static float *
rebuilt(const float *x, size_t n, double rate_hz, double f0_hz, double roughness)
{
    float *y = test_silence(n);
    assert_ok(eve_resynthesize(x, n, rate_hz, f0_hz, roughness, y, NULL));
    return y;
}

static test_bands
middle_band(const float *x, const test_vowel *vowel, size_t band)
{
    size_t edge = (size_t)(0.15 * vowel->rate_hz);
    return test_measure_bands(x + edge, test_vowel_frames(vowel) - 2 * edge, vowel->rate_hz,
                              vowel->f0_hz, EDGES_HZ[band], EDGES_HZ[band + 1]);
}

/* The power of the lines at this fraction of the pitch above the first ten harmonics. */
static double
lines_db(const float *x, const test_vowel *vowel, double fraction)
{
    double power = 0;
    for (int k = 1; k <= 10; k++)
        power += pow(test_amplitude(x, test_vowel_frames(vowel), vowel->rate_hz,
                                    (k + fraction) * vowel->f0_hz),
                     2);
    return eve_power_to_db(power);
}

static void
a_growl_keeps_its_order_roughness_and_timbre(void **state)
{
    (void)state;
    static const test_vowel growls[] = {{RATE, 1, 140, .order = 2, .depth = 0.5},
                                        {48000, 1, 210, .order = 3, .depth = 0.7},
                                        {RATE, 1, 370, .order = 5, .depth = 0.7}};
    for (const test_vowel *v = growls; v < growls + EVE_COUNT(growls); v++) {
        float *x = test_vowel_render(v);
        float *y = rebuilt(x, test_vowel_frames(v), v->rate_hz, -1, 1);
        for (size_t b = 0; b < EVE_ROUGHNESS_BANDS; b++) {
            test_bands before = middle_band(x, v, b), after = middle_band(y, v, b);
            assert_near(after.roughness_db, before.roughness_db, 2.5);
            assert_near(after.level_db, before.level_db, 2);
        }
        assert_between(lines_db(y, v, 1.0 / v->order) - lines_db(y, v, 1 / (v->order + 0.5)), 15,
                       200);
        assert_near(test_level_db(y, test_vowel_frames(v)), test_level_db(x, test_vowel_frames(v)),
                    1);
        free(x);
        free(y);
    }
}

static void
less_roughness_is_smoother_and_as_loud(void **state)
{
    (void)state;
    const test_vowel v = {RATE, 1, 210, .order = 3, .depth = 0.7};
    size_t n = test_vowel_frames(&v);
    float *x = test_vowel_render(&v);
    double rough_db = middle_band(x, &v, 0).roughness_db;
    float *half = rebuilt(x, n, RATE, 210, 0.5), *none = rebuilt(x, n, RATE, 210, 0);
    assert_near(middle_band(half, &v, 0).roughness_db, rough_db - 6, 2);
    assert_between(middle_band(none, &v, 0).roughness_db, -300, rough_db - 20);
    assert_near(test_level_db(half, n), test_level_db(x, n), 1);
    assert_near(test_level_db(none, n), test_level_db(x, n), 1);
    free(x);
    free(half);
    free(none);
}

static void
a_clean_voice_stays_clean_and_its_hiss_stays_hiss(void **state)
{
    (void)state;
    const test_vowel v = {RATE, 1, .f0_hz = 180}, hiss = {RATE, 0.6, .f0_hz = 180};
    size_t n_sung = test_vowel_frames(&v), n = n_sung + test_vowel_frames(&hiss);
    float *x = test_noise(n, 0.01, 1), *sung = test_vowel_render(&v);
    memcpy(x, sung, n_sung * sizeof *x);
    for (int roughness = 0; roughness <= 1; roughness++) {
        float *y = rebuilt(x, n, RATE, -1, roughness);
        assert_between(middle_band(y, &v, 1).roughness_db, -300, -30);
        assert_between(middle_band(y + n_sung, &hiss, 2).roughness_db, -2, 0);
        assert_near(middle_band(y + n_sung, &hiss, 2).level_db,
                    middle_band(x + n_sung, &hiss, 2).level_db, 1.5);
        free(y);
    }
    free(x);
    free(sung);
}

/* A shout with a formant on its second harmonic, which the singing tracker takes for the pitch. */
static void
one_strong_harmonic_does_not_become_the_pitch(void **state)
{
    (void)state;
    const size_t n = (size_t)RATE;
    const double f0_hz = 450, weak = 0.015;
    float *x = test_noise(n, 0.02, 1);
    for (size_t i = 0; i < n; i++)
        for (int k = 1; k <= 8; k++)
            x[i] += (float)((k == 2 ? 0.4 : weak) * sin(EVE_TAU * k * f0_hz * (double)i / RATE));
    float *y = rebuilt(x, n, RATE, -1, 0);
    for (int k = 5; k <= 7; k += 2)
        assert_near(20 * log10(test_amplitude(y, n, RATE, k * f0_hz) / weak), 0, 3);
    free(x);
    free(y);
}

static void
odd_input_is_rebuilt_or_refused(void **state)
{
    (void)state;
    float *noise = test_noise(8000, 0.1, 1), *silence = test_silence(8000), *y = test_silence(8000);
    for (size_t n = 0; n <= 8000; n = 20 * n + 1) {
        assert_ok(eve_resynthesize(noise, n, 8000, -1, 1, y, NULL));
        assert_between(test_level_db(y, n + 1), -400, -14);
        assert_ok(eve_resynthesize(noise, n, 8000, 1400, 1, y, NULL));
    }
    assert_ok(eve_resynthesize(silence, 8000, 8000, -1, 1, y, NULL));
    assert_memory_equal(y, silence, 8000 * sizeof *y);
    assert_int_equal(eve_resynthesize(noise, 8000, 8000, 0, 0.5, y, NULL), EVE_ERR_UNSUITABLE);
    assert_int_equal(eve_resynthesize(noise, 8000, 8000, -1, NAN, y, NULL), EVE_ERR_ARG);
    assert_int_equal(eve_resynthesize(noise, 8000, 8000, 20, 1, y, NULL), EVE_ERR_ARG);
    assert_int_equal(eve_resynthesize(noise, 8000, 100, -1, 1, y, NULL), EVE_ERR_ARG);
    assert_int_equal(eve_resynthesize(noise, 8000 * 601, 8000, -1, 1, y, NULL), EVE_ERR_LIMIT);
    free(noise);
    free(silence);
    free(y);
}

static eve_status
rebuild_briefly(void *audio)
{
    float out[2000];
    return eve_resynthesize(audio, EVE_COUNT(out), 8000, 200, 0.5, out, NULL);
}

static void
every_allocation_may_fail(void **state)
{
    (void)state;
    float *x = test_vowel_render(&(test_vowel){8000, 0.25, .f0_hz = 200});
    assert_in_range(failing_alloc_sweep(rebuild_briefly, x, EVE_OK), 25, 200);
    free(x);
}

int
main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_growl_keeps_its_order_roughness_and_timbre),
        cmocka_unit_test(less_roughness_is_smoother_and_as_loud),
        cmocka_unit_test(a_clean_voice_stays_clean_and_its_hiss_stays_hiss),
        cmocka_unit_test(one_strong_harmonic_does_not_become_the_pitch),
        cmocka_unit_test(odd_input_is_rebuilt_or_refused),
        cmocka_unit_test(every_allocation_may_fail),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
