#include "support/check.h"

#include "base/memory.h"
#include "dsp/cycle.h"
#include "dsp/fft.h"
#include "dsp/random.h"
#include "dsp/rate.h"
#include "support/signals.h"

/* Lengths with and without a remainder after the vector loop, and with an odd half. */
static void
fft_agrees_with_the_definition(void **state)
{
    (void)state;
    static const size_t lengths[] = {2, 4, 6, 10, 14, 16, 20, 42, 96, 160};
    for (size_t i = 0; i < EVE_COUNT(lengths); i++) {
        size_t n = lengths[i];
        float *x = eve_calloc_aligned(n, sizeof *x), *y = eve_calloc_aligned(n, sizeof *y);
        eve_complex *bins = eve_calloc_aligned(n / 2 + 1, sizeof *bins);
        eve_fft *fft = eve_fft_new(n);
        eve_random random = eve_random_seeded(n);
        for (size_t t = 0; t < n; t++)
            x[t] = (float)eve_random_below(&random, 2001) / 1000 - 1;
        eve_fft_forward(fft, x, bins);
        for (size_t k = 0; k <= n / 2; k++) {
            double re = 0, im = 0;
            for (size_t t = 0; t < n; t++) {
                re += x[t] * cos(EVE_TAU * (double)(k * t) / (double)n);
                im -= x[t] * sin(EVE_TAU * (double)(k * t) / (double)n);
            }
            assert_near(bins[k].re, re, 1e-5);
            assert_near(bins[k].im, im, 1e-5);
        }
        eve_fft_inverse(fft, bins, y);
        for (size_t t = 0; t < n; t++)
            assert_near(y[t] / (float)n, x[t], 1e-6);
        eve_fft_free(fft);
        free(x);
        free(y);
        free(bins);
    }
}

static void
cycle_sizes_fit_every_period_closely(void **state)
{
    (void)state;
    eve_cycle_kit *kit = eve_cycle_kit_new(4096);
    for (size_t period = 128; period <= 4096; period++) {
        size_t n_points = eve_cycle_size_for(kit, NULL, (double)period)->n_points;
        assert_between((double)n_points / (double)period, 1, 4.0 / 3);
        assert_int_equal(n_points % (EVE_MARKS_PER_CYCLE * EVE_LANES), 0);
    }
    eve_cycle_kit_free(kit);
}

static void
rate_conversion_keeps_time_and_level(void **state)
{
    (void)state;
    float *x = test_silence(8000), *wanted = test_silence(12000);
    for (size_t i = 0; i < 8000; i++)
        x[i] = (float)sin(EVE_TAU * 3000 * (double)i / 32000);
    for (size_t i = 0; i < 12000; i++)
        wanted[i] = (float)sin(EVE_TAU * 3000 * (double)i / 48000);
    size_t n = 0;
    float *y = eve_rate_convert(x, 8000, 1.5, EVE_RATE_GOOD, &n);
    assert_int_equal(n, 12000);
    assert_between(test_change_db(wanted + 500, y + 500, n - 1000), -200, -80);
    free(x);
    free(y);
    free(wanted);
}

static void
noise_has_unit_variance_and_follows_its_seed(void **state)
{
    (void)state;
    float *a = test_noise(20000, 1, 1), *b = test_noise(20000, 1, 1), *c = test_noise(20000, 1, 2);
    assert_near(test_level_db(a, 20000), 0, 0.15);
    assert_memory_equal(a, b, 20000 * sizeof *a);
    assert_near(test_change_db(a, c, 20000), 3, 0.2);
    free(a);
    free(b);
    free(c);
}

int
main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(fft_agrees_with_the_definition),
        cmocka_unit_test(cycle_sizes_fit_every_period_closely),
        cmocka_unit_test(rate_conversion_keeps_time_and_level),
        cmocka_unit_test(noise_has_unit_variance_and_follows_its_seed),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
