/* The model angus: side bands, noise, transitions, and fitting it to a style. */
#include "support/check.h"

#include "base/memory.h"
#include "models/angus/fit.h"
#include "models/probe.h"

/* Given its pitch, a lone harmonic shows each side band with no other on top of it. */
static const double F0_HZ = 400, CARRIER_HZ = 2000;

static eve_stream *
plain_but(unsigned flags, const char *settings)
{
    eve_stream *stream = probe_stream("angus", flags, "noise_amp=0 highpass=0 depth=0.4");
    probe_set(stream, settings);
    eve_stream_set_f0(stream, F0_HZ);
    return stream;
}

static float *
carrier_through(eve_stream *stream, size_t n)
{
    float *x = probe_harmonics(CARRIER_HZ, CARRIER_HZ, 0, n), *y = probe_run(stream, x, n);
    free(x);
    return y;
}

static double
side_band_db(const float *y, size_t n, double divisor)
{
    return probe_line_db(y, n, CARRIER_HZ + F0_HZ / divisor, CARRIER_HZ);
}

static double
half_db(double depth)
{
    return 20 * log10(depth / 2);
}

static void
a_tracked_vowel_gets_side_bands_of_half_the_depth(void **state)
{
    (void)state;
    const test_vowel vowel = {PROBE_RATE, 1, .f0_hz = 240};
    size_t n = test_vowel_frames(&vowel);
    float *x = test_vowel_render(&vowel);
    for (unsigned flags = 0; flags <= EVE_STREAM_LIVE; flags++) {
        float *y = probe_run(
            probe_stream("angus", flags, "noise_amp=0 highpass=0 depth=0.5 modulators=4"), x, n);
        for (int i = 1; i <= 12; i++)
            for (int k = 3; k <= 5; k++)
                for (int side = -1; side <= 1; side += 2)
                    assert_near(probe_line_db(y, n, 240 * (i + (double)side / k), 240 * i),
                                half_db(0.5), 0.5);
        free(y);
    }
    free(x);
}

static void
at_half_the_pitch_two_side_bands_add_whatever_the_seed(void **state)
{
    (void)state;
    float *x = probe_harmonics(240, 6000, 0, PROBE_RATE);
    for (uint64_t seed = 0; seed < 6; seed++) {
        eve_stream *stream =
            probe_stream("angus", seed % 2, "noise_amp=0 highpass=0 depth=0.5 modulators=1");
        eve_stream_reset(stream, seed);
        float *y = probe_run(stream, x + 31 * seed, PROBE_RATE / 2);
        assert_near(probe_line_db(y, PROBE_RATE / 2, 2520, 2400), half_db(2 * 0.5), 0.3);
        free(y);
    }
    free(x);
}

static void
there_are_as_many_modulators_as_asked_for(void **state)
{
    (void)state;
    static const int counts[] = {1, 5, 25};
    const size_t n = 10 * PROBE_RATE; /* the last two of 25 lie 0.6 Hz apart */
    for (size_t i = 0; i < EVE_COUNT(counts); i++) {
        eve_stream *stream = plain_but(0, "depth=0.1");
        assert_ok(eve_stream_set_param(stream, "modulators", counts[i], NULL));
        float *y = carrier_through(stream, n);
        for (int k = 2; k <= counts[i] + 1; k++) {
            /* Keeping the loudness evens out the slowest beats between them a little. */
            assert_near(side_band_db(y, n, k), half_db(0.1), 1);
            assert_near(side_band_db(y, n, -k), half_db(0.1), 1);
        }
        assert_between(side_band_db(y, n, counts[i] + 2), -400, half_db(0.1) - 25);
        free(y);
    }
}

/* A second-order Butterworth. */
static double
highpass_db(double hz, double cutoff_hz)
{
    return -10 * log10(1 + pow(cutoff_hz / hz, 4));
}

static void
each_modulator_has_its_depth_and_high_pass(void **state)
{
    (void)state;
    float *y =
        carrier_through(plain_but(0, "modulators=6 highpass=1000 mix=0.5 depth_1=2 depth_2=0 "
                                     "highpass_3=2.1 depth_6=0.5 highpass_6=4"),
                        PROBE_RATE);
    assert_near(side_band_db(y, PROBE_RATE, 2), half_db(0.4) + highpass_db(2200, 1000), 0.2);
    assert_between(side_band_db(y, PROBE_RATE, 3), -400, -70);
    assert_near(side_band_db(y, PROBE_RATE, 4), half_db(0.2) - 3, 0.2);
    assert_near(side_band_db(y, PROBE_RATE, -5), half_db(0.2) + highpass_db(1920, 1000), 0.2);
    /* So faint a line also feels the leveller, by the modulators' random phases. */
    assert_near(side_band_db(y, PROBE_RATE, 7), half_db(0.1) + highpass_db(2057, 4000), 0.6);
    free(y);
}

/* The frequency of the one modulator's upper side band in each 10 ms: its mean, its spread, and the
 * spread of its steps. */
