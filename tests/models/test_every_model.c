/* What a stream promises, for each model in the table, studio and live. */
#include "support/check.h"

#include <stdio.h>
#include <string.h>

#include "base/memory.h"
#include "dsp/maths.h"
#include "models/model.h"
#include "support/streams.h"

enum {
    RATE = 22050
};

typedef struct {
    const eve_model_info *model;
    unsigned flags;
    const eve_style *style;
} subject;

static const test_vowel PHRASE = {RATE, 0.7, 150, .glide_to_hz = 330, .vibrato_cents = 30};

static eve_stream *
open_stream(const subject *s, double rate_hz, size_t n_channels)
{
    return test_stream(s->model->name, rate_hz, n_channels, s->flags,
                       s->model->default_style ? s->style : NULL);
}

static float *
run(const subject *s, double rate_hz, const float *x, size_t n_frames, size_t n_channels)
{
    eve_stream *stream = open_stream(s, rate_hz, n_channels);
    float *y = test_process(stream, x, n_frames, n_channels, 0);
    eve_stream_free(stream);
    return y;
}

static bool
replaces_voice(const subject *s)
{
    return eve_model_of(s->model)->replaces_voice;
}

static void
block_size_and_reset_change_nothing(void **state)
{
    size_t n = test_vowel_frames(&PHRASE);
    float *x = test_vowel_render(&PHRASE);
    for (size_t i = 0; i < n; i++)
        x[i] *= i > n / 2 && i < n / 2 + RATE / 10 ? 0 : 3.3f; /* a gap, and work for the limiter */
    float *whole = run(*state, RATE, x, n, 1);
    eve_stream *stream = open_stream(*state, RATE, 1);
    static const size_t blocks[] = {1, 7, 64, 1001};
    for (size_t i = 0; i < EVE_COUNT(blocks); i++) {
        float *y = test_process(stream, x, n, 1, blocks[i]);
        assert_memory_equal(y, whole, n * sizeof *y);
        free(y);
        free(test_process(stream, x, n / 3, 1, 0));
        eve_stream_process(stream, x, x, 0);
        eve_stream_reset(stream, EVE_DEFAULT_SEED);
    }
    eve_stream_free(stream);
    free(x);
    free(whole);
}

static void
amount_zero_is_exact_and_silence_is_silent(void **state)
{
    size_t n = test_vowel_frames(&PHRASE);
    float *x = test_vowel_render(&PHRASE), *silence = test_silence(n);
    float *y = run(*state, RATE, silence, n, 1);
    assert_true(test_peak(y, n) == 0);
    free(y);
    for (size_t i = 0; i < n; i++)
        x[i] = 5 * x[i] + 0.1f;
    eve_stream *stream = open_stream(*state, RATE, 1);
    eve_stream_set_amount(stream, 0);
    y = test_process(stream, x, n, 1, 0);
    assert_memory_equal(y, x, n * sizeof *y);
    eve_stream_free(stream);
    free(x);
    free(y);
    free(silence);
}

static void
every_rate_gets_the_effect_at_the_singers_level(void **state)
{
    static const double rates_hz[] = {8000, 11025, 48000, 192000};
    for (size_t i = 0; i < EVE_COUNT(rates_hz); i++) {
        test_vowel voice = {rates_hz[i], 0.6, .f0_hz = 247};
        size_t n = test_vowel_frames(&voice);
        float *x = test_vowel_render(&voice), *y = run(*state, rates_hz[i], x, n, 1);
        assert_between(test_change_db(x, y, n), -20, 8);
        assert_near(test_level_db(y, n), test_level_db(x, n), replaces_voice(*state) ? 3 : 1);
        free(x);
        free(y);
    }
}

