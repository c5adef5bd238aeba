/* The EVE models: each step of the renderer is switched on alone and measured back. */
#include "support/check.h"

#include "base/memory.h"
#include "models/extreme/extreme.h"
#include "models/probe.h"
#include "voice/closures.h"

static const char *const PRESETS[] = {"eve-distortion", "eve-rattle", "eve-growl", "eve-grunt",
                                      "eve-scream"};

static eve_stream *
neutral_but(const char *model, unsigned flags, const char *settings)
{
    eve_stream *stream = probe_stream(model, flags,
                                      "filters=0 noise=0 timbre=1 gain_variation=0 "
                                      "pitch_variation=0 harmonic_1=0 harmonic_2=0");
    probe_set(stream, settings);
    return stream;
}

/* Harmonic k of a pulse, `onset` cycles late, through three formants. */
static eve_complex
pulse_harmonic(size_t k, double f0_hz, double onset, double polarity)
{
    static const double formants[][2] = {{600, 90}, {1300, 110}, {2700, 170}};
    double complex s = I * (double)k * f0_hz;
    double complex sum = polarity * cexp(-EVE_TAU * I * (double)k * onset) / (1 + s / 400);
    for (size_t i = 0; i < EVE_COUNT(formants); i++) {
        double complex pole = -formants[i][1] / 2 + I * formants[i][0];
        sum *= pole * conj(pole) / ((s - pole) * (s - conj(pole))) * (1 + s / 1500);
    }
    return (eve_complex){(float)creal(sum), (float)cimag(sum)};
}

static void
onsets_are_found_at_any_pitch_place_and_polarity(void **state)
{
    (void)state;
    static const double pitches_hz[] = {70, 110, 180, 260, 400};
    for (size_t trial = 0; trial < 6 * EVE_COUNT(pitches_hz); trial++) {
        double f0_hz = pitches_hz[trial / 6], onset = 0.137 * (double)trial, before = 0, error = 1;
        eve_closures closures;
        for (int64_t mark = 0; mark < 200; mark++) {
            double now = onset + (mark < 40 ? 0 : 0.4); /* the pulses jump, and are found again */
            eve_complex harmonics[60];
            for (size_t k = 1; k <= EVE_COUNT(harmonics); k++)
                harmonics[k - 1] = pulse_harmonic(k, f0_hz, now, trial % 2 ? -1 : 1);
            double place = eve_closures_follow(&closures, mark, harmonics, 60, f0_hz);
            if (mark > 0)
                assert_near(place - before, 0.25, 0.0401);
            before = place;
            error = remainder(place - ((double)mark / EVE_MARKS_PER_CYCLE - now), 1);
            if (mark == 0)
                assert_near(error, 0, 0.1);
        }
        assert_near(error, 0, 0.1);
    }
}

static void
neutral_settings_give_the_vowel_back(void **state)
{
    (void)state;
    const test_vowel vowel = {PROBE_RATE, 0.5, .f0_hz = 173};
    size_t n = test_vowel_frames(&vowel);
    float *x = test_vowel_render(&vowel);
    for (size_t i = 0; i < 2 * EVE_COUNT(PRESETS); i++) {
        float *y = probe_run(neutral_but(PRESETS[i / 2], i % 2, ""), x, n);
        assert_between(test_change_db(x, y, n), -400, -60);
        free(y);
    }
    free(x);
}

/* Neutral gains add nothing to the voice, so this is the test of analysis and synthesis: here the
 * whole waveform is made anew. */
