/* The voice's vowel, roughness and breath in the instrument's note, studio and live. */
#include "support/check.h"

#include "notes/vowels.h"
#include "support/streams.h"

#define PITCH_HZ 196.0

static eve_style *reed;

/* The note's harmonics from from_hz to to_hz, once it has settled. `off` names a parameter. */
static test_bands
play(const held_vowel *vowel, unsigned flags, const char *off, double from_hz, double to_hz)
{
    float *x = held_vowel_sing(vowel);
    eve_stream *stream = test_stream("instrument", HELD_RATE_HZ, 1, flags, reed);
    if (off)
        assert_ok(eve_stream_set_param(stream, off, 0, NULL));
    float *y = test_process(stream, x, HELD_FRAMES, 1, 0);
    size_t first = HELD_FRAMES / 3, n = HELD_FRAMES / 2;
    assert_near(test_level_db(y + first, n), -20, 1);
    test_bands bands = test_measure_bands(y + first, n, HELD_RATE_HZ, PITCH_HZ, from_hz, to_hz);
    eve_stream_free(stream);
    free(x);
    free(y);
    return bands;
}

static void
the_vowel_opens_and_closes_the_tone(void **state)
{
    (void)state;
    const held_vowel ah = {PITCH_HZ, {750, 1200}, 0, 0}, oh = {PITCH_HZ, {500, 900}, 0, 0},
                     oo = {PITCH_HZ, {330, 800}, 0, 0};
    for (unsigned flags = 0; flags <= EVE_STREAM_LIVE; flags++) {
        double open_db = play(&ah, flags, NULL, 2000, 5000).level_db;
        double half_db = play(&oh, flags, NULL, 2000, 5000).level_db;
        double closed_db = play(&oo, flags, NULL, 2000, 5000).level_db;
        print_message("oh %.1f dB, oo %.1f dB\n", half_db - open_db, closed_db - open_db);
        assert_between(open_db - half_db, 2, 10);
        assert_between(half_db - closed_db, 2, 10);
        assert_near(play(&oo, flags, "vowel", 2000, 5000).level_db,
                    play(&ah, flags, "vowel", 2000, 5000).level_db, 0.5);
    }
}

static void
a_rough_or_breathy_voice_makes_such_a_note(void **state)
{
    (void)state;
    const held_vowel clean = {PITCH_HZ, {700, 1200}, 0, 0},
                     rough = {PITCH_HZ, {700, 1200}, 0.25, 0},
                     breathy = {PITCH_HZ, {700, 1200}, 0, 0.6};
    for (unsigned flags = 0; flags <= EVE_STREAM_LIVE; flags++) {
        double rough_db = play(&rough, flags, NULL, 0, 1000).roughness_db;
        double breathy_db = play(&breathy, flags, NULL, 2000, 4000).roughness_db;
        print_message("rough %.1f dB, breathy %.1f dB\n", rough_db, breathy_db);
        assert_between(play(&clean, flags, NULL, 0, 4000).roughness_db, -200, -30);
        assert_between(rough_db, -12, -3);
        assert_between(play(&rough, flags, "roughness", 0, 1000).roughness_db, -200, rough_db - 6);
        assert_between(breathy_db, -10, -1);
        if (flags == 0) /* live, the breath also shakes the pitch */
            assert_between(play(&breathy, flags, "breath", 2000, 4000).roughness_db, -200,
                           breathy_db - 4);
    }
}

int
main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_vowel_opens_and_closes_the_tone),
        cmocka_unit_test(a_rough_or_breathy_voice_makes_such_a_note),
    };
    reed = test_style(&(test_vowel){.rate_hz = HELD_RATE_HZ, .length_s = 1, .f0_hz = PITCH_HZ}, 1);
    int n_failed = cmocka_run_group_tests(tests, NULL, NULL);
    eve_style_free(reed);
    return n_failed;
}
