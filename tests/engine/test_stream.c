/* The engine around a model: where the effect applies, and how much. */
#include "config.h"

#include "support/check.h"

#include <float.h>
#include <string.h>

#include "base/memory.h"
#include "dsp/maths.h"
#include "support/streams.h"

enum {
    RATE = 32000,
    N = 2 * RATE,
    TENTH = RATE / 10
};

typedef struct {
    eve_style *style;
    eve_stream *stream;
    float *x, *y;
} fixture;

static int
set_up(void **state)
{
    fixture *f = *state = calloc(1, sizeof *f);
    if (!f)
        return -1;
    f->style = test_style(&(test_vowel){RATE, 0.6, 200, .order = 3, .depth = 0.9}, 1);
    f->stream = test_stream(NULL, RATE, 1, 0, f->style);
    f->x = test_vowel_render(&(test_vowel){RATE, 2, .f0_hz = 200});
    return 0;
}

static int
tear_down(void **state)
{
    fixture *f = *state;
    eve_stream_free(f->stream);
    eve_style_free(f->style);
    free(f->x);
    free(f->y);
    free(f);
    return 0;
}

static void
run(fixture *f)
{
    free(f->y);
    eve_stream_reset(f->stream, EVE_DEFAULT_SEED);
    f->y = test_process(f->stream, f->x, N, 1, 0);
}

static double
change_db(const fixture *f, double from_s, double to_s)
{
    size_t from = (size_t)(from_s * RATE);
    return test_change_db(f->x + from, f->y + from, (size_t)(to_s * RATE) - from);
}

static void
assert_untouched(const fixture *f, double from_s, double to_s)
{
    size_t from = (size_t)(from_s * RATE);
    assert_memory_equal(f->x + from, f->y + from, ((size_t)(to_s * RATE) - from) * sizeof(float));
}

#define assert_growled(f, from_s, to_s) assert_between(change_db(f, from_s, to_s), -7, -3)

static void
half_the_amount_is_half_the_change_at_the_same_level(void **state)
{
    fixture *f = *state;
    run(f);
    double full_db = change_db(f, 0, 2);
    eve_stream_set_amount(f->stream, 0.5);
    run(f);
    assert_near(change_db(f, 0, 2), full_db - 6, 0.5);
    assert_near(test_level_db(f->y, N), test_level_db(f->x, N), 0.05);
}

static void
hiss_passes_and_is_not_counted_as_voiced(void **state)
{
    fixture *f = *state;
    float *hiss = test_noise(RATE, 0.05, 3);
    memcpy(f->x + RATE, hiss, RATE * sizeof *hiss);
    free(hiss);
    run(f);
    assert_growled(f, 0.05, 0.95);
    assert_untouched(f, 1.02, 2);
    assert_near((double)eve_stream_voiced_frames(f->stream), RATE, 0.04 * RATE);
}

/* Six a second, each rising in 20 ms and falling by 40 dB in 60. */
static void
quick_syllables_are_growled_at_their_own_level(void **state)
{
    fixture *f = *state;
    const size_t syllable = RATE / 6, part = RATE / 50;
    for (size_t i = 0; i < N; i++) {
        double time_s = (double)(i % syllable) / RATE;
        f->x[i] *=
            (float)eve_db_to_gain(-40 * fmax(1 - time_s / 0.02, fmax(0, time_s - 0.107) / 0.06));
    }
    eve_style *noise = test_style(&(test_vowel){RATE, 0.6, .f0_hz = 0}, 1);
    for (unsigned flags = 0; flags <= EVE_STREAM_LIVE; flags++) {
        eve_stream *stream = test_stream(NULL, RATE, 1, flags, noise);
        float *y = test_process(stream, f->x, N, 1, 0);
        for (size_t at = syllable + RATE / 8; at + part < N; at += syllable) { /* decays */
            assert_between(test_change_db(f->x + at, y + at, part), -4, 7);
            assert_near(test_level_db(y + at, part), test_level_db(f->x + at, part), 2);
        }
        free(y);
        eve_stream_free(stream);
    }
    eve_style_free(noise);
}

