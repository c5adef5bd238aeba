/* The database that the build makes and installs. */
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

#include "base/memory.h"
#include "dsp/maths.h"
#include "support/check.h"
#include "support/streams.h"

enum {
    MAX_EXEMPLARS = 16,
    RATE_HZ = 22050
};

typedef struct {
    const char *name;
    /* Of the real voices that docs/internals/simulator.md names; for fry, the recipe's aim. */
    double roughness_db[EVE_ROUGHNESS_BANDS];
} expected_style;

static const expected_style FITTED[] = {
    {"growl", {-2, -2, -1, -1}},          {"distortion", {-12, -3, -1, -1}},
    {"rattle", {-12, -3, -1, -1}},        {"throat", {-7, -2, -2, -1}},
    {"scream", {-0.7, -0.7, -0.9, -0.9}}, {"yell", {-11.6, -10.3, -4.3, -1.8}},
    {"grunt", {-0.7, -0.7, -0.9, -0.9}},  {"fry", {-4.5, -2, -1, -1}},
};
static const char *const PITCHED[] = {"growl", "distortion", "rattle", "throat",
                                      "yell",  "fry",        "breathy"};

static const char *
database_path(void)
{
    static char path[4096];
    const char *build = getenv("top_builddir");
    snprintf(path, sizeof path, "%s/samples/exemplars.db", build ? build : ".");
    return path;
}

static int
list_database(void **state)
{
    eve_db *db;
    eve_listing *listing = NULL;
    assert_ok(eve_db_open(database_path(), 0, &db, NULL));
    assert_ok(eve_db_check(db, NULL, NULL, NULL, NULL));
    assert_ok(eve_db_list(db, &listing, NULL));
    eve_db_close(db);
    *state = listing;
    return 0;
}

static int
free_listing(void **state)
{
    eve_listing_free(*state);
    return 0;
}

typedef struct {
    size_t count;                                      /* at least 1 */
    const eve_exemplar_info *exemplars[MAX_EXEMPLARS]; /* by rising pitch */
} members;

static members
members_of(const eve_listing *listing, const char *style)
{
    members found = {0};
    const eve_entry_info *entry;
    for (size_t i = 0; (entry = eve_listing_entry_at(listing, i)); i++) {
        if (strcmp(entry->style, style) != 0 || found.count == MAX_EXEMPLARS)
            continue;
        assert_non_null(strstr(entry->credit, "Synthetic"));
        found.exemplars[found.count++] = entry->exemplar;
    }
    if (found.count == 0)
        fail_msg("there is no style '%s'", style);
    return found;
}

static void
pitched_styles_cover_the_singing_range(void **state)
{
    for (size_t s = 0; s < EVE_COUNT(PITCHED); s++) {
        members style = members_of(*state, PITCHED[s]);
        double below_hz = 0;
        for (size_t i = 0; i < style.count; i++) {
            const eve_exemplar_info *exemplar = style.exemplars[i];
            double f0_hz = exemplar->character->f0_hz;
            if (i == 0)
                assert_between(f0_hz, 85, 95);
            else
                assert_between(test_cents(f0_hz, below_hz), 400, 600);
            assert_between(exemplar->loop_end_s - exemplar->loop_start_s, 1.9, 10);
            below_hz = f0_hz;
        }
        assert_between(below_hz, 660, 740);
    }
}

static void
throat_and_rattle_stay_at_order_2(void **state)
{
    const char *names[] = {"throat", "rattle"};
    for (size_t s = 0; s < EVE_COUNT(names); s++) {
        members style = members_of(*state, names[s]);
        for (size_t i = 0; i < style.count; i++)
            assert_int_equal(style.exemplars[i]->character->order, 2);
    }
}

static eve_style *
load_style(const char *name)
{
    eve_db *db;
    eve_style *style;
    assert_ok(eve_db_open(database_path(), 0, &db, NULL));
    assert_ok(eve_db_load_style(db, name, &style, NULL));
    eve_db_close(db);
    return style;
}

static float *
render(eve_stream *stream, const test_vowel *vowel)
{
    float *x = test_vowel_render(vowel),
          *y = test_process(stream, x, test_vowel_frames(vowel), 1, 0);
    eve_stream_free(stream);
    free(x);
    return y;
}

static float *
morph(const eve_style *style, const test_vowel *vowel)
{
    return render(test_stream("morph", RATE_HZ, 1, 0, style), vowel);
}