static void
gains_on_the_first_harmonics_give_the_exact_waveform(void **state)
{
    (void)state;
    const double f0_hz = 173;
    const size_t n = PROBE_RATE;
    float *x = probe_harmonics(f0_hz, 30 * f0_hz, 2, n), *wanted = test_silence(n);
    double first = 0.1 / sqrt(30), second = first * eve_db_to_gain(-2);
    for (size_t i = 0; i < n; i++) {
        double phase = EVE_TAU * f0_hz * (double)i / PROBE_RATE;
        wanted[i] = (float)(x[i] - 0.9 * first * cos(phase) - 0.5 * second * cos(2 * phase));
    }
    float gain = (float)eve_db_to_gain(test_level_db(x, n) - test_level_db(wanted, n));
    for (size_t i = 0; i < n; i++)
        wanted[i] *= gain;
    for (unsigned flags = 0; flags <= EVE_STREAM_LIVE; flags++) {
        float *y =
            probe_run(neutral_but("eve-grunt", flags, "harmonic_1=-20 harmonic_2=-6.02"), x, n);
        assert_between(test_change_db(wanted + n / 4, y + n / 4, n / 2), -400, -35);
        free(y);
    }
    free(x);
    free(wanted);
}

static double
table_db(const eve_pulse_filter *filter, double hz)
{
    size_t i = 1;
    while (i < filter->n_points && filter->hz[i] < hz)
        i++;
    if (i == filter->n_points)
        return filter->db[i - 1];
    double along = (hz - filter->hz[i - 1]) / (filter->hz[i] - filter->hz[i - 1]);
    return filter->db[i - 1] + along * (filter->db[i] - filter->db[i - 1]);
}

/* The worst error over a macro pulse of four and all harmonics to 13 kHz, apart from the one gain
 * that keeps the loudness. */
static double
table_error_db(const probe_pulses *pulses, const eve_pulse_filter *filters, size_t first)
{
    double low = INFINITY, high = -INFINITY;
    for (size_t place = 0; place < 4; place++) {
        for (int hz = PROBE_F0_HZ; hz <= 13000; hz += PROBE_F0_HZ) {
            double error = probe_gain_db(pulses, first + place, hz) -
                           table_db(&filters[eve_min_size(place, 2)], hz);
            low = fmin(low, error);
            high = fmax(high, error);
        }
    }
    return (high - low) / 2;
}

static void
each_table_is_measured_back(void **state)
{
    (void)state;
    for (size_t i = 0; i < 2 * EVE_COUNT(PRESETS); i++) {
        const char *name = PRESETS[i / 2];
        probe_pulses pulses = probe_pulses_through(
            neutral_but(name, i % 2, "filters=1 min_pulses=4 max_pulses=4"), 8);
        double error_db = INFINITY;
        for (size_t first = 0; first < 4; first++)
            error_db =
                fmin(error_db,
                     table_error_db(&pulses, eve_model_of(eve_model_find(name))->preset, first));
        print_message("%s%s: within %.2f dB\n", name, i % 2 ? ", live" : "", error_db);
        assert_between(error_db, 0, 1.5);
        probe_pulses_free(&pulses);
    }
}

static void
macro_pulses_have_the_lengths_of_the_thesis(void **state)
{
    (void)state;
    /* At these two frequencies the first pulse has this much more tilt than the others. */
    static const struct {
        const char *model;
        size_t fewest, most;
        double hz, reference_hz, threshold_db;
    } cases[] = {{"eve-distortion", 2, 5, 2500, 4200, 10},
                 {"eve-rattle", 2, 2, 2500, 4200, 10},
                 {"eve-growl", 3, 3, 8000, 4200, 2},
                 {"eve-grunt", 3, 6, 2000, 8000, -6.7},
                 {"eve-scream", 4, 5, 1000, 200, 12.3}};
    for (size_t i = 0; i < EVE_COUNT(cases); i++) {
        probe_pulses pulses =
            probe_pulses_through(neutral_but(cases[i].model, 0, "filters=1"), 150);
        unsigned seen = 0;
        for (size_t p = 0, last = SIZE_MAX; p < pulses.n_pulses; p++) {
            if (probe_gain_db(&pulses, p, cases[i].hz) -
                    probe_gain_db(&pulses, p, cases[i].reference_hz) <
                cases[i].threshold_db)
                continue;
            seen |= last == SIZE_MAX ? 0 : 1u << eve_min_size(p - last, 31);
            last = p;
        }
        assert_int_equal(seen, (2u << cases[i].most) - (1u << cases[i].fewest));
        probe_pulses_free(&pulses);
    }
}

