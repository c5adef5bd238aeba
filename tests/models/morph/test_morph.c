#include "support/check.h"

#include <math.h>

#include "base/memory.h"
#include "support/streams.h"

enum {
    RATE = 44100,
    SKIP = RATE / 5 /* frames left out of a measurement at either end */
};

/* Modulation of depth 0.7 puts 0.7^2 / 2 beside a harmonic of power 1. */
static const double ROUGH_DB = -7.06;
static const test_vowel GROWL = {RATE, 1, 200, .order = 3, .depth = 0.7};
static const test_vowel VOICE = {RATE, 1.2, .f0_hz = 220};

typedef struct {
    const char *name;
    double value;
} setting;

static float *
morph(const eve_style *style, const test_vowel *voice, unsigned flags, setting set)
{
    eve_stream *stream = test_stream("morph", voice->rate_hz, 1, flags, style);
    if (set.name)
        assert_ok(eve_stream_set_param(stream, set.name, set.value, NULL));
    float *x = test_vowel_render(voice);
    float *y = test_process(stream, x, test_vowel_frames(voice), 1, 0);
    free(x);
    eve_stream_free(stream);
    return y;
}

static test_bands
measure(const float *y, const test_vowel *voice, double from_hz, double to_hz)
{
    return test_measure_bands(y + SKIP, test_vowel_frames(voice) - 2 * SKIP, voice->rate_hz,
                              voice->f0_hz, from_hz, to_hz);
}

static void
roughness_stays_at_its_frequency_at_every_pitch(void **state)
{
    (void)state;
    test_vowel growl = GROWL;
    growl.rough_from_hz = 2000;
    growl.rough_to_hz = 4000;
    eve_style *style = test_style(&growl, 1);
    static const double pitches_hz[] = {84, 200, 420, 700};
    for (size_t i = 0; i < 2 * EVE_COUNT(pitches_hz); i++) {
        test_vowel voice = {RATE, 1, .f0_hz = pitches_hz[i / 2]};
        float *x = test_vowel_render(&voice), *y = morph(style, &voice, i % 2, (setting){0});
        assert_between(measure(y, &voice, 0, 1500).roughness_db, -200, -30);
        assert_near(measure(y, &voice, 2200, 3700).roughness_db, ROUGH_DB, 0.5);
        assert_between(measure(y, &voice, 4500, 6000).roughness_db, -200, -25);
        assert_near(measure(y, &voice, 2200, 3700).level_db,
                    measure(x, &voice, 2200, 3700).level_db, 0.3);
        free(x);
        free(y);
    }
    eve_style_free(style);
}

static void
the_order_and_the_harmonics_are_kept(void **state)
{
    (void)state;
    for (int order = 2; order <= 5; order++) {
        test_vowel growl = GROWL;
        growl.order = order;
        eve_style *style = test_style(&growl, 1);
        float *y = morph(style, &VOICE, 0, (setting){0});
        size_t n = 5000; /* short of the next turn, more often than not */
        double line = 0, between = 0, harmonic = 0;
        for (size_t at = SKIP; at < RATE - n; at += n) {
            harmonic += test_amplitude(y + at, n, RATE, 220 * 3);
            line += test_amplitude(y + at, n, RATE, 220 * (3 - 1.0 / order));
            between += test_amplitude(y + at, n, RATE, 220 * (3 - 0.5 / order));
        }
        assert_between(20 * log10(line / between), 15, 200);
        /* 9.1 dB by the depth, and up to 1.1 more by the cubic; two lines meet at order 2. */
        assert_between(20 * log10(harmonic / line), 0, 10.5);
        free(y);
        eve_style_free(style);
    }
}

/* How strongly the power alternates from cycle to cycle, from 0 to 2. */
static double
alternation(const float *x, size_t n, double f0_hz)
{
    float *power = test_silence(n);
    double mean = 0;
    for (size_t i = 0; i < n; i++)
        mean += (power[i] = x[i] * x[i]) / (double)n;
    double depth = 0;
    for (size_t at = 0; at + n / 8 <= n; at += n / 8)
        depth += test_amplitude(power + at, n / 8, RATE, f0_hz / 2) / mean / 8;
    free(power);
    return depth;
}

