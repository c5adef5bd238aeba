/* What eve-resampler makes of the score in its arguments. */
#include "support/check.h"
#include "support/signals.h"

#include "resampler/melody.h"
#include "resampler/protocol.h"

static void
notes_and_bends_decode(void **state)
{
    (void)state;
    int number;
    assert_true(note_parse("C4", &number) && number == 60);
    assert_true(note_parse("A#3", &number) && number == 58);
    assert_false(note_parse("H4", &number) || note_parse("C", &number));

    double step_s;
    assert_true(tempo_parse_step("!120", &step_s));
    assert_near(step_s, 0.005208, 1e-6);

    static const short wanted[] = {0, 0, 0, 100, -1, -2048, -2048};
    short *cents;
    size_t n_values;
    assert_true(bend_parse("AA#2#Bk//gA#1#", &cents, &n_values));
    assert_int_equal(n_values, 7);
    assert_memory_equal(cents, wanted, sizeof wanted);
    free(cents);
    assert_false(bend_parse("AAB", &cents, &n_values));
    assert_false(bend_parse("AA#99999999999999999999#", &cents, &n_values));
}

/* The pitch that the growl gets for a voice at 110 Hz; 0 if it is left to the tracker. */
static double
pitch_given(char *note, char *bend)
{
    test_vowel vowel = {.rate_hz = 44100, .length_s = 0.5, .f0_hz = 110};
    recording audio = {.samples = test_vowel_render(&vowel),
                       .n_frames = test_vowel_frames(&vowel),
                       .n_channels = 1,
                       .rate_hz = vowel.rate_hz};
    char *argv[] = {[ARG_NOTE] = note, [ARG_TEMPO] = "!120", [ARG_BEND] = bend};
    eve_curve *curve;
    assert_true(melody_find(&audio, ARG_BEND + 1, argv, &curve, NULL));
    double f0_hz = curve ? eve_curve_value(curve, 0.25) : 0;
    eve_curve_free(curve);
    free(audio.samples);
    return f0_hz;
}

static void
the_score_mends_only_a_subharmonic(void **state)
{
    (void)state;
    assert_near(test_cents(pitch_given("A3", "AA"), 220), 0, 10);
    assert_near(test_cents(pitch_given("A3", "K8"), 330), 0, 10); /* bent up by 700 cents */
    assert_near(test_cents(pitch_given("A2", "AA"), 110), 0, 10);
    assert_near(test_cents(pitch_given("F3", "AA"), 110), 0, 10);
    assert_near(pitch_given("A3", "?"), 0, 0);
}

int
main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(notes_and_bends_decode),
        cmocka_unit_test(the_score_mends_only_a_subharmonic),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
