/* The voice simulator: its pitch, its repeatability, and where its roughness comes from. */
#include <stdio.h>
#include <string.h>

#include "../../samples/voice/recipe.h"
#include "../../samples/voice/voice.h"
#include "base/memory.h"
#include "dsp/maths.h"
#include "support/check.h"
#include "support/signals.h"

enum {
    RATE_HZ = 24000,
    N_FRAMES = RATE_HZ
};

static recipe
load(const char *name)
{
    const char *source = getenv("top_srcdir");
    char path[4096];
    snprintf(path, sizeof path, "%s/samples/%s.txt", source ? source : ".", name);
    recipe plan;
    eve_error error;
    if (!recipe_load(path, &plan, &error))
        fail_msg("%s", error.message);
    return plan;
}

static float *
sing_a_second(voice_settings posture, uint64_t seed)
{
    size_t n_frames;
    posture.length_s = 1;
    float *x = voice_sing(&posture, 1, RATE_HZ, seed, &n_frames);
    assert_non_null(x);
    assert_int_equal(n_frames, N_FRAMES);
    return x;
}

/* A column of a recipe without any of its random forces. */
static voice_settings
noiseless(const char *name, size_t column)
{
    voice_settings posture = load(name).columns[column];
    posture.turbulence = 0;
    for (int i = 0; i < N_FOLDS; i++)
        posture.folds[i].wander = posture.folds[i].buffet = 0;
    return posture;
}

/* The strongest frequency within a whole tone of near_hz. */
static double
strongest_hz(const float *x, size_t n_frames, double near_hz)
{
    double best_hz = 0, best = 0;
    for (int cents = -200; cents <= 200; cents += 2) {
        double hz = near_hz * exp2(cents / 1200.0);
        double amplitude = test_amplitude(x, n_frames, RATE_HZ, hz);
        if (amplitude > best) {
            best = amplitude;
            best_hz = hz;
        }
    }
    return best_hz;
}

static double
roughness_db(const float *x, double f0_hz, double from_hz, double to_hz)
{
    return test_measure_bands(x, N_FRAMES, RATE_HZ, f0_hz, from_hz, to_hz).roughness_db;
}

/* The line halfway between the first two harmonics, against the first. */
static double
half_order_db(const float *x, double f0_hz)
{
    return 20 * log10(test_amplitude(x, N_FRAMES, RATE_HZ, 1.5 * f0_hz) /
                      test_amplitude(x, N_FRAMES, RATE_HZ, f0_hz));
}

static void
a_clean_voice_is_in_tune(void **state)
{
    (void)state;
    const double pitches_hz[] = {60, 147, 440, 1000};
    for (size_t i = 0; i < EVE_COUNT(pitches_hz); i++) {
        voice_settings posture = recipe_defaults;
        posture.folds[VOCAL].rate_hz = pitches_hz[i];
        float *x = sing_a_second(posture, 1);
        assert_near(test_cents(strongest_hz(x, N_FRAMES, pitches_hz[i]), pitches_hz[i]), 0, 3);
        assert_between(roughness_db(x, pitches_hz[i], 0, 1.5 * pitches_hz[i]), -80, -20);
        free(x);
    }
}

static void
no_breath_no_sound(void **state)
{
    (void)state;
    voice_settings posture = load("recipes/growl").columns[0];
    posture.lungs = 0;
    float *x = sing_a_second(posture, 1);
    assert_between(test_level_db(x, N_FRAMES), -INFINITY, -150);
    free(x);
}

static void
a_seed_repeats_exactly_and_another_gives_a_like_take(void **state)
{
    (void)state;
    voice_settings posture = load("recipes/growl").columns[3];
    double f0_hz = posture.folds[VOCAL].rate_hz;
    float *first = sing_a_second(posture, 1), *again = sing_a_second(posture, 1);
    float *other = sing_a_second(posture, 2);

    assert_memory_equal(first, again, N_FRAMES * sizeof *first);
    assert_between(test_change_db(first, other, N_FRAMES), -3, 9);
    assert_near(roughness_db(other, f0_hz, 0, 2000), roughness_db(first, f0_hz, 0, 2000), 1);
    free(first);
    free(again);
    free(other);
}

/* With a leak so wide that they hardly resist the air, the upper folds are there but uncoupled. */
static void
subharmonics_vanish_without_the_coupling(void **state)
{
    (void)state;
    voice_settings posture = noiseless("recipes/throat", 1);
    double f0_hz = posture.folds[VOCAL].rate_hz;
    float *coupled = sing_a_second(posture, 1);
    posture.folds[VENTRICULAR].leak = 1000;
    float *uncoupled = sing_a_second(posture, 1);

    assert_between(half_order_db(coupled, f0_hz), -15, 15);
    assert_between(half_order_db(uncoupled, f0_hz), -200, -60);
    free(coupled);
    free(uncoupled);
}

/* The fewest cycles after which the waveform repeats to within 10 dB; 0 if it does not. */
static int
order_of(const float *x, double f0_hz)
{
    for (int order = 1; order <= 6; order++) {
        size_t lag = (size_t)lround(order * RATE_HZ / f0_hz);
        if (test_change_db(x, x + lag, N_FRAMES - lag) < -10)
            return order;
    }
    return 0;
}