static void
a_change_of_amount_follows_the_input_and_glides(void **state)
{
    fixture *f = *state;
    size_t latency = eve_stream_latency(f->stream);
    float *delayed = test_silence(N);
    eve_stream_set_amount(f->stream, 0);
    eve_stream_process(f->stream, f->x, delayed, RATE);
    eve_stream_set_amount(f->stream, 1);
    eve_stream_process(f->stream, f->x + RATE, delayed + RATE, RATE);
    f->y = memmove(delayed, delayed + latency, (N - latency) * sizeof *delayed);
    assert_untouched(f, 0, 1);
    assert_between(change_db(f, 1, 1.004), -400, -18);
    assert_growled(f, 1.02, 1.2);
}

static void
outside_a_curve_the_audio_is_exact(void **state)
{
    fixture *f = *state;
    const double times_s[] = {0.5, 0.5, 1.0, 1.0}, values[] = {0, 1, 1, 0};
    eve_curve *curve = NULL;
    assert_ok(eve_curve_new(EVE_CURVE_AMOUNT, times_s, values, 4, &curve, NULL));
    eve_stream_set_amount_curve(f->stream, curve);
    for (size_t i = 0; i < N; i++)
        f->x[i] /= 0.3f; /* the limiter lets go in time, too */
    run(f);
    assert_untouched(f, 0, 0.5);
    assert_between(change_db(f, 0.51, 0.99), -7, -2);
    assert_untouched(f, 1, 2);
    eve_curve_free(curve);
}

static void
a_given_pitch_replaces_the_trackers(void **state)
{
    fixture *f = *state;
    const double times_s[] = {0, 1, 1, 2}, values[] = {100, 100, 0, 0};
    eve_curve *curve = NULL;
    assert_ok(eve_curve_new(EVE_CURVE_F0, times_s, values, 4, &curve, NULL));
    eve_stream_set_f0_curve(f->stream, curve);
    run(f);
    /* Order 3 of 100 Hz, not of 200. */
    const float *y = f->y + TENTH;
    assert_between(test_amplitude(y, 2 * TENTH, RATE, 600 + 100 / 3.0) /
                       test_amplitude(y, 2 * TENTH, RATE, 600 + 200 / 3.0),
                   4, INFINITY);
    assert_untouched(f, 1.005, 2);
    eve_stream_set_f0_curve(f->stream, NULL);
    eve_curve_free(curve);
    eve_stream_set_f0(f->stream, 0);
    run(f);
    assert_untouched(f, 0, 2);
    eve_stream_set_f0(f->stream, -1);
    run(f);
    assert_growled(f, 0, 2);
}

static void
loud_notes_can_drive_the_degree(void **state)
{
    fixture *f = *state;
    for (size_t i = 0; i < RATE; i++)
        f->x[i] /= 10;
    double loud_db = test_level_db(f->x + RATE, RATE);
    for (int adapting = 0; adapting < 2; adapting++) {
        assert_ok(eve_stream_set_follow(f->stream, EVE_FOLLOW_LEVEL, adapting ? 0 : loud_db - 15,
                                        adapting ? 0 : loud_db - 5));
        run(f);
        assert_between(change_db(f, 0.2, 0.9), -400, adapting ? -13 : -200);
        assert_growled(f, 1.1, 1.6);
    }
}

static void
high_notes_can_drive_the_degree(void **state)
{
    fixture *f = *state;
    free(f->x);
    f->x = test_vowel_render(&(test_vowel){RATE, 2, 100, .glide_to_hz = 400});
    assert_ok(eve_stream_set_follow(f->stream, EVE_FOLLOW_PITCH, 200, 283));
    run(f);
    assert_untouched(f, 0, 0.99);
    assert_growled(f, 1.6, 1.95);
    assert_int_equal(eve_stream_set_follow(f->stream, EVE_FOLLOW_PITCH, 0, 283), EVE_ERR_ARG);
}

