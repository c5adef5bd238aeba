/* The pitch tracker, on signals whose pitch is known at every instant. */
#include <string.h>

#include "base/memory.h"
#include "dsp/maths.h"
#include "dsp/random.h"
#include "support/check.h"
#include "support/signals.h"
#include "voice/pitch/tracker.h"

#define RATE 22050.0
#define MAX_HOPS 1500
#define HUM_HARMONICS 6

/* hz[i] is the answer for the instant i * step_s. */
typedef struct {
    float hz[MAX_HOPS];
    size_t n, n_too_high;
    double step_s;
} track;

static track
run(eve_tracker *tracker, const float *x, size_t n_frames, double rate_hz)
{
    size_t hop = eve_hop_frames(rate_hz), delay = eve_tracker_delay_hops(tracker);
    track result = {.n = n_frames / hop, .step_s = (double)hop / rate_hz};
    assert_in_range(result.n, 1, MAX_HOPS);
    float *silence = test_silence(hop);
    for (size_t i = 1; i < result.n + delay; i++) {
        float hz = eve_tracker_step(tracker, i <= result.n ? x + (i - 1) * hop : silence);
        result.n_too_high += eve_tracker_too_high(tracker);
        if (i >= delay)
            result.hz[i - delay] = hz;
    }
    free(silence);
    return result;
}

static track
follow(const float *x, size_t n_frames, double rate_hz, bool live)
{
    eve_tracker *tracker = eve_tracker_new(rate_hz, live);
    assert_non_null(tracker);
    track result = run(tracker, x, n_frames, rate_hz);
    eve_tracker_free(tracker);
    return result;
}

static double
voiced_s(const track *found, double from_s, double to_s)
{
    double sum = 0;
    for (size_t i = (size_t)(from_s / found->step_s); i < found->n; i++)
        sum += found->hz[i] > 0 && (double)i * found->step_s < to_s ? found->step_s : 0;
    return sum;
}

/* Away from the ends. An unvoiced answer counts as thousands of cents. */
static double
worst_cents(const test_vowel *vowel, const float *x, bool live)
{
    track found = follow(x, test_vowel_frames(vowel), vowel->rate_hz, live);
    double worst = 0;
    for (size_t i = 30; i + 15 < found.n; i++) {
        double wanted_hz = test_vowel_f0_hz(vowel, (double)i * found.step_s);
        worst = fmax(worst, fabs(test_cents(fmax(found.hz[i], 1), wanted_hz)));
    }
    return worst;
}

static void
check_vowel(test_vowel vowel, double studio_cents, double live_cents)
{
    float *x = test_vowel_render(&vowel);
    assert_between(worst_cents(&vowel, x, false), 0, studio_cents);
    assert_between(worst_cents(&vowel, x, true), 0, live_cents);
    free(x);
}

static void
steady_notes_at_every_pitch_and_rate(void **state)
{
    (void)state;
    static const double rates_hz[] = {8000, 11025, 16000, 44100, 48000, 192000};
    static const double pitches_hz[] = {55, 82, 147, 311, 659, 1047, 1400};
    for (size_t r = 0; r < EVE_COUNT(rates_hz); r++)
        for (size_t p = 0; p < EVE_COUNT(pitches_hz); p++)
            check_vowel(
                (test_vowel){.rate_hz = rates_hz[r], .length_s = 0.2, .f0_hz = pitches_hz[p]}, 1,
                3);
}

/* At 50 cents and 5.5 Hz, an answer one hop early or late is 5 cents off. */
static void
vibrato_and_glides_are_followed_on_time(void **state)
{
    (void)state;
    for (int octave = 0; octave < 4; octave++)
        check_vowel(
            (test_vowel){
                .rate_hz = RATE, .length_s = 0.6, .f0_hz = 130 << octave, .vibrato_cents = 50},
            3.5, 20);
    check_vowel((test_vowel){.rate_hz = RATE, .length_s = 1, .f0_hz = 150, .glide_to_hz = 600}, 4,
                25);
}

