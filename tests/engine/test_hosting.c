/* What a host needs of a stream: buffers, latency, seeds, the ceiling and the meter. */
#include "support/check.h"

#include <string.h>

#include "base/memory.h"
#include "engine/stream.h"
#include "support/streams.h"

enum {
    RATE = 22050,
    N = 2 * RATE
};

static eve_style *style;
static float *x; /* a steady vowel */

static int
set_up(void **state)
{
    (void)state;
    style = test_style(&(test_vowel){RATE, 0.6, 200, .order = 3, .depth = 0.9}, 1);
    x = test_vowel_render(&(test_vowel){RATE, 2, .f0_hz = 200});
    return 0;
}

static int
tear_down(void **state)
{
    (void)state;
    eve_style_free(style);
    free(x);
    return 0;
}

static float *
scaled(float gain)
{
    float *y = test_silence(N);
    for (size_t i = 0; i < N; i++)
        y[i] = gain * x[i];
    return y;
}

static void
planar_buffers_give_the_same_even_if_crossed(void **state)
{
    (void)state;
    float *both = test_silence(2 * N), *left = scaled(3), *right = scaled(-1);
    for (size_t i = 0; i < N; i++) {
        both[2 * i] = left[i];
        both[2 * i + 1] = right[i];
    }
    eve_stream *stream = test_stream(NULL, RATE, 2, 0, style);
    eve_stream_process(stream, both, both, N);
    eve_stream_seek(stream, 0);
    eve_stream_process_planar(stream, (const float *[]){left, right}, (float *[]){right, left}, N);
    for (size_t i = 0; i < N; i++)
        assert_true(right[i] == both[2 * i] && left[i] == both[2 * i + 1]);
    eve_stream_free(stream);
    free(both);
    free(left);
    free(right);
}

static void
a_rendering_is_aligned_at_any_length(void **state)
{
    (void)state;
    eve_stream *stream = test_stream(NULL, RATE, 2, 0, style);
    size_t latency = eve_stream_latency(stream);
    const size_t lengths[] = {RATE, latency + 1, latency, latency - 1, 1};
    for (size_t i = 0; i < EVE_COUNT(lengths); i++) {
        eve_stream_seek(stream, 0);
        float *wanted = test_process(stream, x, lengths[i], 2, 0);
        float *y = eve_duplicate(x, 2 * lengths[i], sizeof *x);
        eve_stream_render(stream, y, y, lengths[i]);
        assert_memory_equal(y, wanted, 2 * lengths[i] * sizeof *y);
        free(y);
        free(wanted);
    }
    eve_stream_render(stream, NULL, NULL, 0);
    eve_stream_free(stream);
}

static void
a_seek_to_any_frame_growls(void **state)
{
    (void)state;
    eve_stream *stream = test_stream(NULL, RATE, 1, 0, style);
    const uint64_t frames[] = {1, (uint64_t)1 << 32, UINT64_MAX};
    for (size_t i = 0; i < EVE_COUNT(frames); i++) {
        eve_stream_seek(stream, frames[i]);
        float *y = test_process(stream, x, N, 1, 0);
        assert_between(test_change_db(x, y, N), -7, -3);
        assert_near((double)eve_stream_voiced_frames(stream), N, 0.03 * N);
        free(y);
    }
    eve_stream_free(stream);
}

static void
a_new_seed_waits_for_the_next_growl(void **state)
{
    (void)state;
    float *song = scaled(1), *y[3];
    memset(song + RATE - RATE / 5, 0, RATE / 5 * sizeof *song);
    eve_stream *stream = test_stream(NULL, RATE, 1, 0, style);
    for (size_t i = 0; i < 3; i++) { /* seed 5, then 6, then 5 changed to 6 */
        y[i] = test_silence(N);
        eve_stream_reset(stream, i == 1 ? 6 : 5);
        eve_stream_process(stream, song, y[i], RATE / 2);
        eve_stream_set_seed(stream, i == 0 ? 5 : 6);
        eve_stream_process(stream, song + RATE / 2, y[i] + RATE / 2, N - RATE / 2);
    }
    assert_memory_equal(y[2], y[0], RATE * sizeof *x);
    size_t second = RATE - RATE / 10 + eve_stream_latency(stream);
    assert_memory_equal(y[2] + second, y[1] + second, (N - second) * sizeof *x);
    assert_between(test_change_db(y[0], y[1], N), -20, 0);
    for (size_t i = 0; i < 3; i++)
        free(y[i]);
    free(song);
    eve_stream_free(stream);
}