static void
an_offset_or_a_very_quiet_voice_gets_the_same_effect(void **state)
{
    fixture *f = *state;
    free(f->x); /* at 200 Hz, so faint and steady a sound is mains hum */
    f->x = test_vowel_render(&(test_vowel){RATE, 2, .f0_hz = 220});
    for (size_t i = 0; i < N; i++)
        f->x[i] /= 300;
    run(f);
    assert_growled(f, 0.1, 1.9);
    for (size_t i = 0; i < N; i++)
        f->x[i] += 0.1f;
    run(f);
    for (size_t i = 0; i < N; i++) {
        f->x[i] -= 0.1f;
        f->y[i] -= 0.1f;
    }
    assert_growled(f, 0.2, 1.9);
}

static void
full_scale_is_kept_without_flat_tops(void **state)
{
    fixture *f = *state;
    for (size_t i = 0; i < N; i++)
        f->x[i] /= 0.3f;
    run(f);
    assert_between(test_peak(f->y, N), 0.8, 0.999);
    for (size_t i = 2; i < N; i++)
        if (fabsf(f->y[i]) > 0.8f)
            assert_between(fabsf(f->y[i] - f->y[i - 1]) + fabsf(f->y[i - 1] - f->y[i - 2]), 1e-3,
                           2);
    /* The price is the crest that 1 + 0.9 cos adds, 4.1 dB where its top meets a pulse, and the
     * knee's half a dB. */
    assert_between(test_level_db(f->y, N) - test_level_db(f->x, N), -4.6, 0);
}

static void
bad_samples_do_not_spread(void **state)
{
    fixture *f = *state;
    f->x[RATE] = NAN;
    f->x[RATE + 100] = INFINITY;
    run(f);
    assert_between(test_peak(f->y, N), 0.2, 0.8);
    assert_growled(f, 1.05, 1.9);
    f->x[RATE] = 1e30f;
    for (size_t i = 0; i < 8; i++)
        f->x[RATE / 2 + 1000 * i] = -FLT_MAX;
    run(f);
    assert_growled(f, 1.05, 1.9);
    assert_near(test_level_db(f->y + N - 8 * TENTH, 7 * TENTH),
                test_level_db(f->x + N - 8 * TENTH, 7 * TENTH), 0.1);
}

static void
a_style_can_be_freed_once_it_has_faded(void **state)
{
    fixture *f = *state;
    eve_style *clean = test_style(&(test_vowel){RATE, 0.5, .f0_hz = 200}, 1);
    size_t latency = eve_stream_latency(f->stream), at = RATE / 2;
    float *delayed = test_silence(N);
    eve_stream_process(f->stream, f->x, delayed, at);
    eve_stream_set_style(f->stream, clean);
    for (; eve_stream_uses_style(f->stream, f->style); at += 16)
        eve_stream_process(f->stream, f->x + at, delayed + at, 16);
    assert_in_range(at, RATE / 2 + 16, RATE);
    eve_style_free(f->style);
    f->style = clean;
    eve_stream_process(f->stream, f->x + at, delayed + at, N - at);
    f->y = memmove(delayed, delayed + latency, (N - latency) * sizeof *delayed);
    assert_growled(f, 0.1, 0.5);
    assert_between(change_db(f, 0.65, 1.5), -400, -30);
}

static void
without_a_style_or_with_another_seed(void **state)
{
    fixture *f = *state;
    run(f);
    eve_stream_reset(f->stream, 7);
    float *other = test_process(f->stream, f->x, N, 1, 0);
    assert_between(test_change_db(f->y, other, N), -15, 0);
    free(other);
    eve_stream_set_style(f->stream, NULL);
    run(f);
    assert_untouched(f, 0, 2);
}

static void
assert_refused(eve_status status, eve_status wanted, const eve_error *error, const char *words)
{
    assert_int_equal(status, wanted);
    if (!strstr(error->message, words))
        fail_msg("no '%s' in: %s", words, error->message);
}