static void
level_drift_and_noise_do_not_matter(void **state)
{
    (void)state;
    static const struct {
        float gain, drift, noise_rms, cents;
    } cases[] = {
        {0.01f, 0, 0, 1}, {1, 0.4f, 0, 2}, {0.01f, 0.4f, 0, 5}, {100, 0, 0, 1}, {1, 0, 0.02f, 15}};
    test_vowel vowel = {.rate_hz = RATE, .length_s = 0.6, .f0_hz = 196};
    size_t n = test_vowel_frames(&vowel);
    for (size_t c = 0; c < EVE_COUNT(cases); c++) {
        float *x = test_vowel_render(&vowel), *noise = test_noise(n, cases[c].noise_rms, 1);
        for (size_t i = 0; i < n; i++)
            x[i] = cases[c].gain * x[i] + cases[c].drift * (float)i / (float)n + noise[i];
        assert_between(worst_cents(&vowel, x, false), 0, cases[c].cents);
        assert_between(worst_cents(&vowel, x, true), 0, 3 * cases[c].cents);
        free(x);
        free(noise);
    }
}

static void
a_sudden_piano_stays_voiced(void **state)
{
    (void)state;
    test_vowel vowel = {.rate_hz = RATE, .length_s = 1, .f0_hz = 262};
    size_t n = test_vowel_frames(&vowel);
    float *x = test_vowel_render(&vowel);
    for (size_t i = 0; i < n; i++)
        x[i] *= (float)eve_db_to_gain(-20 * eve_smoothstep(((double)i / RATE - 0.4) / 0.05));
    assert_between(worst_cents(&vowel, x, false), 0, 10);
    free(x);
}

static void
silence_offset_and_hiss_are_unvoiced(void **state)
{
    (void)state;
    for (int kind = 0; kind < 8; kind++) {
        size_t n = 48000;
        float *x = test_noise(n, kind / 2 < 2 ? 0 : 0.05, 2);
        for (size_t i = n - 1; i > 0; i--)
            x[i] += kind / 2 == 1 ? 0.4f : kind / 2 == 3 ? -x[i - 1] : 0;
        track found = follow(x, n, 48000, kind % 2);
        assert_between(voiced_s(&found, 0, 1), 0, 0);
        free(x);
    }
}

static void
voicing_begins_and_ends_with_the_note(void **state)
{
    (void)state;
    test_vowel vowel = {.rate_hz = RATE, .length_s = 0.4, .f0_hz = 220};
    float *note = test_vowel_render(&vowel), *x = test_noise((size_t)RATE, 1e-4, 3);
    for (size_t i = 0; i < test_vowel_frames(&vowel); i++)
        x[(size_t)(0.3 * RATE) + i] += note[i];
    for (int live = 0; live < 2; live++) {
        track found = follow(x, (size_t)RATE, RATE, live);
        assert_near(voiced_s(&found, 0, 0.5), live ? 0.19 : 0.195, 0.012);
        assert_near(voiced_s(&found, 0.5, 1), 0.2, 0.015);
    }
    free(note);
    free(x);
}

/* One second of the mains' harmonics in these proportions, with noise 12 dB below them. */
static float *
hum(double mains_hz, const double *sizes, double level_db, double rate_hz)
{
    double rms = eve_db_to_gain(level_db), power = 0;
    for (size_t k = 0; k < HUM_HARMONICS; k++)
        power += sizes[k] * sizes[k] / 2;
    float *x = test_noise((size_t)rate_hz, rms / 4, 4);
    for (size_t i = 0; i < (size_t)rate_hz; i++)
        for (size_t k = 0; k < HUM_HARMONICS; k++)
            x[i] += (float)(rms * sizes[k] / sqrt(power) *
                            sin(EVE_TAU * mains_hz * (double)((k + 1) * i) / rate_hz + (double)k));
    return x;
}