static void
the_ceiling_can_be_lowered_or_taken_away(void **state)
{
    (void)state;
    eve_stream *stream = test_stream(NULL, RATE, 1, 0, style);
    float *y = test_silence(N), *loud = scaled(16);
    eve_stream_render(stream, x, y, N);
    assert_between(test_peak(y, N), 0.36, 0.8);
    assert_ok(eve_stream_set_ceiling(stream, INFINITY));
    eve_stream_render(stream, loud, loud, N);
    assert_near(test_level_db(loud, N) - test_level_db(x, N), 24.08, 0.05);
    assert_near(test_peak(loud, N) / test_peak(y, N), 16, 1);
    assert_ok(eve_stream_set_ceiling(stream, 0.35));
    eve_stream_render(stream, x, y, N);
    assert_between(test_peak(y, N), 0.28, 0.35);
    assert_int_equal(eve_stream_set_ceiling(stream, 0), EVE_ERR_ARG);
    assert_int_equal(eve_stream_set_ceiling(stream, NAN), EVE_ERR_ARG);
    eve_stream_free(stream);
    free(y);
    free(loud);
}

static double
latency_ms(const char *model, unsigned flags)
{
    eve_stream *stream = test_stream(model, 48000, 1, flags, NULL);
    size_t latency = eve_stream_latency(stream);
    eve_stream_free(stream);
    return (double)latency / 48;
}

static void
what_is_given_up_takes_no_latency(void **state)
{
    (void)state;
    assert_near(latency_ms("eve-growl", 0) - latency_ms("eve-growl", EVE_STREAM_NO_ENDINGS), 250,
                3);
    assert_near(latency_ms("morph", EVE_STREAM_NO_ENDINGS), latency_ms("morph", 0), 0);
    assert_between(latency_ms("morph", 0) - latency_ms("morph", EVE_STREAM_GIVEN_PITCH), 30, 200);

    eve_stream *stream =
        test_stream("eve-growl", RATE, 1, EVE_STREAM_GIVEN_PITCH | EVE_STREAM_NO_ENDINGS, NULL);
    eve_stream *usual = test_stream("eve-growl", RATE, 1, 0, NULL);
    float *y = test_silence(N), *wanted = test_silence(N);
    eve_stream_render(stream, x, y, N);
    assert_memory_equal(y, x, N * sizeof *x);
    eve_stream_set_f0(stream, 200);
    eve_stream_set_f0(usual, 200);
    assert_ok(eve_stream_set_param(stream, "end_degree", 0, NULL));
    eve_stream_render(stream, x, y, N);
    eve_stream_render(usual, x, wanted, N);
    assert_between(test_change_db(x, y, N), -10, 6);
    assert_memory_equal(y, wanted, N * sizeof *y);
    eve_stream_free(stream);
    eve_stream_free(usual);
    free(y);
    free(wanted);
}

static void
a_prompt_amount_is_heard_at_once_and_keeps_the_take(void **state)
{
    (void)state;
    eve_stream *stream = test_stream(NULL, RATE, 1, EVE_STREAM_UNDELAYED_AMOUNT, style);
    size_t latency = eve_stream_latency(stream), glide = RATE / 50;
    float *y = test_silence(N), *full = test_silence(N);
    eve_stream_process(stream, x, full, N);
    eve_stream_seek(stream, 0);
    eve_stream_set_amount(stream, 0);
    eve_stream_process(stream, x, y, RATE);
    eve_stream_set_amount(stream, 1);
    eve_stream_process(stream, x + RATE, y + RATE, RATE);
    assert_memory_equal(y + latency, x, (RATE - latency) * sizeof *y);
    assert_between(test_change_db(x + RATE - latency, y + RATE, RATE / 250), -400, -15);
    assert_memory_equal(y + RATE + glide, full + RATE + glide, (RATE - glide) * sizeof *y);
    eve_stream_free(stream);
    free(y);
    free(full);
}