/* How far from the low harmonics of a morphed vowel the strongest sub-harmonic lines lie. */
static int
macro_hz(const eve_style *style, double f0_hz)
{
    float *y = morph(style, &(test_vowel){RATE_HZ, 1, .f0_hz = f0_hz});
    int best_hz = 0;
    double best = 0;
    for (int hz = 24; hz <= fmin(110, f0_hz / 2); hz += 2) {
        double power = 0;
        for (int k = 1; k <= 4; k++)
            for (int side = -1; side <= 1; side += 2)
                power += pow(test_amplitude(y, RATE_HZ / 2, RATE_HZ, k * f0_hz + side * hz), 2);
        best_hz = power > best ? hz : best_hz;
        best = fmax(best, power);
    }
    free(y);
    return best_hz;
}

/* From 120 Hz up: below that, even order 2 is slower. */
static void
growl_and_distortion_pulse_at_60_to_80_hz(void **state)
{
    (void)state;
    const char *names[] = {"growl", "distortion"};
    const double notes_hz[] = {132, 196, 262, 349, 523, 698};
    for (size_t s = 0; s < EVE_COUNT(names); s++) {
        eve_style *style = load_style(names[s]);
        for (size_t i = 0; i < EVE_COUNT(notes_hz); i++)
            assert_in_range(macro_hz(style, notes_hz[i]), 60, 80);
        eve_style_free(style);
    }
}

/* Of a morphed vowel, at notes that lie on exemplars and between them. The recipes were fitted
 * without keep_note. */
static void
check_roughness(const expected_style *expected)
{
    static const double edges_hz[EVE_ROUGHNESS_BANDS + 1] = {0, 1000, 2000, 4000, 8000};
    static const double notes_hz[] = {98, 147, 220, 311, 440, 659};
    eve_style *style = load_style(expected->name);
    for (size_t i = 0; i < EVE_COUNT(notes_hz); i++) {
        /* A low note needs longer to pass through the loop, or the result depends on the take. */
        test_vowel vowel = {RATE_HZ, fmax(2, 800 / notes_hz[i]), .f0_hz = notes_hz[i]};
        eve_stream *stream = test_stream("morph", RATE_HZ, 1, 0, style);
        assert_ok(eve_stream_set_param(stream, "keep_note", 0, NULL));
        float *y = render(stream, &vowel);
        double error_db = 0;
        for (size_t b = 0; b < EVE_ROUGHNESS_BANDS; b++) {
            test_bands band = test_measure_bands(y, test_vowel_frames(&vowel), RATE_HZ, vowel.f0_hz,
                                                 edges_hz[b], edges_hz[b + 1]);
            error_db += fabs(band.roughness_db - expected->roughness_db[b]) / EVE_ROUGHNESS_BANDS;
        }
        if (!(error_db <= 2))
            fail_msg("%s at %g Hz is %g dB off", expected->name, vowel.f0_hz, error_db);
        free(y);
    }
    eve_style_free(style);
}

static void
roughness_is_within_2_db_at_every_pitch(void **state)
{
    (void)state;
    for (size_t s = 0; s < EVE_COUNT(FITTED); s++)
        check_roughness(&FITTED[s]);
}

/* The largest correlation of a cycle's level, over 10 s, with itself from 0.5 s to 5 s later. */
static double
repetition(const eve_style *style)
{
    enum {
        PERIOD = 90,
        CYCLES_PER_S = RATE_HZ / PERIOD,
        N_CYCLES = 10 * CYCLES_PER_S
    };
    float *y = morph(style, &(test_vowel){RATE_HZ, 10, .f0_hz = CYCLES_PER_S});
    double level[N_CYCLES], mean = 0, most = 0;
    for (size_t c = 0; c < N_CYCLES; c++)
        mean += (level[c] = test_level_db(y + c * PERIOD, PERIOD)) / N_CYCLES;
    for (size_t lag = CYCLES_PER_S / 2; lag <= N_CYCLES / 2; lag++) {
        double both = 0, power = 0;
        for (size_t c = lag + 20; c < N_CYCLES - 20; c++) {
            both += (level[c] - mean) * (level[c - lag] - mean);
            power += (level[c] - mean) * (level[c] - mean);
        }
        most = fmax(most, both / power);
    }
    free(y);
    return most;
}

/* Of the styles whose pulses are irregular; a locked pattern repeats by its nature. A plain loop
 * reads 1. */
static void
a_long_note_does_not_repeat(void **state)
{
    (void)state;
    const char *names[] = {"scream", "yell", "fry", "grunt"};
    for (size_t s = 0; s < EVE_COUNT(names); s++) {
        eve_style *style = load_style(names[s]);
        assert_between(repetition(style), 0, 0.6);
        eve_style_free(style);
    }
}