typedef struct {
    double mean_hz, spread_hz, step_hz;
} wobble;

static wobble
wobble_of(const char *settings)
{
    enum {
        PIECE = PROBE_RATE / 100,
        N = 400
    };
    const double centre_hz = CARRIER_HZ + F0_HZ / 2;
    float *y = carrier_through(plain_but(0, settings), (N + 20) * PIECE);
    wobble w = {centre_hz, 0, 0};
    double complex before = 0;
    double last_hz = 0;
    for (int piece = -2; piece < N; piece++) {
        double complex sum = 0;
        for (int i = 0, first = (piece + 12) * PIECE; i < PIECE; i++)
            sum += y[first + i] * cexp(-EVE_TAU * I * centre_hz * (first + i) / PROBE_RATE);
        double hz = carg(sum * conj(before)) * 100 / EVE_TAU;
        if (piece >= 0)
            w = (wobble){w.mean_hz + hz / N, w.spread_hz + hz * hz / N,
                         w.step_hz + pow(hz - last_hz, 2) / N};
        before = sum;
        last_hz = hz;
    }
    free(y);
    return (wobble){w.mean_hz, sqrt(w.spread_hz), sqrt(w.step_hz)};
}

static void
noise_widens_a_side_band_and_smoothing_slows_it(void **state)
{
    (void)state;
    wobble none = wobble_of("modulators=1"),
           one = wobble_of("modulators=1 noise_amp=1 noise_smooth=0"),
           two = wobble_of("modulators=1 noise_amp=2 noise_smooth=0"),
           slow = wobble_of("modulators=1 noise_amp=2 noise_smooth=200");
    assert_between(none.spread_hz, 0, 0.01);
    /* Even noise has a variance of 1/3, and the meter takes a triangular mean of 441 draws a side.
     */
    assert_near(one.spread_hz, F0_HZ / 2 * sqrt(1 / 3.0 * 2 / 3 / 441), 0.6);
    assert_near(two.spread_hz / one.spread_hz, 2, 0.1);
    assert_near(two.mean_hz, CARRIER_HZ + F0_HZ / 2, 1.5);
    assert_between(two.step_hz / two.spread_hz, 1, 1.5);
    assert_between(slow.step_hz / slow.spread_hz, 0.3, 0.7);
}

/* The highest peak of what lies well above the carrier, by taking differences, against its own. */
static double
click_db(const float *y, size_t n)
{
    double twice_cos = 2 * cos(EVE_TAU * CARRIER_HZ / PROBE_RATE), peak = 0;
    for (size_t i = 4; i < n; i++)
        peak = fmax(peak, fabs(y[i] + y[i - 4] - 2 * twice_cos * (y[i - 1] + y[i - 3]) +
                               (2 + twice_cos * twice_cos) * y[i - 2]));
    return 20 * log10(peak / 0.1);
}

static void
any_change_glides_in_its_time_without_a_click(void **state)
{
    (void)state;
    static const char *const changes[] = {"modulators=25", "modulators=1",  "depth=1",
                                          "highpass=8000", "highpass_2=20", "depth_1=0",
                                          "mix=0",         "noise_amp=1",   "wander=20"};
    const size_t n = PROBE_RATE / 2;
    for (size_t i = 0; i < EVE_COUNT(changes); i++) {
        float *x = probe_harmonics(CARRIER_HZ, CARRIER_HZ, 0, n);
        eve_stream *stream = plain_but(EVE_STREAM_LIVE, "highpass=300 transition=30");
        eve_stream_process(stream, x, x, n / 2 + 17);
        probe_set(stream, changes[i]);
        eve_stream_process(stream, x + n / 2 + 17, x + n / 2 + 17, n / 2 - 17);
        assert_between(click_db(x + n / 4, n - n / 4), -400, -40);
        eve_stream_free(stream);
        free(x);
    }
}

static void
a_new_side_band_splits_off_from_its_neighbour(void **state)
{
    (void)state;
    const size_t n = 3 * PROBE_RATE, piece = PROBE_RATE / 5;
    float *x = probe_harmonics(CARRIER_HZ, CARRIER_HZ, 0, n);
    eve_stream *stream = plain_but(EVE_STREAM_LIVE, "modulators=1 transition=2000");
    eve_stream_process(stream, x, x, piece);
    probe_set(stream, "modulators=2");
    eve_stream_process(stream, x + piece, x + piece, n - piece);
    /* 0.5 s is one time constant. */
    double done = 1 - exp(-1);
    const float *under_way = x + piece / 2 + PROBE_RATE / 2;
    assert_near(side_band_db(under_way, piece, 2 + done), half_db(0.4 * done), 1);
    assert_between(side_band_db(under_way + piece / 4, piece, 2), half_db(0.4) - 1,
                   half_db(0.4) + 1);
    assert_near(side_band_db(x + n - piece, piece, 3), half_db(0.4), 0.5);
    eve_stream_free(stream);
    free(x);
}