/* The upper folds keep their own rate, and lock when the pitch is a multiple of it. */
static void
the_order_rises_with_the_pitch(void **state)
{
    (void)state;
    const struct {
        double f0_hz;
        int order;
    } notes[] = {{210, 3}, {245, 0}, {280, 4}, {350, 5}, {420, 6}};
    voice_settings posture = noiseless("recipes/growl", 4);
    posture.folds[ARYEPIGLOTTIC].rate_hz = 70;
    for (size_t i = 0; i < EVE_COUNT(notes); i++) {
        posture.folds[VOCAL].rate_hz = notes[i].f0_hz;
        float *x = sing_a_second(posture, 1);
        assert_int_equal(order_of(x, notes[i].f0_hz), notes[i].order);
        free(x);
    }
}

/* What a billionth more breath changes. */
static double
sensitivity_db(voice_settings posture)
{
    float *x = sing_a_second(posture, 1);
    posture.lungs += 1e-9;
    float *y = sing_a_second(posture, 1);
    double change_db = test_change_db(x, y, N_FRAMES);
    free(x);
    free(y);
    return change_db;
}

static void
the_coupling_alone_gives_chaos(void **state)
{
    (void)state;
    voice_settings posture = noiseless("recipes/growl", 5);
    assert_between(sensitivity_db(posture), -20, 6);
    posture.folds[ARYEPIGLOTTIC].leak = 1000;
    assert_between(sensitivity_db(posture), -INFINITY, -60);
}

static void
the_phrase_sings_its_long_notes_in_tune(void **state)
{
    (void)state;
    recipe plan = load("phrase");
    size_t n_frames, n_notes = 0;
    for (size_t i = 0; i < plan.n_columns; i++)
        plan.columns[i].vibrato_cents = 0;
    float *x = voice_sing(plan.columns, plan.n_columns, RATE_HZ, 1, &n_frames);
    assert_non_null(x);

    const size_t n_window = RATE_HZ / 4; /* at the end of each note */
    double end_s = 0;
    for (size_t i = 0; i < plan.n_columns; i++) {
        const voice_settings *note = &plan.columns[i];
        end_s += note->length_s;
        if (note->length_s < 0.4)
            continue;
        const float *window = x + (size_t)(end_s * RATE_HZ) - n_window;
        double f0_hz = note->folds[VOCAL].rate_hz;
        assert_near(test_cents(strongest_hz(window, n_window, f0_hz), f0_hz), 0, 25);
        assert_between(test_level_db(window, n_window), -18, -6);
        n_notes++;
    }
    assert_int_equal(n_notes, 5);
    free(x);
}

static void
low_cut_takes_6_db_an_octave(void **state)
{
    (void)state;
    voice_settings posture = recipe_defaults;
    posture.folds[VOCAL].rate_hz = 100;
    float *full = sing_a_second(posture, 1);
    posture.low_cut_hz = 2000;
    float *thin = sing_a_second(posture, 1);
    double gain[2];
    for (int k = 0; k < 2; k++)
        gain[k] = test_amplitude(thin, N_FRAMES, RATE_HZ, 100 * (k + 1)) /
                  test_amplitude(full, N_FRAMES, RATE_HZ, 100 * (k + 1));
    assert_near(20 * log10(gain[1] / gain[0]), 6, 0.2);
    free(full);
    free(thin);
}

/* Every setting at one end of its range or the other, as a recipe may ask. */
static void
extreme_postures_stay_finite(void **state)
{
    (void)state;
    const fold_settings ends[] = {
        {1000, .gap = -0.5, .softness = 100, .leak = 0.001, .damping = 0.02, .wander = 0.25, 1},
        {1000, .gap = 3, .softness = 100, .leak = 10, .damping = 1, .wander = 0.25, .buffet = 1},
        {40, .gap = -0.5, .softness = 0.1, .leak = 0.001, .damping = 1},
    };
    for (size_t i = 0; i < 9; i++) {
        voice_settings posture = recipe_defaults;
        posture.lungs = 2;
        posture.folds[VOCAL] = ends[i % 3];
        posture.folds[VENTRICULAR] = posture.folds[ARYEPIGLOTTIC] = ends[i / 3];
        float *x = sing_a_second(posture, i);
        for (size_t k = 0; k < N_FRAMES; k++)
            assert_between(x[k], -VOICE_PEAK, VOICE_PEAK);
        free(x);
    }
}

int
main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_clean_voice_is_in_tune),
        cmocka_unit_test(no_breath_no_sound),
        cmocka_unit_test(a_seed_repeats_exactly_and_another_gives_a_like_take),
        cmocka_unit_test(subharmonics_vanish_without_the_coupling),
        cmocka_unit_test(the_order_rises_with_the_pitch),
        cmocka_unit_test(the_coupling_alone_gives_chaos),
        cmocka_unit_test(the_phrase_sings_its_long_notes_in_tune),
        cmocka_unit_test(low_cut_takes_6_db_an_octave),
        cmocka_unit_test(extreme_postures_stay_finite),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
