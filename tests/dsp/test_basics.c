#include "support/check.h"

#include "base/memory.h"
#include "dsp/fft.h"
#include "dsp/random.h"
#include "dsp/rate.h"
#include "support/signals.h"

static void
fft_finds_a_cosine_and_returns(void **state)
{
    (void)state;
    enum {
        N = 256
    };
    float *x = eve_calloc_aligned(N, sizeof *x), *y = eve_calloc_aligned(N, sizeof *y);
    eve_complex *bins = eve_calloc_aligned(N / 2 + 1, sizeof *bins);
    eve_fft *fft = eve_fft_new(N);
    for (size_t i = 0; i < N; i++)
        x[i] = (float)cos(EVE_TAU * 5 * (double)i / N + 0.5);
    eve_fft_forward(fft, x, bins);
    assert_near(sqrtf(eve_complex_power(bins[5])), N / 2.0, 1e-3);
    assert_near(atan2f(bins[5].im, bins[5].re), 0.5, 1e-5);
    eve_fft_inverse(fft, bins, y);
    assert_near(y[17] / N, x[17], 1e-5);
    eve_fft_free(fft);
    free(x);
    free(y);
    free(bins);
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
        cmocka_unit_test(fft_finds_a_cosine_and_returns),
        cmocka_unit_test(rate_conversion_keeps_time_and_level),
        cmocka_unit_test(noise_has_unit_variance_and_follows_its_seed),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