static void
the_meter_follows_the_output_and_sleeps_far_from_a_growl(void **state)
{
    (void)state;
    eve_curve *curve = NULL;
    assert_ok(eve_curve_from_regions(&(eve_region){4.5, 5.5, 0.7, NULL}, 1, &curve, NULL));
    eve_stream *stream = test_stream(NULL, RATE, 1, 0, style);
    const eve_meter_info *meter = eve_stream_meter(stream);
    eve_stream_set_amount_curve(stream, curve);
    float y[RATE / 50];
    double latency_s = (double)eve_stream_latency(stream) / RATE;
    for (size_t at = 0, n = EVE_COUNT(y); at < 4 * N; at += n) {
        eve_stream_process(stream, x + at % N, y, n);
        double time_s = (double)(at + n) / RATE - latency_s;
        assert_near(meter->amount, eve_curve_value(curve, time_s), 0.2);
        if (meter->amount > 0)
            assert_near(test_cents(meter->f0_hz, 200), 0, 5);
        if ((time_s > 1.2 && time_s < 3.3) || time_s > 5.6)
            assert_true(meter->f0_hz == 0 && !stream->awake);
    }
    assert_near((double)eve_stream_voiced_frames(stream), RATE, 0.02 * RATE);
    eve_stream_free(stream);
    eve_curve_free(curve);
}

static void
a_curve_given_while_asleep_is_followed_at_once(void **state)
{
    (void)state;
    eve_curve *none = NULL, *soon = NULL;
    assert_ok(eve_curve_from_regions(NULL, 0, &none, NULL));
    assert_ok(eve_curve_from_regions(&(eve_region){2.1, 2.4, 1, NULL}, 1, &soon, NULL));
    eve_stream *stream = test_stream(NULL, RATE, 1, 0, style);
    float *y = test_silence(N);
    eve_stream_set_amount_curve(stream, none);
    eve_stream_process(stream, x, y, N);
    eve_stream_set_amount_curve(stream, soon);
    free(y);
    y = test_process(stream, x, N, 1, 0);
    assert_memory_equal(y, x, RATE / 10 * sizeof *y);
    assert_between(test_change_db(x + RATE / 8, y + RATE / 8, RATE / 4), -7, -3);
    eve_stream_free(stream);
    eve_curve_free(none);
    eve_curve_free(soon);
    free(y);
}

/* The guide promises it. */
static void
the_run_in_is_within_a_second_at_every_rate(void **state)
{
    (void)state;
    const double longest_hop_hz = 3.5 * 44100 / 16 + 1; /* where the hop is rounded up the most */
    eve_stream *stream = test_stream(NULL, longest_hop_hz, 2, 0, NULL);
    assert_between(eve_input_time_s(&stream->input, stream->run_in_hops), 0.5, 1);
    eve_stream_free(stream);
}

static void
a_note_above_the_range_is_counted(void **state)
{
    (void)state;
    float *high = test_vowel_render(&(test_vowel){RATE, 1, .f0_hz = 1600});
    eve_stream *stream = test_stream(NULL, RATE, 1, 0, style);
    eve_stream_render(stream, high, high, RATE);
    assert_near((double)eve_stream_too_high_frames(stream), RATE, 0.1 * RATE);
    eve_stream_render(stream, x, high, RATE);
    assert_int_equal(eve_stream_too_high_frames(stream), 0);
    eve_stream_free(stream);
    free(high);
}

int
main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(planar_buffers_give_the_same_even_if_crossed),
        cmocka_unit_test(a_rendering_is_aligned_at_any_length),
        cmocka_unit_test(a_seek_to_any_frame_growls),
        cmocka_unit_test(a_new_seed_waits_for_the_next_growl),
        cmocka_unit_test(the_ceiling_can_be_lowered_or_taken_away),
        cmocka_unit_test(what_is_given_up_takes_no_latency),
        cmocka_unit_test(a_prompt_amount_is_heard_at_once_and_keeps_the_take),
        cmocka_unit_test(the_meter_follows_the_output_and_sleeps_far_from_a_growl),
        cmocka_unit_test(a_curve_given_while_asleep_is_followed_at_once),
        cmocka_unit_test(the_run_in_is_within_a_second_at_every_rate),
        cmocka_unit_test(a_note_above_the_range_is_counted),
    };
    return cmocka_run_group_tests(tests, set_up, tear_down);
}