/* The paper's example: 5 to 25 modulators, and transitions of 100 to 500 ms. */
static void
wandering_visits_every_regime_at_one_power(void **state)
{
    (void)state;
    eve_control control = {.f0_hz = 400};
    for (size_t i = 0; i < EVE_ANGUS_PARAMS; i++)
        control.params[i] = (float)eve_angus_params[i].initial;
    control.params[EVE_ANGUS_MODULATORS] = 5;
    control.params[EVE_ANGUS_WANDER] = 20;
    eve_regime_source source = {0};
    eve_random random = eve_random_seeded(1);
    uint32_t seen = 0;
    for (int step = 0; step < 10000; step++) {
        eve_regime regime;
        eve_regime_next(&source, &control, 0.01, &random, &regime);
        seen |= 1u << regime.n_modulators;
        assert_between(regime.transition_s, 0.1, 0.5);
        assert_near((double)regime.n_modulators * pow(regime.modulators[0].depth, 2),
                    5 * pow(control.params[EVE_ANGUS_DEPTH], 2), 1e-4);
    }
    assert_int_equal(seen, (1u << 26) - (1u << 5));

    /* And it is heard: the first side band is strong while there are few, and weak among many. */
    const size_t n = 6 * PROBE_RATE, piece = PROBE_RATE / 5;
    float *y = carrier_through(plain_but(0, "modulators=1 wander=8"), n);
    double low = INFINITY, high = -INFINITY;
    for (size_t at = piece; at + 2 * piece < n; at += piece) {
        low = fmin(low, side_band_db(y + at, piece, 2));
        high = fmax(high, side_band_db(y + at, piece, 2));
    }
    assert_between(high - low, 5, 11);
    free(y);
}

static void
a_style_gives_its_order_and_depth_back(void **state)
{
    (void)state;
    static const test_vowel growls[] = {{22050, 1, 150, .order = 2, .depth = 0.5},
                                        {22050, 1, 210, .order = 3, .depth = 0.3},
                                        {22050, 1, 300, .order = 4, .depth = 0.8},
                                        {22050, 1, 400, .order = 5, .depth = 0.6}};
    eve_style *style = test_style(growls, EVE_COUNT(growls));
    for (size_t i = 0; i < EVE_COUNT(growls); i++) {
        /* What the pitch picks is an exemplar; what is sung here is one harmonic. */
        const test_vowel *growl = &growls[i];
        eve_stream *stream = test_stream("angus", PROBE_RATE, 1, 0, style);
        eve_stream_set_f0(stream, growl->f0_hz);
        float *y = carrier_through(stream, PROBE_RATE);
        for (int k = 2; k <= 6; k++) {
            double db = probe_line_db(y, PROBE_RATE, CARRIER_HZ + growl->f0_hz / k, CARRIER_HZ);
            if (k == growl->order)
                assert_near(db, half_db(growl->depth), 1);
            else
                assert_between(db, -400, half_db(growl->depth) - 15);
        }
        free(y);
    }
    eve_style_free(style);
}

static void
a_style_with_clean_lows_sets_the_high_pass(void **state)
{
    (void)state;
    const test_vowel growl = {22050, 1, 200, .order = 3, .depth = 0.6, .rough_from_hz = 1300};
    eve_style *style = test_style(&growl, 1);
    eve_regime regime;
    eve_regime_fit(style, 200, &regime);
    assert_between(regime.modulators[1].highpass_hz, 1300, 2000);
    assert_near(regime.modulators[1].depth, 0.6, 0.1);
    eve_style_free(style);
}

static void
a_pitchless_style_gives_noise(void **state)
{
    (void)state;
    const test_vowel noise = {.rate_hz = 22050, .length_s = 1},
                     vowel = {PROBE_RATE, 1, .f0_hz = 240};
    eve_style *style = test_style(&noise, 1);
    float *x = test_vowel_render(&vowel);
    float *y = probe_run(test_stream("angus", PROBE_RATE, 1, 0, style), x, PROBE_RATE);
    assert_between(test_measure_bands(y, PROBE_RATE, PROBE_RATE, 240, 500, 3000).roughness_db, -2.5,
                   0);
    eve_style_free(style);
    free(x);
    free(y);
}

int
main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_tracked_vowel_gets_side_bands_of_half_the_depth),
        cmocka_unit_test(at_half_the_pitch_two_side_bands_add_whatever_the_seed),
        cmocka_unit_test(there_are_as_many_modulators_as_asked_for),
        cmocka_unit_test(each_modulator_has_its_depth_and_high_pass),
        cmocka_unit_test(noise_widens_a_side_band_and_smoothing_slows_it),
        cmocka_unit_test(any_change_glides_in_its_time_without_a_click),
        cmocka_unit_test(a_new_side_band_splits_off_from_its_neighbour),
        cmocka_unit_test(wandering_visits_every_regime_at_one_power),
        cmocka_unit_test(a_style_gives_its_order_and_depth_back),
        cmocka_unit_test(a_style_with_clean_lows_sets_the_high_pass),
        cmocka_unit_test(a_pitchless_style_gives_noise),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
