/* Hearing the notes of a voice, and cutting a note of an instrument. */
#include "support/check.h"

#include <string.h>

#include "../../samples/instruments_synth.h"
#include "base/memory.h"
#include "dsp/maths.h"
#include "notes/scat.h"
#include "support/failing_alloc.h"

/* ---- A voice's notes ------------------------------------------------------------------------- */

static eve_notes *
hear(const scat_phrase *phrase, double rate_hz, float gain, float offset)
{
    size_t n = scat_frames(phrase, rate_hz);
    float *x = scat_sing(phrase, rate_hz);
    for (size_t i = 0; i < n; i++)
        x[i] = gain * x[i] + offset;
    eve_notes *notes = NULL;
    assert_ok(eve_notes_find(x, n, rate_hz, &notes, NULL));
    free(x);
    return notes;
}

static void
a_tune_is_heard_at_any_rate_and_level(void **state)
{
    (void)state;
    static const float takes[][3] = {{22050, 1, 0}, {8000, 1, 0.2f}, {48000, 0.02f, 0}};
    for (size_t k = 0; k < EVE_COUNT(takes); k++) {
        eve_notes *notes = hear(&SCAT_TUNE, takes[k][0], takes[k][1], takes[k][2]);
        for (size_t i = 0; i < SCAT_TUNE.n_notes; i++) {
            const scat_note *sung = &SCAT_TUNE.notes[i];
            const eve_note_info *heard = eve_notes_at(notes, i);
            assert_non_null(heard);
            assert_near(heard->start_s, sung->start_s, 0.02);
            assert_near(heard->end_s, sung->end_s, 0.03);
            assert_near(test_cents(heard->voice->f0_hz, scat_hz(sung->key)), 0, 10);
            assert_near(heard->attack, sung->syllable == SCAT_TAH, 0.35);
            double level_db = sung->level_db + 20 * log10((double)takes[k][1]);
            double third_s = (2 * sung->start_s + sung->end_s) / 3;
            assert_near(eve_notes_voice_at(notes, third_s)->level_db, level_db + sung->swell_db / 3,
                        0.5);
            assert_near(heard->voice->level_db, level_db + sung->swell_db / 2, 3);
            assert_near(heard->velocity, eve_clamp((level_db + 50) / 40, 0, 1), 0.05);
        }
        assert_null(eve_notes_at(notes, SCAT_TUNE.n_notes));
        eve_notes_free(notes);
    }
}

static size_t
count_notes(const scat_note *sung, size_t n_sung)
{
    eve_notes *notes = hear(&(scat_phrase){sung, n_sung}, 11025, 1, 0);
    size_t n = 0;
    while (eve_notes_at(notes, n))
        n++;
    eve_notes_free(notes);
    return n;
}

static void
vibrato_is_one_note_and_a_run_is_many(void **state)
{
    (void)state;
    for (int cents = 30; cents <= 150; cents += 30) {
        /* From the start, and setting in late. */
        const scat_note held[] = {{SCAT_AH, 0.1, 0.6, 62, -20, 0, 0},
                                  {SCAT_SLUR, 0.6, 1.6, 62, -20, 0, cents}};
        assert_int_equal(count_notes(&(scat_note){SCAT_AH, 0.1, 1.3, 62, -20, 0, cents}, 1), 1);
        assert_int_equal(count_notes(held, 2), 1);
    }
    scat_note run[8];
    for (int step = -2; step <= 2; step += 3) {
        for (int i = 0; i < 8; i++)
            run[i] = (scat_note){i ? SCAT_SLUR : SCAT_AH,
                                 0.1 + 0.125 * i,
                                 0.225 + 0.125 * i,
                                 60 + step * i,
                                 -20,
                                 0,
                                 0};
        assert_int_equal(count_notes(run, 8), 8);
    }
}

static void
brightness_is_the_root_mean_square_frequency(void **state)
{
    (void)state;
    enum {
        RATE = 48000
    };
    float *x = test_silence(RATE);
    for (size_t i = 0; i < RATE / 2; i++)
        x[i] = (float)(0.2 * sin(EVE_TAU * 200 * (double)i / RATE) +
                       0.1 * sin(EVE_TAU * 1000 * (double)i / RATE));
    eve_notes *notes = NULL;
    assert_ok(eve_notes_find(x, RATE, RATE, &notes, NULL));
    double wanted_hz = sqrt((4 * 200 * 200 + 1000 * 1000) / 5.0);
    assert_near(eve_notes_at(notes, 0)->voice->brightness_hz, wanted_hz, 10);
    assert_near(eve_notes_voice_at(notes, 0.25)->brightness_hz, wanted_hz, 10);
    assert_true(eve_notes_voice_at(notes, 1e9)->f0_hz == 0);
    eve_notes_free(notes);
    free(x);
}