static void
gains_vary_by_half_to_one_and_a_half_db(void **state)
{
    (void)state;
    probe_pulses pulses =
        probe_pulses_through(neutral_but("eve-rattle", 0, "gain_variation=1"), 100);
    double sum = 0, sizes = 0;
    for (size_t p = 0; p < pulses.n_pulses; p++) {
        double db = probe_gain_db(&pulses, p, 3000);
        assert_between(fabs(db), 0.2, 1.8);
        sum += db;
        sizes += fabs(db);
    }
    assert_near(sum / 100, 0, 0.3);
    assert_near(sizes / 100, 1, 0.1);
    probe_pulses_free(&pulses);
}

static void
pitch_varies_by_the_stated_hz_and_keeps_time(void **state)
{
    (void)state;
    probe_pulses pulses =
        probe_pulses_through(neutral_but("eve-distortion", 0, "pitch_variation=3"), 100);
    double low = 0, high = 0;
    for (size_t p = 1; p < pulses.n_pulses; p++) {
        double delay = probe_delay(&pulses, p);
        double shift_hz = PROBE_F0_HZ / (1 + delay - probe_delay(&pulses, p - 1)) - PROBE_F0_HZ;
        assert_near(delay, 0, 0.035);
        low = fmin(low, shift_hz);
        high = fmax(high, shift_hz);
    }
    assert_near(low, -2.8, 0.4);
    assert_near(high, 2.8, 0.4);
    probe_pulses_free(&pulses);
}

/* Phases that are even over a share s of the circle leave sinc(s) of each harmonic. */
static void
noise_scatters_the_phases_over_its_share(void **state)
{
    (void)state;
    static const double shares[] = {0.15, 0.25, 0.5, 0.8};
    for (size_t i = 0; i < EVE_COUNT(shares); i++) {
        eve_stream *stream = neutral_but("eve-growl", 0, "");
        assert_ok(eve_stream_set_param(stream, "noise", shares[i], NULL));
        probe_pulses pulses = probe_pulses_through(stream, 40);
        double complex sum = 0;
        double power = 0;
        for (size_t p = 0; p < 40; p++) {
            for (int k = 1; k <= 50; k++) {
                double complex gain = probe_gain(&pulses, p, k * PROBE_F0_HZ);
                sum += gain / 2000;
                power += creal(gain * conj(gain)) / 2000;
            }
        }
        assert_near(cabs(sum) / sqrt(power), sin(M_PI * shares[i]) / (M_PI * shares[i]), 0.05);
        probe_pulses_free(&pulses);
    }
}

/* The centre of the vowel's third formant, or of where it has gone. */
static double
formant_hz(const float *y, size_t n, double f0_hz, double near_hz)
{
    double sum = 0, total = 0;
    for (int k = (int)ceil(0.88 * near_hz / f0_hz); k * f0_hz < 1.12 * near_hz; k++) {
        double weight = pow(test_amplitude(y, n, PROBE_RATE, k * f0_hz), 4);
        sum += weight * k * f0_hz;
        total += weight;
    }
    return sum / total;
}

static void
timbre_moves_the_formants_and_not_the_pitch(void **state)
{
    (void)state;
    static const double factors[] = {0.8, 0.95, 1.2};
    const test_vowel vowel = {PROBE_RATE, 0.6, .f0_hz = 110};
    size_t n = test_vowel_frames(&vowel);
    float *x = test_vowel_render(&vowel);
    double sung_hz = formant_hz(x, n, 110, 2600);
    for (size_t i = 0; i < EVE_COUNT(factors); i++) {
        eve_stream *stream = neutral_but("eve-growl", 0, "");
        assert_ok(eve_stream_set_param(stream, "timbre", factors[i], NULL));
        float *y = probe_run(stream, x, n);
        assert_near(formant_hz(y, n, 110, 2600 * factors[i]) / sung_hz, factors[i], 0.015);
        assert_between(
            test_measure_bands(y + n / 4, n / 2, PROBE_RATE, 110, 500, 1500).roughness_db, -400,
            -30);
        free(y);
    }
    free(x);
}