static void
mains_hum_is_unvoiced(void **state)
{
    (void)state;
    static const double mains_hz[] = {49.95, 50, 60, 60.05};
    static const double sizes[][HUM_HARMONICS] = {
        {1}, {0, 1, 0, 0.5}, {0.3, 0, 1, 0, 0.5}, {0, 0, 0, 0, 0, 1}, {1, 1, 1, 1, 1, 1}};
    for (size_t m = 0; m < EVE_COUNT(mains_hz); m++) {
        for (size_t s = 0; s < EVE_COUNT(sizes); s++) {
            double rate_hz = m % 2 ? 48000 : 16000;
            float *x = hum(mains_hz[m], sizes[s], s % 2 ? -42 : -65, rate_hz);
            track studio = follow(x, (size_t)rate_hz, rate_hz, false);
            track live = follow(x, (size_t)rate_hz, rate_hz, true);
            assert_between(voiced_s(&studio, 0, 0.9), 0, 0);
            assert_between(voiced_s(&live, 0.15, 1), 0, 0);
            free(x);
        }
    }
}

static void
a_bass_beside_the_mains_is_a_voice(void **state)
{
    (void)state;
    static const struct {
        double hz, vibrato_cents;
        float gain;
    } cases[] = {{61, 0, 1},     {61, 40, 1},     {60, 0, 1},      {100, 0, 1},
                 {61, 0, 0.03f}, {61, 40, 0.03f}, {120, 20, 0.03f}};
    for (size_t c = 0; c < EVE_COUNT(cases); c++) {
        test_vowel vowel = {.rate_hz = RATE,
                            .length_s = 0.8,
                            .f0_hz = cases[c].hz,
                            .vibrato_cents = cases[c].vibrato_cents};
        float *x = test_vowel_render(&vowel);
        for (size_t i = 0; i < test_vowel_frames(&vowel); i++)
            x[i] *= cases[c].gain;
        assert_between(worst_cents(&vowel, x, false), 0, 8);
        free(x);
    }
}

static void
a_note_above_the_range_is_left_alone_and_reported(void **state)
{
    (void)state;
    for (int key = 90; key <= 103; key++) { /* 1480 to 3136 Hz */
        for (int live = 0; live < 2; live++) {
            size_t n = 13230;
            float *x = test_noise(n, 1e-4, 5);
            for (size_t i = 0; i < n; i++) {
                double angle = EVE_TAU * eve_hz_of(key) * (double)i / 44100;
                x[i] += (float)(0.2 * sin(angle) + 0.05 * sin(2 * angle));
            }
            track found = follow(x, n, 44100, live);
            assert_between(voiced_s(&found, 0, 1), 0, 0);
            assert_near((double)found.n_too_high * found.step_s, 0.3, 0.03);
            free(x);
        }
    }
}

/* Breath through a resonance 200 Hz wide matches itself well over one cycle. */
static void
a_resonance_near_the_top_is_not_a_note(void **state)
{
    (void)state;
    for (int hz = 1000; hz <= 2000; hz += 200) {
        size_t n = (size_t)RATE;
        float *x = test_noise(n, 0.002, 6);
        double radius = exp(-EVE_TAU / 2 * 200 / RATE);
        for (size_t i = 2; i < n; i++)
            x[i] += (float)(2 * radius * cos(EVE_TAU * hz / RATE) * x[i - 1] -
                            radius * radius * x[i - 2]);
        track found = follow(x, n, RATE, false);
        assert_between(voiced_s(&found, 0, 1), 0, 0);
        assert_int_equal(found.n_too_high, 0);
        free(x);
    }
}

/* Notes of any level that come and go over hum and rumble, so that every memory is in use. */
static float *
song(size_t n)
{
    static const double sizes[HUM_HARMONICS] = {1, 1, 1};
    eve_random random = eve_random_seeded(7);
    float *x = test_silence(n), *floor = hum(60, sizes, -55, RATE);
    for (size_t at = 0; at < n;) {
        test_vowel vowel = {.rate_hz = RATE,
                            .length_s = eve_random_between(&random, 0.05, 0.4),
                            .f0_hz = eve_hz_of(eve_random_between(&random, 35, 85)),
                            .vibrato_cents = 30};
        float *note = test_vowel_render(&vowel);
        float gain = (float)eve_db_to_gain(eve_random_between(&random, -45, 6));
        for (size_t i = 0; i < test_vowel_frames(&vowel) && at < n; i++)
            x[at++] = gain * note[i];
        free(note);
    }
    for (size_t i = 0; i < n; i++)
        x[i] += floor[i % (size_t)RATE] + (float)(0.05 * sin(EVE_TAU * 2 * (double)i / RATE));
    free(floor);
    return x;
}