static void
misuse_is_refused_with_the_cause(void **state)
{
    fixture *f = *state;
    eve_error e;
    eve_stream *s = f->stream;
    assert_refused(eve_stream_new("gargle", RATE, 1, 0, &s, &e), EVE_ERR_NOT_FOUND, &e, ": morph");
    assert_null(s);
    assert_refused(eve_stream_new(NULL, 7999, 1, 0, &s, &e), EVE_ERR_ARG, &e, "8000 to 192000");
    assert_refused(eve_stream_new(NULL, NAN, 1, 0, &s, &e), EVE_ERR_ARG, &e, "sample rate");
    assert_refused(eve_stream_new(NULL, RATE, 9, 0, &s, &e), EVE_ERR_ARG, &e, "1 to 8");
    assert_refused(eve_stream_new(NULL, RATE, 1, 1u << 20, &s, &e), EVE_ERR_UNSUPPORTED, &e,
                   "flags");
    assert_refused(eve_stream_set_param(f->stream, "dept", 1, &e), EVE_ERR_NOT_FOUND, &e, "depth");
    assert_refused(eve_stream_set_param(f->stream, "depth", 5, &e), EVE_ERR_ARG, &e, "0 to 4");
    assert_refused(eve_stream_set_param(f->stream, "depth", NAN, &e), EVE_ERR_ARG, &e, "0 to 4");
    assert_null(eve_model_find("gargle"));
    assert_ptr_equal(eve_model_find(NULL), eve_model_at(0));
    eve_curve *curve = NULL; /* refused before any audio is read */
    assert_refused(eve_track_pitch(f->x, (size_t)4 * 3600 * RATE, 1, RATE, &curve, &e),
                   EVE_ERR_LIMIT, &e, "200 minutes");
}

static void
the_whole_track_is_the_streams_pitch(void **state)
{
    (void)state;
    test_vowel voice = {RATE, 1, 150, .glide_to_hz = 300};
    float *mono = test_vowel_render(&voice), *x = test_silence(4 * RATE);
    for (size_t i = 0; i < RATE; i++)
        x[2 * i + 1] = -(x[2 * i] = mono[i]);
    eve_curve *curve = NULL;
    assert_ok(eve_track_pitch(x, 2 * RATE, 2, RATE, &curve, NULL));
    for (int tenth = 1; tenth < 10; tenth++)
        assert_near(test_cents(eve_curve_value(curve, tenth / 10.0),
                               test_vowel_f0_hz(&voice, tenth / 10.0)),
                    0, 3);
    assert_true(eve_curve_value(curve, 1.1) == 0);
    eve_curve_free(curve);
    assert_ok(eve_track_pitch(NULL, 0, 1, RATE, &curve, NULL));
    assert_true(eve_curve_value(curve, 0) == 0);
    eve_curve_free(curve);
    free(mono);
    free(x);
}

static void
statuses_and_the_release_have_words(void **state)
{
    (void)state;
    const char *unknown = eve_status_text((eve_status)1000);
    for (int status = EVE_OK; status <= EVE_ERR_UNSUPPORTED; status++)
        assert_string_not_equal(eve_status_text((eve_status)status), unknown);
    assert_string_equal(eve_version(), PACKAGE_VERSION);
}

#define TEST(name) cmocka_unit_test_setup_teardown(name, set_up, tear_down)

int
main(void)
{
    const struct CMUnitTest tests[] = {
        TEST(half_the_amount_is_half_the_change_at_the_same_level),
        TEST(hiss_passes_and_is_not_counted_as_voiced),
        TEST(quick_syllables_are_growled_at_their_own_level),
        TEST(a_change_of_amount_follows_the_input_and_glides),
        TEST(outside_a_curve_the_audio_is_exact),
        TEST(a_given_pitch_replaces_the_trackers),
        TEST(loud_notes_can_drive_the_degree),
        TEST(high_notes_can_drive_the_degree),
        TEST(an_offset_or_a_very_quiet_voice_gets_the_same_effect),
        TEST(full_scale_is_kept_without_flat_tops),
        TEST(bad_samples_do_not_spread),
        TEST(a_style_can_be_freed_once_it_has_faded),
        TEST(without_a_style_or_with_another_seed),
        TEST(misuse_is_refused_with_the_cause),
        cmocka_unit_test(the_whole_track_is_the_streams_pitch),
        cmocka_unit_test(statuses_and_the_release_have_words),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
