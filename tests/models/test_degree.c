/* For each model that roughens the voice with no style: the amount is a degree of roughness, and
 * none of loudness. */
#include "support/check.h"

#include "models/model.h"
#include "support/streams.h"

enum {
    RATE = 16000,
    STEPS = 4
};

static void
check_degrees(const char *model, unsigned flags, const float *x, size_t n)
{
    size_t from = n / 4, length = n / 2;
    double before_db = -40;
    for (int step = 1; step <= STEPS; step++) {
        eve_stream *stream = test_stream(model, RATE, 1, flags, NULL);
        eve_stream_set_amount(stream, (double)step / STEPS);
        float *y = test_process(stream, x, n, 1, 0);
        assert_near(test_level_db(y + from, length), test_level_db(x + from, length), 0.5);
        double roughness_db =
            test_measure_bands(y + from, length, RATE, 220, 1000, 4000).roughness_db;
        assert_between(roughness_db, before_db + 0.3, step == 1 ? -8 : 0);
        before_db = roughness_db;
        eve_stream_free(stream);
        free(y);
    }
    assert_between(before_db, -14, 0);
}

static void
roughness_rises_with_the_amount_at_one_level(void **state)
{
    (void)state;
    const test_vowel vowel = {RATE, 1, .f0_hz = 220};
    float *x = test_vowel_render(&vowel);
    const eve_model_info *model;
    for (size_t m = 0; (model = eve_model_at(m)); m++) {
        if (model->default_style || eve_model_of(model)->replaces_voice)
            continue;
        print_message("%s\n", model->name);
        check_degrees(model->name, 0, x, RATE);
        check_degrees(model->name, EVE_STREAM_LIVE, x, RATE);
    }
    free(x);
}

int
main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(roughness_rises_with_the_amount_at_one_level),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
