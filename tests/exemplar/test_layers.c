#include "support/check.h"

#include "exemplar/bandmap.h"
#include "exemplar/looper.h"
#include "support/streams.h"

static const test_vowel GROWL = {44100, 1, 200, .order = 3, .depth = 0.8};

static void
make_layers_again(eve_exemplar *exemplar, eve_status wanted)
{
    for (size_t i = 0; i < exemplar->n_layers; i++) {
        eve_layer *layer = &exemplar->layers[i];
        free(layer->gains);
        free(layer->harmonics);
        free(layer->steadiness);
        free(layer->amplitude);
        *layer = (eve_layer){0};
    }
    assert_int_equal(eve_exemplar_make_layers(exemplar, NULL), wanted);
}

static void
bands_have_the_samples_amplitudes_and_modulation(void **state)
{
    (void)state;
    eve_exemplar *exemplar = test_exemplar(&GROWL);
    const eve_layer *layer = exemplar->layers;
    assert_int_equal(exemplar->n_layers, 1);
    assert_near(test_cents(layer->f0_hz, 200), 0, 0.5);
    assert_int_equal(layer->n_bands, 49);
    double rms = sqrt(1 + 0.8 * 0.8 / 2); /* of 1 + 0.8 cos */
    for (size_t b = 0; b < layer->n_bands; b++) {
        double harmonic =
            test_amplitude(exemplar->audio + 4410, 35280, 44100, 200 * (double)(b + 1));
        assert_near(20 * log10(layer->amplitude[b] / (harmonic * rms)), 0, 0.2);
        assert_near(layer->steadiness[b], 1 / rms, 0.01);
        for (size_t row = 100; row < 106; row++) {
            eve_gain gain = layer->gains[row * layer->n_bands + b];
            assert_near((double)gain.re / EVE_GAIN_UNIT,
                        (1 + 0.8 * cos(M_PI * (double)row / 3)) / rms, 0.03);
            assert_near((double)gain.im / EVE_GAIN_UNIT, 0, 0.03);
        }
    }
    eve_exemplar_free(exemplar);
}

static void
a_pitch_track_that_is_off_is_corrected(void **state)
{
    (void)state;
    eve_exemplar *exemplar = test_exemplar(&(test_vowel){44100, 1, 200, .vibrato_cents = 20});
    for (size_t i = 0; i < exemplar->info.n_f0; i++)
        exemplar->f0_hz[i] *= 1.012f;
    make_layers_again(exemplar, EVE_OK);
    assert_near(test_cents(exemplar->layers->f0_hz, 200), 0, 2);
    assert_between(exemplar->layers->steadiness[40], 0.97, 1);
    eve_exemplar_free(exemplar);
}

static void
the_noise_floor_above_a_cut_off_is_left_out(void **state)
{
    (void)state;
    eve_exemplar *exemplar = test_exemplar(&(test_vowel){44100, 1, .f0_hz = 200});
    float *floor = test_noise(44100, 3e-4, 1);
    for (size_t i = 0; i < 44100; i++) {
        exemplar->audio[i] = floor[i];
        for (int k = 1; k <= 19; k++)
            exemplar->audio[i] += (float)(0.1 / k * sin(EVE_TAU * 200 * k * (double)i / 44100));
    }
    make_layers_again(exemplar, EVE_OK);
    assert_in_range(exemplar->layers->n_bands, 17, 19);
    exemplar->info.loop_end_s = exemplar->info.loop_start_s + 0.03;
    make_layers_again(exemplar, EVE_ERR_UNSUITABLE);
    free(floor);
    eve_exemplar_free(exemplar);
}

static void
the_looper_turns_at_varying_places_inside_the_loop(void **state)
{
    (void)state;
    eve_layer layer = {.n_rows = 500, .loop_start = 50, .loop_end = 450};
    eve_random random = eve_random_seeded(1);
    eve_looper looper;
    eve_looper_enter(&looper, &layer, &random);
    bool turned_at[500] = {false};
    size_t n_places = 0;
    for (size_t i = 0; i < 10000; i++) {
        eve_looper before = looper;
        eve_looper_step(&looper, &random);
        assert_int_equal(looper.row, looper.backwards ? before.row - 1 : before.row + 1);
        assert_in_range(looper.row, 50, 449);
        if (before.backwards != looper.backwards && !turned_at[before.row]) {
            assert_not_in_range(before.row, 182, 317); /* the fade, and a quarter of the loop */
            assert_in_range(before.row, 50 + looper.n_fading * !looper.backwards,
                            449 - looper.n_fading * looper.backwards);
            turned_at[before.row] = true;
            n_places++;
        }
    }
    assert_in_range(n_places, 20, 60);
}

static void
a_harmonic_takes_the_band_of_its_frequency(void **state)
{
    (void)state;
    eve_layer layer = {.f0_hz = 200, .n_bands = 30};
    uint16_t bands[40];
    eve_bandmap map = {.bands = bands};
    assert_true(eve_bandmap_update(&map, &layer, 600, 40));
    assert_int_equal(bands[4], 14); /* 3 kHz: harmonic 5 takes harmonic 15 */
    for (size_t b = 10; b < 40; b++)
        assert_in_range(bands[b], 20, 29);
    assert_false(eve_bandmap_update(&map, &layer, 620, 40));
    assert_true(eve_bandmap_update(&map, &layer, 80, 40));
    assert_int_equal(bands[0], 0);
    assert_int_equal(bands[24], 9); /* 2 kHz */
}

int
main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(bands_have_the_samples_amplitudes_and_modulation),
        cmocka_unit_test(a_pitch_track_that_is_off_is_corrected),
        cmocka_unit_test(the_noise_floor_above_a_cut_off_is_left_out),
        cmocka_unit_test(the_looper_turns_at_varying_places_inside_the_loop),
        cmocka_unit_test(a_harmonic_takes_the_band_of_its_frequency),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