static void
strong_and_weak_pulses_alternate_wherever_the_note_enters(void **state)
{
    (void)state;
    const test_vowel growl = {RATE, 1.2, 130, .order = 2, .depth = 0.7};
    const test_vowel voice = {RATE, 1.2, .f0_hz = 130};
    size_t n = test_vowel_frames(&voice);
    float *sample = test_vowel_render(&growl), *x = test_vowel_render(&voice);
    double wanted = alternation(sample + SKIP, n - 2 * SKIP, 130);
    eve_style *style = test_style(&growl, 1);
    for (unsigned seed = 0; seed < 8; seed++) {
        eve_stream *stream = test_stream("morph", RATE, 1, seed % 2, style);
        eve_stream_reset(stream, seed);
        size_t late = 43 * seed;
        float *y = test_process(stream, x + late, n - late, 1, 0);
        /* The cubic takes up to 1.1 dB from a sub-harmonic at the edge of its band. */
        assert_between(20 * log10(alternation(y + SKIP, n - 2 * SKIP, 130) / wanted), -2, 0.5);
        free(y);
        eve_stream_free(stream);
    }
    free(sample);
    free(x);
    eve_style_free(style);
}

static void
the_turns_of_the_loop_leave_no_tick(void **state)
{
    (void)state;
    eve_style *style = test_style(&(test_vowel){RATE, 1, 200, .order = 3, .depth = 0.7}, 1);
    const test_vowel voice = {RATE, 5, .f0_hz = 600};
    float *y = morph(style, &voice, 0, (setting){0});
    /* Half-way between two lines, which are 200 Hz apart. */
    double worst = 0, line = test_amplitude(y + SKIP, 4096, RATE, 600);
    for (size_t at = SKIP; at + SKIP < test_vowel_frames(&voice); at += 512)
        worst = fmax(worst, test_amplitude(y + at, 2048, RATE, 700));
    assert_between(20 * log10(worst / line), -200, -38);
    free(y);
    eve_style_free(style);
}

static void
a_clean_exemplar_gives_the_voice_back(void **state)
{
    (void)state;
    eve_style *style = test_style(&(test_vowel){RATE, 1, .f0_hz = 310}, 1);
    test_vowel voice = {RATE, 1, 130, .vibrato_cents = 50};
    float *x = test_vowel_render(&voice), *y = morph(style, &voice, 0, (setting){0});
    assert_between(test_change_db(x + SKIP, y + SKIP, RATE - 2 * SKIP), -200, -30);
    free(x);
    free(y);
    eve_style_free(style);
}

static void
a_pitchless_exemplar_makes_noise_with_the_voices_timbre(void **state)
{
    (void)state;
    eve_style *style = test_style(&(test_vowel){RATE, .length_s = 1.5}, 1);
    static const double pitches_hz[] = {110, 290, 640};
    for (size_t i = 0; i < EVE_COUNT(pitches_hz); i++) {
        test_vowel voice = {RATE, 1.5, .f0_hz = pitches_hz[i]};
        float *x = test_vowel_render(&voice), *y = morph(style, &voice, 0, (setting){0});
        test_bands after = measure(y, &voice, 1500, 4000);
        assert_near(after.roughness_db, -1, 0.5);
        assert_near(after.level_db, measure(x, &voice, 1500, 4000).level_db, 0.8);
        free(x);
        free(y);
    }
    eve_style_free(style);
}

static void
a_narrow_exemplar_lends_its_top_bands(void **state)
{
    (void)state;
    test_vowel growl = GROWL;
    growl.rate_hz = 8000;
    eve_style *style = test_style(&growl, 1);
    float *y = morph(style, &VOICE, 0, (setting){0});
    assert_near(measure(y, &VOICE, 5000, 7000).roughness_db, ROUGH_DB, 0.7);
    free(y);
    eve_style_free(style);
}