static void
noise_and_nothing_have_no_notes(void **state)
{
    (void)state;
    float *x = test_noise(8000, 0.1, 3);
    eve_notes *notes = NULL;
    for (size_t n = 0; n <= 8000; n += 8000) {
        assert_ok(eve_notes_find(x, n, 8000, &notes, NULL));
        assert_null(eve_notes_at(notes, 0));
        assert_true(eve_notes_voice_at(notes, NAN)->f0_hz == 0);
        eve_notes_free(notes);
    }
    x[5] = NAN;
    assert_int_equal(eve_notes_find(x, 8000, 8000, &notes, NULL), EVE_ERR_ARG);
    assert_null(notes);
    free(x);
}

/* ---- An instrument's note -------------------------------------------------------------------- */

#define LEAD_S 0.2

typedef struct {
    float *samples;
    size_t n_frames;
    double rate_hz;
    double f0_hz; /* to tell the builder, or 0 */
    bool as_track;
    eve_instrument_info given;
    eve_instrument_info found; /* its times count from the start of the note as it was made */
    double found_hz, start_s;
    eve_error error;
} cutting;

/* A note between rests, in a faint noise. */
static cutting
record(void (*synthesise)(const synth_note *, float *), synth_note note)
{
    size_t lead = (size_t)(LEAD_S * note.rate_hz), n = synth_frames(&note) + 2 * lead;
    cutting c = {test_noise(n, 1e-4, 4), n, note.rate_hz, .given = {NAN, NAN, NAN, NAN}};
    synthesise(&note, c.samples + lead);
    return c;
}

static eve_status
cut(void *context)
{
    cutting *c = context;
    const float track[] = {(float)c->f0_hz, (float)c->f0_hz};
    eve_builder *builder = NULL;
    eve_status status = eve_builder_new(&builder);
    if (status == EVE_OK)
        status = eve_builder_set_instrument(builder, c->given.dynamics, c->given.attack,
                                            c->given.sustain_s, c->given.release_s, &c->error);
    if (status == EVE_OK && c->f0_hz > 0)
        status = c->as_track ? eve_builder_set_f0_track(builder, track, 2, 10, &c->error)
                             : eve_builder_set_f0(builder, c->f0_hz, &c->error);
    if (status == EVE_OK)
        status = eve_builder_run(builder, c->samples, c->n_frames, c->rate_hz, &c->error);
    if (status == EVE_OK) {
        const eve_built_info *built = eve_builder_result_at(builder, 0);
        const eve_exemplar_info *info = eve_exemplar_describe(built->exemplar);
        c->start_s = built->start_s - LEAD_S;
        c->found = *info->instrument;
        c->found.sustain_s += c->start_s;
        c->found.release_s += c->start_s;
        c->found_hz = info->character->f0_hz;
    }
    eve_builder_free(builder);
    return status;
}

static eve_instrument_info
measure(void (*synthesise)(const synth_note *, float *), synth_note note)
{
    cutting c = record(synthesise, note);
    assert_ok(cut(&c));
    assert_near(test_cents(c.found_hz, note.f0_hz), 0, 5);
    assert_near(c.start_s, 0, 0.015);
    assert_between(c.found.sustain_s, 0.05, 0.3);
    assert_near(c.found.release_s, note.held_s, 0.04);
    free(c.samples);
    return c.found;
}

static void
notes_are_measured_from_a_low_b_to_a_piccolos_top(void **state)
{
    (void)state;
    measure(synth_bass, (synth_note){8000, 30.87, 0.5, 0.1, 1});
    measure(synth_trumpet, (synth_note){48000, 3136, 0.5, 0.5, 0.4});
    eve_instrument_info soft = measure(synth_trumpet, (synth_note){16000, 466, 0.2, 0.2, 0.5});
    eve_instrument_info loud = measure(synth_trumpet, (synth_note){16000, 466, 0.9, 0.2, 0.5});
    assert_near(loud.dynamics - soft.dynamics, 0.7 * 24 / 40, 0.03); /* 24 dB on a scale of 40 */
    eve_instrument_info finger = measure(synth_bass, (synth_note){16000, 82.4, 0.7, 0.1, 0.6});
    eve_instrument_info slap = measure(synth_bass, (synth_note){16000, 82.4, 0.7, 0.9, 0.6});
    assert_between(slap.attack - finger.attack, 0.25, 1);
}

static void
a_noisy_room_is_no_part_of_the_note(void **state)
{
    (void)state;
    cutting c = record(synth_trumpet, (synth_note){16000, 330, 0.9, 0.5, 0.6});
    float *noise =
        test_noise(c.n_frames, eve_db_to_gain(test_level_db(c.samples, c.n_frames) - 22), 5);
    for (size_t i = 0; i < c.n_frames; i++)
        c.samples[i] += noise[i];
    assert_ok(cut(&c));
    assert_near(c.start_s, 0, 0.015);
    assert_near(c.found.release_s, 0.6, 0.04);
    free(noise);
    free(c.samples);
}