static void
breathy_is_noisy_only_above_the_low_harmonics(void **state)
{
    members style = members_of(*state, "breathy");
    for (size_t i = 0; i < style.count; i++) {
        const eve_character_info *character = style.exemplars[i]->character;
        assert_int_equal(character->order, 0);
        assert_between(character->roughness_db[0], -25, -16);
        assert_between(character->roughness_db[2], -6, -2);
    }
}

static void
grunt_and_scream_are_pitchless(void **state)
{
    const char *names[] = {"grunt", "scream"};
    for (size_t s = 0; s < EVE_COUNT(names); s++) {
        members style = members_of(*state, names[s]);
        for (size_t i = 0; i < style.count; i++)
            assert_int_equal(style.exemplars[i]->n_f0, 0);
    }
}

/* How far the centre of the power around the fundamental is from it. */
static double
centre_cents(const float *y, size_t n_frames, double f0_hz)
{
    double total = 0, moment = 0;
    for (int step = -40; step <= 40; step++) {
        double hz = f0_hz * (1 + step / 100.0);
        for (size_t at = 0; at + RATE_HZ / 8 <= n_frames; at += RATE_HZ / 8) {
            double power = pow(test_amplitude(y + at, RATE_HZ / 8, RATE_HZ, hz), 2);
            total += power;
            moment += power * hz;
        }
    }
    return test_cents(moment / total, f0_hz);
}

static void
growl_keeps_the_note_from_bass_to_soprano(void **state)
{
    (void)state;
    static const double notes_hz[] = {82, 131, 196, 294, 440, 880};
    eve_style *style = load_style("growl");
    for (size_t i = 0; i < 2 * EVE_COUNT(notes_hz); i++) {
        test_vowel vowel = {RATE_HZ, 0.75, .f0_hz = notes_hz[i / 2]};
        float *y = render(test_stream("morph", RATE_HZ, 1, i % 2, style), &vowel);
        assert_near(centre_cents(y, test_vowel_frames(&vowel), vowel.f0_hz), 0, 15);
        test_bands above =
            test_measure_bands(y, test_vowel_frames(&vowel), RATE_HZ, vowel.f0_hz, 1000, 2000);
        assert_between(above.roughness_db, -3, 0);
        free(y);
    }
    eve_style_free(style);
}

static double
brightness_db(const char *name)
{
    eve_style *style = load_style(name);
    float *y = morph(style, &(test_vowel){RATE_HZ, 1, .f0_hz = 220});
    double db = test_measure_bands(y, RATE_HZ, RATE_HZ, 220, 2200, 4000).level_db -
                test_measure_bands(y, RATE_HZ, RATE_HZ, 220, 0, 1000).level_db;
    free(y);
    eve_style_free(style);
    return db;
}

static void
scream_is_brighter_than_grunt(void **state)
{
    (void)state;
    assert_between(brightness_db("scream") - brightness_db("grunt"), 4, 12);
}

static void
every_style_says_what_it_is_for(void **state)
{
    const eve_entry_info *entry;
    const char *last = "";
    for (size_t i = 0; (entry = eve_listing_entry_at(*state, i)); i++) {
        if (strcmp(entry->style, last) == 0)
            continue;
        eve_style *style = load_style(last = entry->style);
        assert_in_range(strlen(eve_style_describe(style)->summary), 10, 70);
        eve_style_free(style);
    }
}

static void
the_file_is_under_29_mb(void **state)
{
    (void)state;
    struct stat file;
    assert_int_equal(stat(database_path(), &file), 0);
    assert_in_range(file.st_size, 1, 29000000);
}

int
main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(pitched_styles_cover_the_singing_range),
        cmocka_unit_test(throat_and_rattle_stay_at_order_2),
        cmocka_unit_test(growl_and_distortion_pulse_at_60_to_80_hz),
        cmocka_unit_test(roughness_is_within_2_db_at_every_pitch),
        cmocka_unit_test(a_long_note_does_not_repeat),
        cmocka_unit_test(breathy_is_noisy_only_above_the_low_harmonics),
        cmocka_unit_test(grunt_and_scream_are_pitchless),
        cmocka_unit_test(growl_keeps_the_note_from_bass_to_soprano),
        cmocka_unit_test(scream_is_brighter_than_grunt),
        cmocka_unit_test(every_style_says_what_it_is_for),
        cmocka_unit_test(the_file_is_under_29_mb),
    };
    return cmocka_run_group_tests(tests, list_database, free_listing);
}
