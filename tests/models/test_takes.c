/* A take stays, for each model in the table, studio and live: it follows from the seed and the
 * place in the song, and not from what was processed before. */
#include "support/check.h"

#include <stdio.h>
#include <string.h>

#include "base/memory.h"
#include "dsp/maths.h"
#include "exemplar/style.h"
#include "support/streams.h"

enum {
    RATE = 16000,
    CHANNELS = 2,
    SECOND_AT = 2 * RATE + 77, /* where the second phrase begins */
    N = 3 * RATE
};

typedef struct {
    const eve_model_info *model;
    unsigned flags;
    const eve_named_style *styles; /* two */
    const float *noisy, *silent;   /* the song, by what its pause holds */
} subject;

static void
add_phrase(float *song, size_t at, const test_vowel *vowel, float left, float right)
{
    float *voice = test_vowel_render(vowel);
    for (size_t i = 0; i < test_vowel_frames(vowel); i++) {
        song[CHANNELS * (at + i)] += left * voice[i];
        song[CHANNELS * (at + i) + 1] += right * voice[i];
    }
    free(voice);
}

/* The phrases differ in pitch, place and level, and both give the limiter work. */
static float *
make_song(bool noisy)
{
    float *song = noisy ? test_noise(CHANNELS * N, 0.001, 9) : test_silence(CHANNELS * N);
    for (size_t i = 0; noisy && i < CHANNELS * N; i++)
        song[i] += 0.01f;
    add_phrase(song, 0, &(test_vowel){RATE, 0.7, 300, .vibrato_cents = 30}, -1, 4);
    add_phrase(song, SECOND_AT, &(test_vowel){RATE, 0.9, 70, .glide_to_hz = 140}, 3, 2);
    return song;
}

/* With `moved`, no parameter is at its initial value. */
static eve_stream *
open_stream(const subject *s, bool moved)
{
    eve_stream *stream = test_stream(s->model->name, RATE, CHANNELS, s->flags, s->styles[0].style);
    eve_stream_set_cue_styles(stream, s->styles, 2);
    const eve_param_info *param;
    for (size_t i = 0; moved && (param = eve_model_param_at(s->model, i)); i++) {
        double far = param->initial < param->max ? param->max : param->min;
        double value = param->initial + 0.3 * (far - param->initial);
        assert_ok(
            eve_stream_set_param(stream, param->name, param->whole ? ceil(value) : value, NULL));
    }
    return stream;
}

static void
assert_same_take(const float *song, const float *y, const float *wanted, size_t n_frames)
{
    assert_between(test_change_db(song, wanted, CHANNELS * n_frames), -35, 10);
    for (size_t i = 0; i < CHANNELS * n_frames; i++)
        if (y[i] != wanted[i])
            fail_msg("the take differs from frame %zu of %zu, by %.0f dB", i / CHANNELS, n_frames,
                     test_change_db(wanted, y, CHANNELS * n_frames));
}

/* From a stream that has just played the song, and from then on. */
static void
check_seeks(eve_stream *stream, const float *song, const size_t *frames, size_t n_seeks)
{
    float *whole = test_process(stream, song, N, CHANNELS, 0);
    for (size_t i = 0; i < n_seeks; i++) {
        size_t at = CHANNELS * frames[i];
        eve_stream_seek(stream, frames[i]);
        float *y = test_process(stream, song + at, N - frames[i], CHANNELS, 0);
        assert_same_take(song + at, y, whole + at, N - frames[i]);
        free(y);
    }
    free(whole);
    eve_stream_free(stream);
}

static void
a_seek_into_a_pause_gives_the_take_from_the_top(void **state)
{
    const subject *s = *state;
    const size_t frames[] = {SECOND_AT - RATE, SECOND_AT - RATE / 7, SECOND_AT - 1, SECOND_AT};
    check_seeks(open_stream(s, false), s->silent, frames, EVE_COUNT(frames));
    check_seeks(open_stream(s, true), s->silent, frames + 1, 1);
}

static float *
render_regions(const subject *s, const eve_region *regions, size_t n_regions, size_t from)
{
    eve_stream *stream = open_stream(s, false);
    eve_curve *curve = NULL;
    assert_ok(eve_curve_from_regions(regions, n_regions, &curve, NULL));
    eve_stream_set_amount_curve(stream, curve);
    eve_stream_seek(stream, from);
    float *y = test_process(stream, s->noisy + CHANNELS * from, N - from, CHANNELS, 0);
    eve_stream_free(stream);
    eve_curve_free(curve);
    return y;
}

/* Alone, the region's stream sleeps until a little before it. */
static void
a_region_stays_whatever_lies_around_it(void **state)
{
    const subject *s = *state;
    const eve_region regions[] = {
        {2.3, 2.6, 1, "a"}, {0.1, 1.5, 1, "b"}, {1.9, 2.28, 0.9, "b"}, {2.62, 2.8, 1, "b"}};
    size_t start = (size_t)(2.3 * RATE), n = (size_t)(0.3 * RATE), at = CHANNELS * start;
    float *alone = render_regions(s, regions, 1, 0);
    float *among = render_regions(s, regions, EVE_COUNT(regions), 0);
    float *sought = render_regions(s, regions, EVE_COUNT(regions), start - RATE);
    assert_same_take(s->noisy + at, among + at, alone + at, n);
    assert_same_take(s->noisy + at, sought + CHANNELS * RATE, alone + at, n);
    free(alone);
    free(among);
    free(sought);
}

static void
a_second_of_a_noisy_pause_is_enough(void **state)
{
    const subject *s = *state;
    const eve_region all = {0, 3, 1, NULL};
    size_t at = CHANNELS * SECOND_AT;
    float *whole = render_regions(s, &all, 1, 0), *y = render_regions(s, &all, 1, SECOND_AT - RATE);
    assert_same_take(s->noisy + at, y + CHANNELS * RATE, whole + at, N - SECOND_AT);
    free(whole);
    free(y);
}

int
main(void)
{
    const test_vowel growls[] = {{RATE, 0.5, 100, .order = 2, .depth = 0.9},
                                 {RATE, 0.5, 300, .order = 4, .depth = 0.9}};
    eve_style *a = test_style(growls, 2), *b = test_style(growls + 1, 1);
    if (!eve_description_add_setting(&b->description, "depth", 2.5))
        abort();
    const eve_named_style styles[] = {{"a", a}, {"b", b}};
    float *noisy = make_song(true), *silent = make_song(false);
    int n_failed = 0;
    for (size_t m = 0; eve_model_at(m); m++) {
        for (unsigned live = 0; live <= eve_model_at(m)->runs_live; live++) {
            subject s = {eve_model_at(m), live ? EVE_STREAM_LIVE : 0, styles, noisy, silent};
            const struct CMUnitTest tests[] = {
                cmocka_unit_test_prestate(a_seek_into_a_pause_gives_the_take_from_the_top, &s),
                cmocka_unit_test_prestate(a_region_stays_whatever_lies_around_it, &s),
                cmocka_unit_test_prestate(a_second_of_a_noisy_pause_is_enough, &s),
            };
            printf("%s%s\n", s.model->name, live ? ", live" : "");
            fflush(stdout);
            n_failed += cmocka_run_group_tests(tests, NULL, NULL);
        }
    }
    free(noisy);
    free(silent);
    eve_style_free(a);
    eve_style_free(b);
    return n_failed > 0;
}