/* The first and third harmonics lie 24 dB below the second, as on a bassoon. */
static void
synth_reed(const synth_note *note, float *out)
{
    for (size_t i = 0; i < synth_frames(note); i++) {
        double radians = EVE_TAU * note->f0_hz * (double)i / note->rate_hz;
        out[i] += (float)(0.3 * sin(2 * radians) + 0.019 * (sin(radians) + sin(3 * radians)));
    }
}

static void
a_weak_fundamental_is_found_and_every_value_can_be_given(void **state)
{
    (void)state;
    cutting c = record(synth_reed, (synth_note){16000, 233, .held_s = 0.5});
    assert_ok(cut(&c));
    assert_near(c.found_hz, 233, 0.5);
    c.f0_hz = 450;
    c.given = (eve_instrument_info){0.25, 0.75, LEAD_S + 0.2, LEAD_S + 0.45};
    assert_ok(cut(&c));
    assert_near(c.found_hz, 466, 1);
    assert_true(c.found.dynamics == 0.25 && c.found.attack == 0.75);
    assert_near(c.found.sustain_s, 0.2, 1e-3);
    assert_near(c.found.release_s, 0.45, 1e-3);
    free(c.samples);
}

static void
refuses(cutting *c, eve_status status, const char *words)
{
    assert_int_equal(cut(c), status);
    if (!strstr(c->error.message, words))
        fail_msg("no '%s' in: %s", words, c->error.message);
    free(c->samples);
}

static void
what_is_not_one_note_is_refused(void **state)
{
    (void)state;
    const eve_instrument_info unknown = {NAN, NAN, NAN, NAN};
    const test_vowel glide = {8000, 1, 200, .glide_to_hz = 300};
    refuses(&(cutting){test_silence(8000), 8000, 8000, .given = unknown}, EVE_ERR_UNSUITABLE,
            "silence");
    refuses(&(cutting){test_noise(8000, 0.1, 1), 8000, 8000, .given = unknown}, EVE_ERR_UNSUITABLE,
            "no clear pitch");
    refuses(&(cutting){test_vowel_render(&glide), 8000, 8000, .given = unknown}, EVE_ERR_UNSUITABLE,
            "one steady note");
    cutting c = record(synth_bass, (synth_note){8000, 55, 0.5, 0.5, 0.03});
    refuses(&c, EVE_ERR_UNSUITABLE, "too short");
    c = record(synth_bass, (synth_note){8000, 110, 0.5, 0.5, 0.5});
    c.given.release_s = 5;
    refuses(&c, EVE_ERR_ARG, "within the note");
}

/* ---- Memory ---------------------------------------------------------------------------------- */

static eve_status
find_notes(void *context)
{
    const cutting *c = context;
    eve_notes *notes = NULL;
    eve_status status = eve_notes_find(c->samples, c->n_frames, c->rate_hz, &notes, NULL);
    assert_true((status == EVE_OK) == (notes != NULL));
    eve_notes_free(notes);
    return status;
}

static void
every_allocation_may_fail(void **state)
{
    (void)state;
    scat_note many[18]; /* enough for the list to grow */
    for (int i = 0; i < 18; i++)
        many[i] = (scat_note){SCAT_AH, 0.1 + 0.15 * i, 0.18 + 0.15 * i, 60, -20, 0, 0};
    const scat_phrase phrase = {many, EVE_COUNT(many)};
    cutting c = {scat_sing(&phrase, 8000), scat_frames(&phrase, 8000), .rate_hz = 8000};
    assert_in_range(failing_alloc_sweep(find_notes, &c, EVE_OK), 25, 100);
    free(c.samples);
    c = record(synth_trumpet, (synth_note){8000, 440, 0.5, 0.5, 0.25});
    assert_in_range(failing_alloc_sweep(cut, &c, EVE_OK), 40, 300);
    c.f0_hz = 440;
    c.as_track = true;
    assert_in_range(failing_alloc_sweep(cut, &c, EVE_OK), 20, 300);
    free(c.samples);
}

int
main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_tune_is_heard_at_any_rate_and_level),
        cmocka_unit_test(vibrato_is_one_note_and_a_run_is_many),
        cmocka_unit_test(brightness_is_the_root_mean_square_frequency),
        cmocka_unit_test(noise_and_nothing_have_no_notes),
        cmocka_unit_test(notes_are_measured_from_a_low_b_to_a_piccolos_top),
        cmocka_unit_test(a_noisy_room_is_no_part_of_the_note),
        cmocka_unit_test(a_weak_fundamental_is_found_and_every_value_can_be_given),
        cmocka_unit_test(what_is_not_one_note_is_refused),
        cmocka_unit_test(every_allocation_may_fail),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