static size_t
frame_at(double seconds)
{
    return (size_t)(seconds * PROBE_RATE);
}

static double
change_db(const float *x, const float *y, double from_s, double to_s)
{
    return test_change_db(x + frame_at(from_s), y + frame_at(from_s), frame_at(to_s - from_s));
}

static void
the_end_of_a_phrase_changes_but_not_a_consonant(void **state)
{
    (void)state;
    /* Sung to 0.5 s, from 0.56 s to 1.1 s, and from 1.4 s. */
    const test_vowel vowel = {PROBE_RATE, 1.9, .f0_hz = 150};
    size_t n = test_vowel_frames(&vowel);
    float *x = test_vowel_render(&vowel);
    for (size_t i = 0; i < n; i++)
        if ((i >= frame_at(0.5) && i < frame_at(0.56)) || (i >= frame_at(1.1) && i < frame_at(1.4)))
            x[i] = 0;

    float *y = probe_run(neutral_but("eve-growl", 0, "end_timbre=0.8"), x, n);
    assert_between(change_db(x, y, 0, 0.9), -400, -60);
    assert_between(change_db(x, y, 1.4, 1.7), -400, -60);
    size_t last = frame_at(1.055), length = frame_at(4 / 150.0);
    assert_near(formant_hz(y + last, length, 150, 2100) / formant_hz(x + last, length, 150, 2600),
                0.81, 0.03);
    free(y);

    static const double degrees[] = {0, 2};
    for (size_t i = 0; i < EVE_COUNT(degrees); i++) {
        eve_stream *stream = neutral_but("eve-growl", 0, "harmonic_2=-6");
        assert_ok(eve_stream_set_param(stream, "end_degree", degrees[i], NULL));
        y = probe_run(stream, x, n);
        double sung_db = probe_line_db(x, frame_at(0.4), 300, 750);
        assert_near(probe_line_db(y, frame_at(0.4), 300, 750) - sung_db, -6, 0.2);
        assert_near(probe_line_db(y + last - length / 2, 2 * length, 300, 750) - sung_db,
                    -6 * degrees[i], 1.2);
        free(y);
    }
    free(x);
}

static void
live_the_end_is_where_the_level_falls_away(void **state)
{
    (void)state;
    const test_vowel vowel = {PROBE_RATE, 0.9, .f0_hz = 150};
    size_t n = test_vowel_frames(&vowel);
    float *x = test_vowel_render(&vowel);
    for (size_t i = frame_at(0.6); i < n; i++)
        x[i] *= (float)eve_db_to_gain(-110 * ((double)i / PROBE_RATE - 0.6));
    float *y = probe_run(neutral_but("eve-growl", EVE_STREAM_LIVE, "end_timbre=0.8"), x, n);
    assert_between(change_db(x, y, 0, 0.6), -400, -60);
    assert_between(change_db(x, y, 0.75, 0.85), -10, 3);
    free(x);
    free(y);
}

int
main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(onsets_are_found_at_any_pitch_place_and_polarity),
        cmocka_unit_test(neutral_settings_give_the_vowel_back),
        cmocka_unit_test(gains_on_the_first_harmonics_give_the_exact_waveform),
        cmocka_unit_test(each_table_is_measured_back),
        cmocka_unit_test(macro_pulses_have_the_lengths_of_the_thesis),
        cmocka_unit_test(gains_vary_by_half_to_one_and_a_half_db),
        cmocka_unit_test(pitch_varies_by_the_stated_hz_and_keeps_time),
        cmocka_unit_test(noise_scatters_the_phases_over_its_share),
        cmocka_unit_test(timbre_moves_the_formants_and_not_the_pitch),
        cmocka_unit_test(the_end_of_a_phrase_changes_but_not_a_consonant),
        cmocka_unit_test(live_the_end_is_where_the_level_falls_away),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
