/* The formants, roughness and breathiness of a note. */
#include "support/check.h"

#include "base/memory.h"
#include "notes/vowels.h"
#include "support/signals.h"

static const double PITCHES_HZ[] = {98, 147, 220};

/* Half way through the note. */
static eve_voice_info
hear(const held_vowel *vowel)
{
    float *x = held_vowel_sing(vowel);
    eve_notes *notes = NULL;
    assert_ok(eve_notes_find(x, HELD_FRAMES, HELD_RATE_HZ, &notes, NULL));
    eve_voice_info voice = *eve_notes_voice_at(notes, 0.4);
    assert_near(eve_notes_at(notes, 0)->voice->roughness, voice.roughness, 0.25);
    assert_near(eve_notes_at(notes, 0)->voice->formant_hz[0], voice.formant_hz[0], 50);
    eve_notes_free(notes);
    free(x);
    return voice;
}

static void
formants_tell_the_vowels_apart(void **state)
{
    (void)state;
    static const double vowels[][2] = {
        {300, 2200}, {450, 1900}, {750, 1200}, {500, 900}, {330, 800}};
    for (size_t p = 0; p < EVE_COUNT(PITCHES_HZ); p++) {
        for (size_t v = 0; v < EVE_COUNT(vowels); v++) {
            eve_voice_info voice =
                hear(&(held_vowel){PITCHES_HZ[p], {vowels[v][0], vowels[v][1]}, 0, 0});
            /* A formant shows only through the harmonics beside it. */
            assert_near(voice.formant_hz[0], vowels[v][0], PITCHES_HZ[p] / 2);
            assert_near(voice.formant_hz[1], vowels[v][1], 0.1 * vowels[v][1]);
            assert_between(voice.roughness, 0, 0.01);
            assert_between(voice.breathiness, 0, 0.01);
        }
    }
}

static void
roughness_and_breath_are_told_apart(void **state)
{
    (void)state;
    for (size_t p = 0; p < EVE_COUNT(PITCHES_HZ); p++) {
        eve_voice_info mild = hear(&(held_vowel){PITCHES_HZ[p], {700, 1200}, 0.1, 0});
        eve_voice_info rough = hear(&(held_vowel){PITCHES_HZ[p], {700, 1200}, 0.25, 0});
        eve_voice_info breathy = hear(&(held_vowel){PITCHES_HZ[p], {700, 1200}, 0, 0.6});
        print_message("rough %.2f %.2f, breathy %.2f; crosswise %.2f, %.2f\n", mild.roughness,
                      rough.roughness, breathy.breathiness, rough.breathiness, breathy.roughness);
        assert_between(rough.roughness, mild.roughness + 0.2, 1);
        assert_between(rough.breathiness, 0, 0.2);
        assert_between(breathy.breathiness, 0.5, 1);
        assert_between(breathy.roughness, 0, 0.3);
    }
}

int
main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(formants_tell_the_vowels_apart),
        cmocka_unit_test(roughness_and_breath_are_told_apart),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