static void
the_nearest_exemplar_is_used_and_two_blend_between(void **state)
{
    (void)state;
    const test_vowel growls[] = {{RATE, 1, 400, .order = 3, .depth = 0.7}, {RATE, 1, .f0_hz = 100}};
    eve_style *style = test_style(growls, 2);
    /* Half-way, half of the rough one's power beside the harmonic remains. */
    static const double expected[][3] = {{140, -200, -30}, {200, -10.6, -9.4}, {300, -7.6, -6.6}};
    for (size_t i = 0; i < EVE_COUNT(expected); i++) {
        test_vowel voice = {RATE, 1.2, .f0_hz = expected[i][0]};
        float *y = morph(style, &voice, 0, (setting){0});
        assert_between(measure(y, &voice, 500, 2000).roughness_db, expected[i][1], expected[i][2]);
        free(y);
    }
    eve_style_free(style);
}

/* The voice has nothing above 12 kHz, so whatever is there is a click or an alias. */
static double
worst_splash_db(const float *y, size_t n)
{
    double worst = 0;
    for (size_t at = SKIP; at + SKIP < n; at += 128)
        worst = fmax(worst, test_amplitude(y + at, 256, RATE, 16000));
    return 20 * log10(worst) - test_level_db(y, n);
}

static void
a_glide_over_two_octaves_has_no_dip_or_click(void **state)
{
    (void)state;
    const test_vowel growls[] = {{RATE, 0.5, 120, .order = 2, .depth = 0.9},
                                 {RATE, 0.5, 180, .order = 2, .depth = 0.9},
                                 {RATE, 0.5, 270, .order = 4, .depth = 0.9},
                                 {RATE, .length_s = 0.5}};
    eve_style *style = test_style(growls, EVE_COUNT(growls));
    test_vowel voice = {RATE, 3, 110, .glide_to_hz = 440};
    size_t n = test_vowel_frames(&voice), step = RATE / 10;
    float *x = test_vowel_render(&voice);
    for (unsigned flags = 0; flags <= EVE_STREAM_LIVE; flags++) {
        float *y = morph(style, &voice, flags, (setting){0});
        for (size_t at = step; at + 2 * step < n; at += step / 2)
            assert_near(test_level_db(y + at, step), test_level_db(x + at, step), 1.5);
        assert_between(worst_splash_db(y, n), -300, -55);
        free(y);
    }
    free(x);
    eve_style_free(style);
}

static void
limiting_a_full_scale_voice_does_not_click(void **state)
{
    (void)state;
    eve_style *style = test_style(&(test_vowel){RATE, .length_s = 1}, 1);
    eve_stream *stream = test_stream("morph", RATE, 1, 0, style);
    size_t n = test_vowel_frames(&VOICE);
    float *x = test_vowel_render(&VOICE);
    for (size_t i = 0; i < n; i++)
        x[i] /= 0.3f;
    float *y = test_process(stream, x, n, 1, 0);
    assert_between(test_peak(y, n), 0.8, 1);
    assert_between(worst_splash_db(y, n), -300, -70);
    free(x);
    free(y);
    eve_stream_free(stream);
    eve_style_free(style);
}

static double
roughness_with(const eve_style *style, setting set, double from_hz, double to_hz)
{
    float *x = test_vowel_render(&VOICE), *y = morph(style, &VOICE, 0, set);
    test_bands after = measure(y, &VOICE, from_hz, to_hz);
    assert_near(after.level_db, measure(x, &VOICE, from_hz, to_hz).level_db, 0.5);
    free(x);
    free(y);
    return after.roughness_db;
}

static void
depth_and_range_are_parameters(void **state)
{
    (void)state;
    eve_style *style = test_style(&GROWL, 1);
    /* Depth 1.4: 0.98 beside 1. */
    assert_near(roughness_with(style, (setting){"depth", 2}, 1500, 3000), -3.05, 0.5);
    assert_between(roughness_with(style, (setting){"depth", 0}, 1500, 3000), -200, -30);
    assert_between(roughness_with(style, (setting){"clean_below", 1000}, 0, 900), -200, -30);
    assert_near(roughness_with(style, (setting){"clean_below", 1000}, 1500, 3000), ROUGH_DB, 0.5);
    assert_between(roughness_with(style, (setting){"clean_above", 2000}, 2300, 4000), -200, -30);
    assert_near(roughness_with(style, (setting){"clean_above", 2000}, 0, 1400), ROUGH_DB, 0.5);
    eve_style_free(style);
}

