/* The pitch tracker, on signals whose pitch is known at every instant. */
#include <string.h>

#include "base/memory.h"
#include "dsp/maths.h"
#include "support/check.h"
#include "support/signals.h"
#include "voice/pitch/tracker.h"

#define RATE 22050.0
#define MAX_HOPS 1500

/* hz[i] is the answer for the instant i * step_s. */
typedef struct {
    float hz[MAX_HOPS];
    size_t n;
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
            3, 20);
    check_vowel((test_vowel){.rate_hz = RATE, .length_s = 1, .f0_hz = 150, .glide_to_hz = 600}, 4,
                25);
}

static void
level_offset_and_noise_do_not_matter(void **state)
{
    (void)state;
    static const struct {
        float gain, offset, noise_rms, cents;
    } cases[] = {
        {0.01f, 0, 0, 1}, {1, 0.4f, 0, 2}, {0.01f, 0.4f, 0, 5}, {100, 0, 0, 1}, {1, 0, 0.02f, 15}};
    test_vowel vowel = {.rate_hz = RATE, .length_s = 0.6, .f0_hz = 196};
    size_t n = test_vowel_frames(&vowel);
    for (size_t c = 0; c < EVE_COUNT(cases); c++) {
        float *x = test_vowel_render(&vowel), *noise = test_noise(n, cases[c].noise_rms, 1);
        for (size_t i = 0; i < n; i++)
            x[i] = cases[c].gain * x[i] + cases[c].offset + noise[i];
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
        cmocka_unit_test(level_offset_and_noise_do_not_matter),
        cmocka_unit_test(a_sudden_piano_stays_voiced),
        cmocka_unit_test(silence_offset_and_hiss_are_unvoiced),
        cmocka_unit_test(voicing_begins_and_ends_with_the_note),
        cmocka_unit_test(recovers_from_the_largest_samples),
        cmocka_unit_test(reset_and_the_portable_path_change_nothing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