static void
channels_keep_their_image(void **state)
{
    static const float gains[EVE_MAX_CHANNELS] = {0, 1, -1, 0.5f, 0, 0.01f, -0.25f, 0.9f};
    size_t n = test_vowel_frames(&PHRASE);
    float *voice = test_vowel_render(&PHRASE), *x = test_silence(n * EVE_MAX_CHANNELS);
    for (size_t i = 0; i < n * EVE_MAX_CHANNELS; i++)
        x[i] = gains[i % EVE_MAX_CHANNELS] * voice[i / EVE_MAX_CHANNELS];
    float *y = run(*state, RATE, x, n, EVE_MAX_CHANNELS), *loudest = test_silence(n);
    for (size_t i = 0; i < n; i++) {
        loudest[i] = y[i * EVE_MAX_CHANNELS + 1];
        for (size_t c = 0; c < EVE_MAX_CHANNELS; c++)
            assert_near(y[i * EVE_MAX_CHANNELS + c], gains[c] * loudest[i], 1e-3 * fabsf(gains[c]));
    }
    assert_between(test_change_db(voice, loudest, n), -20, 8);
    free(voice);
    free(loudest);
    free(x);
    free(y);
}

/* Output sample n of the stream is final once input sample n is in, whatever comes later. With the
 * latency taken out, a change of the input therefore shows no more than the latency early. */
static void
the_latency_is_true(void **state)
{
    const subject *s = *state;
    size_t n = test_vowel_frames(&PHRASE), from = n - 1234;
    eve_stream *stream = open_stream(s, RATE, 1);
    size_t latency = eve_stream_latency(stream);
    eve_stream_free(stream);
    if (s->flags & EVE_STREAM_LIVE)
        assert_in_range(latency, 0, strcmp(s->model->name, "angus") == 0 ? 0 : RATE / 100);
    float *x = test_vowel_render(&PHRASE), *y = run(s, RATE, x, n, 1);
    for (size_t i = from; i < n; i++)
        x[i] = -2 * x[i] + 0.1f;
    float *z = run(s, RATE, x, n, 1);
    if (from > latency)
        assert_memory_equal(y, z, (from - latency) * sizeof *y);
    assert_memory_not_equal(y, z, n * sizeof *y);
    free(x);
    free(y);
    free(z);
}

static void
the_portable_loops_give_the_same_sound(void **state)
{
    size_t n = test_vowel_frames(&PHRASE);
    float *x = test_vowel_render(&PHRASE), *y[2];
    for (size_t i = 0; i < 2; i++) {
        static char switches[][16] = {"EVE_SIMD=off", "EVE_SIMD="};
        assert_int_equal(putenv(switches[i]), 0);
        eve_stream *stream = open_stream(*state, RATE, 1);
        eve_stream_set_f0(stream, 200); /* the tracker has a test of its own */
        y[i] = test_process(stream, x, n, 1, 0);
        eve_stream_free(stream);
    }
    assert_between(test_change_db(y[0], y[1], n), -400, -80);
    free(x);
    free(y[0]);
    free(y[1]);
}

int
main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(block_size_and_reset_change_nothing),
        cmocka_unit_test(amount_zero_is_exact_and_silence_is_silent),
        cmocka_unit_test(every_rate_gets_the_effect_at_the_singers_level),
        cmocka_unit_test(channels_keep_their_image),
        cmocka_unit_test(the_latency_is_true),
        cmocka_unit_test(the_portable_loops_give_the_same_sound),
    };
    const test_vowel growls[] = {{RATE, 0.5, 160, .order = 2, .depth = 0.9},
                                 {RATE, 0.5, 300, .order = 4, .depth = 0.9}};
    eve_style *style = test_style(growls, EVE_COUNT(growls));
    int n_failed = 0;
    for (size_t m = 0; eve_model_at(m); m++) {
        for (unsigned flags = 0; flags <= (eve_model_at(m)->runs_live ? EVE_STREAM_LIVE : 0);
             flags++) {
            subject s = {eve_model_at(m), flags, style};
            struct CMUnitTest cases[EVE_COUNT(tests)];
            for (size_t i = 0; i < EVE_COUNT(tests); i++) {
                cases[i] = tests[i];
                cases[i].initial_state = &s;
            }
            printf("%s%s\n", s.model->name, flags ? ", live" : "");
            n_failed += cmocka_run_group_tests(cases, NULL, NULL);
        }
    }
    eve_style_free(style);
    return n_failed > 0;
}
