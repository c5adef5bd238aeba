/* A stream's styles: their settings, their cues, and their way back to the owner. */
#include "support/check.h"

#include <string.h>

#include "base/memory.h"
#include "engine/stream.h"
#include "exemplar/style.h"
#include "support/streams.h"

enum {
    RATE = 22050,
    N = 2 * RATE,
    MANY = 400
};

static eve_style *plain, *muted; /* alike, but for settings that turn the second's effect off */
static float *x, y[N];

typedef struct {
    size_t count;
    const eve_style *styles[MANY];
} returns;

static int
set_up(void **state)
{
    (void)state;
    const test_vowel growl = {RATE, 0.6, 200, .order = 3, .depth = 0.9};
    plain = test_style(&growl, 1);
    muted = test_style(&growl, 1);
    x = test_vowel_render(&(test_vowel){RATE, 2, .f0_hz = 200});
    return !(eve_description_add_setting(&muted->description, "depth", -3) &&
             eve_description_add_setting(&muted->description, "future", 1) &&
             eve_description_add_setting(&muted->description, "timbre", 0.7));
}

static int
tear_down(void **state)
{
    (void)state;
    eve_style_free(plain);
    eve_style_free(muted);
    free(x);
    return 0;
}

static double
change_db(double from_s, double to_s)
{
    size_t from = (size_t)(from_s * RATE);
    return test_change_db(x + from, y + from, (size_t)(to_s * RATE) - from);
}

#define assert_growled(from_s, to_s) assert_between(change_db(from_s, to_s), -7, -3)
#define assert_muted(from_s, to_s) assert_between(change_db(from_s, to_s), -400, -35)

static void
settings_apply_to_the_morph_unless_overridden(void **state)
{
    (void)state;
    eve_stream *stream = test_stream(NULL, RATE, 1, 0, plain);
    assert_true(eve_stream_param(stream, "depth") == 1);
    eve_stream_set_style(stream, muted);
    assert_true(eve_stream_param(stream, "depth") == 0); /* clamped */
    assert_true(isnan(eve_stream_param(stream, "future")));
    eve_stream_render(stream, x, y, N);
    assert_muted(0, 2);
    assert_ok(eve_stream_set_param(stream, "depth", 1.01, NULL));
    assert_true(eve_stream_param(stream, "depth") == 1.01);
    eve_stream_render(stream, x, y, N);
    assert_growled(0, 2);
    eve_stream_free(stream);

    stream = test_stream("instrument", RATE, 1, 0, muted);
    assert_true(eve_stream_param(stream, "timbre") == 1);
    eve_stream_free(stream);
}

static void
cues_choose_styles_and_their_settings_glide(void **state)
{
    (void)state;
    const eve_region regions[] = {
        {0, 0.5, 1, "chorus"}, {0.5, 1, 1, "MUTED"}, {1, 1.5, 1, "Muted"}, {1.5, 2, 1, NULL}};
    const eve_named_style styles[] = {{"mute", plain}, {"muted", muted}, {"Muted", plain}};
    eve_curve *curve = NULL;
    assert_ok(eve_curve_from_regions(regions, EVE_COUNT(regions), &curve, NULL));
    eve_stream *stream = test_stream(NULL, RATE, 1, 0, plain);
    eve_stream_set_amount_curve(stream, curve);
    eve_stream_set_cue_styles(stream, styles, EVE_COUNT(styles));
    eve_stream_render(stream, x, y, N);
    assert_growled(0.05, 0.5);
    assert_between(change_db(0.5, 0.53), -18, -5);
    assert_muted(0.65, 0.99);
    assert_growled(1.1, 1.95);
    eve_stream_seek(stream, 3 * RATE / 4);
    assert_true(eve_stream_param(stream, "depth") == 0);
    eve_stream_free(stream);
    eve_curve_free(curve);
}

static void
take_back(void *context, const eve_style *style)
{
    returns *r = context;
    assert_in_range(r->count, 0, MANY - 1);
    r->styles[r->count++] = style;
}

static void
a_style_is_returned_once_as_soon_as_it_is_unused(void **state)
{
    (void)state;
    returns r = {0};
    eve_stream *stream = test_stream(NULL, RATE, 1, 0, muted);
    eve_stream_set_style_returner(stream, take_back, &r);
    eve_stream_set_style(stream, plain); /* nothing has been played */
    eve_stream_set_style(stream, plain);
    assert_true(r.count == 1 && r.styles[0] == muted);

    eve_stream_process(stream, x, y, RATE / 4);
    eve_stream_set_style(stream, NULL);
    eve_stream_set_style(stream, plain); /* taken up again */
    eve_stream_process(stream, x + RATE / 4, y, 3 * RATE / 4);
    eve_stream_set_style(stream, muted);
    for (size_t at = RATE; at < N; at += 10) {
        eve_stream_process(stream, x + at, y, 10);
        assert_int_equal(r.count, eve_stream_uses_style(stream, plain) ? 1 : 2);
    }
    assert_true(r.count == 2 && r.styles[1] == plain);

    eve_stream_set_style(stream, NULL);
    eve_stream_seek(stream, 0);
    assert_true(r.count == 3 && r.styles[2] == muted);
    eve_stream_set_style(stream, plain);
    eve_stream_free(stream);
    assert_int_equal(r.count, 3);
}

static void
cue_styles_are_returned_when_nothing_names_them(void **state)
{
    (void)state;
    returns r = {0};
    const eve_named_style styles[] = {{"a", plain}, {"b", muted}, {"c", muted}};
    eve_stream *stream = test_stream(NULL, RATE, 1, 0, plain);
    eve_stream_set_style_returner(stream, take_back, &r);
    eve_stream_set_cue_styles(stream, styles, EVE_COUNT(styles));
    assert_true(eve_stream_uses_style(stream, muted));
    eve_stream_set_cue_styles(stream, NULL, 0);
    assert_true(r.count == 1 && r.styles[0] == muted);
    eve_stream_free(stream);
}

static void
a_new_style_in_every_hop_loses_none(void **state)
{
    (void)state;
    static eve_style copies[MANY];
    returns r = {0};
    eve_stream *stream = test_stream(NULL, RATE, 1, 0, NULL);
    eve_stream_set_style_returner(stream, take_back, &r);
    for (size_t i = 0, hop = stream->input.hop_frames; i < MANY; i++) {
        copies[i] = *plain;
        eve_stream_set_style(stream, &copies[i]);
        eve_stream_process(stream, x + i * hop, y, hop);
    }
    eve_stream_set_style(stream, NULL);
    eve_stream_process(stream, x, y, RATE);
    assert_int_equal(r.count, MANY);
    eve_stream_free(stream);
}

int
main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(settings_apply_to_the_morph_unless_overridden),
        cmocka_unit_test(cues_choose_styles_and_their_settings_glide),
        cmocka_unit_test(a_style_is_returned_once_as_soon_as_it_is_unused),
        cmocka_unit_test(cue_styles_are_returned_when_nothing_names_them),
        cmocka_unit_test(a_new_style_in_every_hop_loses_none),
    };
    return cmocka_run_group_tests(tests, set_up, tear_down);
}