/* The steadying that takes out the singer's own roughness is a part of the effect. */
static void
bands_without_effect_keep_the_singers_own_roughness(void **state)
{
    (void)state;
    eve_style *style = test_style(&GROWL, 1);
    const test_vowel hoarse = {RATE, 1, 220, .order = 3, .depth = 0.1, .rough_to_hz = 900};
    size_t n = test_vowel_frames(&hoarse);
    float *x = test_vowel_render(&hoarse), *y = morph(style, &hoarse, 0, (setting){"depth", 0});
    assert_between(test_change_db(x, y, n), -400, -60);
    free(y);
    y = morph(style, &hoarse, 0, (setting){"clean_below", 1200});
    double line_hz = 440 + 220 / 3.0;
    assert_near(test_amplitude(y, n, RATE, line_hz) / test_amplitude(x, n, RATE, line_hz), 1, 0.05);
    free(x);
    free(y);
    eve_style_free(style);
}

static void
jitter_and_shimmer_scale_apart(void **state)
{
    (void)state;
    /* Amplitude modulation is all shimmer. */
    eve_style *style = test_style(&GROWL, 1);
    assert_between(roughness_with(style, (setting){"shimmer", 0}, 1500, 3000), -200, -30);
    assert_near(roughness_with(style, (setting){"jitter", 0}, 1500, 3000), ROUGH_DB, 0.5);
    eve_style_free(style);
    /* Noise without its phase keeps a Rayleigh envelope, 1 - pi / 4 of whose power varies; a fifth
     * or so of that is too slow to count. */
    style = test_style(&(test_vowel){RATE, .length_s = 1.5}, 1);
    assert_near(roughness_with(style, (setting){"jitter", 0}, 1500, 3000), -8, 1);
    assert_near(roughness_with(style, (setting){"shimmer", 0}, 1500, 3000), -1, 0.7);
    eve_style_free(style);
}

static void
tilt_takes_the_exemplars_slope(void **state)
{
    (void)state;
    eve_style *style = test_style(&(test_vowel){RATE, .length_s = 1.5}, 1);
    float *x = test_vowel_render(&VOICE), *y = morph(style, &VOICE, 0, (setting){"tilt", 1});
    /* White noise is flat, and the vowel falls some 7 dB an octave over these three. */
    double before = measure(x, &VOICE, 4000, 7000).level_db - measure(x, &VOICE, 500, 900).level_db;
    double after = measure(y, &VOICE, 4000, 7000).level_db - measure(y, &VOICE, 500, 900).level_db;
    assert_near(after - before, 21, 5);
    assert_near(test_level_db(y + SKIP, RATE / 2), test_level_db(x + SKIP, RATE / 2), 0.5);
    free(x);
    free(y);
    eve_style_free(style);
}

int
main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(roughness_stays_at_its_frequency_at_every_pitch),
        cmocka_unit_test(the_order_and_the_harmonics_are_kept),
        cmocka_unit_test(strong_and_weak_pulses_alternate_wherever_the_note_enters),
        cmocka_unit_test(the_turns_of_the_loop_leave_no_tick),
        cmocka_unit_test(a_clean_exemplar_gives_the_voice_back),
        cmocka_unit_test(a_pitchless_exemplar_makes_noise_with_the_voices_timbre),
        cmocka_unit_test(a_narrow_exemplar_lends_its_top_bands),
        cmocka_unit_test(the_nearest_exemplar_is_used_and_two_blend_between),
        cmocka_unit_test(a_glide_over_two_octaves_has_no_dip_or_click),
        cmocka_unit_test(limiting_a_full_scale_voice_does_not_click),
        cmocka_unit_test(depth_and_range_are_parameters),
        cmocka_unit_test(bands_without_effect_keep_the_singers_own_roughness),
        cmocka_unit_test(jitter_and_shimmer_scale_apart),
        cmocka_unit_test(tilt_takes_the_exemplars_slope),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