static void
after_the_run_in_the_past_does_not_matter(void **state)
{
    (void)state;
    size_t hop = eve_hop_frames(RATE);
    float *x = song(MAX_HOPS * hop), wanted[MAX_HOPS];
    for (int live = 0; live < 2; live++) {
        eve_tracker *tracker = eve_tracker_new(RATE, live);
        assert_non_null(tracker);
        for (size_t i = 0; i < MAX_HOPS; i++)
            wanted[i] = eve_tracker_step(tracker, x + i * hop);
        for (size_t first = 1; first + 2 * EVE_TRACKER_RUN_IN_HOPS < MAX_HOPS; first += 13) {
            eve_tracker_restart(tracker, (int64_t)first);
            for (size_t i = 0; i < 2 * EVE_TRACKER_RUN_IN_HOPS; i++) {
                float hz = eve_tracker_step(tracker, x + (first + i) * hop);
                if (i >= EVE_TRACKER_RUN_IN_HOPS)
                    assert_memory_equal(&hz, &wanted[first + i], sizeof hz);
            }
        }
        eve_tracker_free(tracker);
    }
    free(x);
}

static void
recovers_from_the_largest_samples(void **state)
{
    (void)state;
    test_vowel vowel = {.rate_hz = RATE, .length_s = 3, .f0_hz = 220};
    float *x = test_vowel_render(&vowel);
    for (size_t i = 4000; i < 5000; i++)
        x[i] = i % 100 < 50 ? 3e38f : -3e38f;
    for (int live = 0; live < 2; live++) {
        track found = follow(x, test_vowel_frames(&vowel), RATE, live);
        for (size_t i = 0; i < found.n; i++)
            assert_between(found.hz[i], 0, EVE_MAX_F0_HZ);
        assert_near(voiced_s(&found, 1.5, 2.5), 1, 0.01);
    }
    free(x);
}

static void
reset_and_the_portable_path_change_nothing(void **state)
{
    (void)state;
    test_vowel vowel = {.rate_hz = 48000, .length_s = 0.5, .f0_hz = 170, .vibrato_cents = 80};
    size_t n = test_vowel_frames(&vowel);
    float *x = test_vowel_render(&vowel);
    for (int live = 0; live < 2; live++) {
        track fresh = follow(x, n, vowel.rate_hz, live);
        setenv("EVE_SIMD", "off", 1);
        eve_tracker *tracker = eve_tracker_new(vowel.rate_hz, live);
        unsetenv("EVE_SIMD");
        assert_non_null(tracker);
        for (size_t i = 0; i < 77; i++)
            eve_tracker_step(tracker, x + i * eve_hop_frames(vowel.rate_hz));
        eve_tracker_reset(tracker);
        track again = run(tracker, x, n, vowel.rate_hz);
        assert_memory_equal(fresh.hz, again.hz, sizeof fresh.hz);
        eve_tracker_free(tracker);
    }
    free(x);
}

int
main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(steady_notes_at_every_pitch_and_rate),
        cmocka_unit_test(vibrato_and_glides_are_followed_on_time),
        cmocka_unit_test(level_drift_and_noise_do_not_matter),
        cmocka_unit_test(a_sudden_piano_stays_voiced),
        cmocka_unit_test(silence_offset_and_hiss_are_unvoiced),
        cmocka_unit_test(voicing_begins_and_ends_with_the_note),
        cmocka_unit_test(mains_hum_is_unvoiced),
        cmocka_unit_test(a_bass_beside_the_mains_is_a_voice),
        cmocka_unit_test(a_note_above_the_range_is_left_alone_and_reported),
        cmocka_unit_test(a_resonance_near_the_top_is_not_a_note),
        cmocka_unit_test(after_the_run_in_the_past_does_not_matter),
        cmocka_unit_test(recovers_from_the_largest_samples),
        cmocka_unit_test(reset_and_the_portable_path_change_nothing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
