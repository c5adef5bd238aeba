/* Every release must read the files named format-* whole. Never make them again.
 *
 * The audio of format-1.db is synthetic: three notes of the voice simulator's growl, at a low rate.
 * eve-db-add analysed them, and the third was stored as an instrument's note through the library.
 * The values below were read from the file with Python's sqlite3 and NumPy, not with this library.
 *
 * format-2.db is a copy whose growl has a summary and settings. format-1.evestyle is that style
 * with the note added. */
#include <math.h>
#include <stdio.h>

#include "exemplar/style.h"
#include "store/sample.h"
#include "support/check.h"

/* An array stands here as the sum of its numbers, each times its index. */
typedef struct {
    double f0_hz;
    size_t n_bands, n_rows, loop_start, loop_end;
    double steadiness, amplitude, harmonics, gains;
} known_layer;

typedef struct {
    const char *name, *style, *credit;
    double rate_hz, loop_start_s, loop_end_s;
    size_t n_frames, n_f0, n_layers;
    double audio, f0_track;
    eve_character_info character;
    known_layer layers[EVE_MAX_LAYERS];
} known_exemplar;

#define CREDIT "Synthetic, from eve's voice simulator"

/* clang-format off */
static const known_exemplar known[] = {
    {"pitchless", "growl", CREDIT, 8000, 0.02, 0.38, 3200, 0, 4, -6486.9436, 0,
     {0, 0, NAN, {-0.309318036, -0.888348699, -0.973387152, NAN}, NAN, NAN},
     {{100, 35, 80, 4, 76, 20.4339505, 3.99206698, 1661.63421, -50392496},
      {200, 17, 160, 8, 152, 3.24609429, 1.21643946, 1676.53424, 840321004},
      {400, 8, 320, 16, 304, 0.807805803, 0.324700276, 1696.54905, 992558969},
      {800, 4, 640, 32, 608, 0.116049092, 0.0639364002, 1951.95666, -235446961}}},
    {"pitched", "growl", CREDIT, 8000, 0.1, 0.45, 4000, 101, 1, -5028.42023, 912194.214,
     {180.506922, 3, 62.4288786, {-2.41523933, -1.67642605, -1.2081244, NAN},
      0.0556948006, 0.371057844},
     {{180.527433, 19, 180, 36, 163, 66.4599516, 2.17594633, -6941.72815, 2.27020528e10}}},
    {"note", "tr\xC3\xB6te", "", 11025, 0.02, 0.37995, 4409, 81, 1, -1325.89996, 816645.894,
     {252.095138, 4, 64.2475154, {-2.76315165, -2.05328846, -0.657168776, -0.741244435},
      0.057238899, 0.305555463},
     {{252.076441, 19, 199, 11, 192, 52.5475036, 1.92635237, 17596.2543, 2.47121921e10}}},
};
/* clang-format on */

/* To the nine digits given. */
static void
assert_is(double value, double wanted)
{
    if (isnan(wanted))
        assert_true(isnan(value));
    else
        assert_near(value, wanted, 1e-8 * fabs(wanted));
}

static double
weighted_sum(const float *x, size_t n)
{
    double sum = 0;
    for (size_t i = 0; i < n; i++)
        sum += (double)i * x[i];
    return sum;
}

static void
assert_layer(const eve_layer *layer, const known_layer *wanted)
{
    assert_is(layer->f0_hz, wanted->f0_hz);
    assert_int_equal(layer->n_bands, wanted->n_bands);
    assert_int_equal(layer->n_rows, wanted->n_rows);
    assert_int_equal(layer->loop_start, wanted->loop_start);
    assert_int_equal(layer->loop_end, wanted->loop_end);
    assert_is(weighted_sum(layer->steadiness, layer->n_bands), wanted->steadiness);
    assert_is(weighted_sum(layer->amplitude, layer->n_bands), wanted->amplitude);
    double harmonics = 0, gains = 0;
    for (size_t i = 0; i < eve_layer_knots(layer) * layer->n_bands; i++)
        harmonics += (double)(2 * i) * layer->harmonics[i].amplitude +
                     (double)(2 * i + 1) * layer->harmonics[i].phase;
    for (size_t i = 0; i < layer->n_rows * layer->n_bands; i++)
        gains += (double)(2 * i) * layer->gains[i].re + (double)(2 * i + 1) * layer->gains[i].im;
    assert_is(harmonics, wanted->harmonics);
    assert_is(gains, wanted->gains);
}

static void
assert_info(const eve_exemplar_info *info, const known_exemplar *wanted)
{
    assert_is(info->rate_hz, wanted->rate_hz);
    assert_int_equal(info->n_frames, wanted->n_frames);
    assert_is(info->loop_start_s, wanted->loop_start_s);
    assert_is(info->loop_end_s, wanted->loop_end_s);
    assert_is(info->f0_step_s, 0.005);
    assert_int_equal(info->n_f0, wanted->n_f0);
    assert_int_equal(info->analysis_version, 1);
    assert_is(info->character->f0_hz, wanted->character.f0_hz);
    assert_int_equal(info->character->order, wanted->character.order);
    assert_is(info->character->macro_hz, wanted->character.macro_hz);
    for (size_t i = 0; i < EVE_ROUGHNESS_BANDS; i++)
        assert_is(info->character->roughness_db[i], wanted->character.roughness_db[i]);
    assert_is(info->character->jitter, wanted->character.jitter);
    assert_is(info->character->shimmer, wanted->character.shimmer);
    assert_int_equal(info->instrument != NULL, wanted == &known[2]);
    if (info->instrument) {
        assert_is(info->instrument->dynamics, 0.75);
        assert_is(info->instrument->attack, 0.25);
        assert_is(info->instrument->sustain_s, 0.05);
        assert_is(info->instrument->release_s, 0.35);
    }
}

static unsigned char *
read_fixture(const char *name, size_t *n_bytes)
{
    char path[4200];
    snprintf(path, sizeof path, "%s/tests/store/%s", getenv("top_srcdir"), name);
    unsigned char *bytes = scratch_read(path, n_bytes);
    assert_non_null(bytes);
    return bytes;
}

/* As a.db. */
static eve_db *
open_copy(const char *name, unsigned flags)
{
    size_t n_bytes;
    unsigned char *bytes = read_fixture(name, &n_bytes);
    assert_true(scratch_write("a.db", bytes, n_bytes));
    free(bytes);
    eve_db *db;
    assert_ok(eve_db_open("a.db", flags, &db, NULL));
    return db;
}

static void
assert_unchanged(const char *name)
{
    size_t n_before, n_now;
    unsigned char *before = read_fixture(name, &n_before), *now = scratch_read("a.db", &n_now);
    assert_int_equal(n_now, n_before);
    assert_memory_equal(now, before, n_now);
    free(before);
    free(now);
}

static void
assert_exemplars(eve_db *db)
{
    assert_ok(eve_db_check(db, NULL, NULL, NULL, NULL));
    eve_listing *listing;
    assert_ok(eve_db_list(db, &listing, NULL));
    assert_null(eve_listing_entry_at(listing, 3));
    for (size_t i = 0; i < 3; i++) {
        const eve_entry_info *entry = eve_listing_entry_at(listing, i);
        assert_string_equal(entry->name, known[i].name);
        assert_string_equal(entry->style, known[i].style);
        assert_string_equal(entry->credit, known[i].credit);
        assert_info(entry->exemplar, &known[i]);
        eve_exemplar *exemplar;
        assert_ok(eve_db_load_exemplar(db, entry->name, &exemplar, NULL));
        assert_info(&exemplar->info, &known[i]);
        assert_is(weighted_sum(exemplar->audio, known[i].n_frames), known[i].audio);
        assert_is(weighted_sum(exemplar->f0_hz, known[i].n_f0), known[i].f0_track);
        assert_int_equal(exemplar->n_layers, known[i].n_layers);
        for (size_t k = 0; k < exemplar->n_layers; k++)
            assert_layer(&exemplar->layers[k], &known[i].layers[k]);
        eve_exemplar_free(exemplar);
    }
    eve_listing_free(listing);
}

#define SUMMARY "F\xC3\xBCr B\xC3\xA4sse, \"tief\""

static void
assert_description(const eve_style_info *info, bool has_settings)
{
    assert_string_equal(info->name, "growl");
    assert_string_equal(info->summary, has_settings ? SUMMARY : "");
    if (has_settings) {
        assert_string_equal(info->settings[0]->name, "effort");
        assert_is(info->settings[0]->value, 0.1);
        assert_string_equal(info->settings[1]->name, "formant");
        assert_is(info->settings[1]->value, -1.5);
    }
    assert_null(info->settings[has_settings ? 2 : 0]);
}

static void
assert_whole(eve_db *db, bool has_settings)
{
    assert_exemplars(db);
    eve_style *style;
    assert_ok(eve_db_load_style(db, "growl", &style, NULL));
    assert_description(eve_style_describe(style), has_settings);
    assert_int_equal(style->n_layers, 5);
    assert_layer(style->layers[1], &known[1].layers[0]);
    assert_layer(style->layers[4], &known[0].layers[3]);
    eve_style_free(style);
}

static void
each_format_is_read_and_left_as_it_is(void **state)
{
    (void)state;
    const char *names[] = {"format-1.db", "format-2.db"};
    for (size_t i = 0; i < 2; i++) {
        eve_db *db = open_copy(names[i], EVE_DB_WRITE);
        assert_whole(db, i > 0);
        assert_int_equal(eve_db_set_summary(db, "purr", "s", NULL), EVE_ERR_NOT_FOUND);
        assert_whole(db, i > 0);
        eve_db_close(db);
        assert_unchanged(names[i]);
    }
}

static void
a_change_migrates_format_1_under_its_readers(void **state)
{
    (void)state;
    eve_db *reader = open_copy("format-1.db", 0), *writer;
    assert_whole(reader, false);
    assert_ok(eve_db_open("a.db", EVE_DB_WRITE, &writer, NULL));
    assert_ok(eve_db_set_setting(writer, "growl", "formant", -1.5, NULL));
    assert_ok(eve_db_set_setting(writer, "growl", "effort", 0.1, NULL));
    assert_ok(eve_db_set_summary(writer, "growl", SUMMARY, NULL));
    eve_db_close(writer);
    assert_whole(reader, true);
    eve_db_close(reader);
}

static void
tables_must_be_those_of_the_version(void **state)
{
    (void)state;
    const char *harms[][2] = {
        {"format-1.db", "PRAGMA user_version = 2"},
        {"format-2.db", "PRAGMA user_version = 1"},
        {"format-2.db", "PRAGMA user_version = 1; DROP TABLE layer; DROP TABLE recording"}};
    for (size_t i = 0; i < 3; i++) {
        eve_db_close(open_copy(harms[i][0], 0));
        assert_true(sample_run_sql("a.db", harms[i][1]));
        eve_db *db;
        assert_int_equal(eve_db_open("a.db", 0, &db, NULL), EVE_ERR_FORMAT);
    }
}

static void
a_style_file_is_read_and_written_alike(void **state)
{
    (void)state;
    size_t n_bytes;
    unsigned char *bytes = read_fixture("format-1.evestyle", &n_bytes), *again = malloc(n_bytes);
    eve_style *style;
    assert_ok(eve_style_from_bytes(bytes, n_bytes, &style, NULL));
    assert_description(eve_style_describe(style), true);
    assert_int_equal(style->n_exemplars, 3);
    for (size_t i = 0; i < 3; i++) {
        assert_info(&style->exemplars[i]->info, &known[i]);
        assert_int_equal(style->exemplars[i]->n_layers, known[i].n_layers);
        for (size_t k = 0; k < known[i].n_layers; k++)
            assert_layer(&style->exemplars[i]->layers[k], &known[i].layers[k]);
    }
    assert_int_equal(eve_style_to_bytes(style, again, n_bytes), n_bytes);
    assert_memory_equal(again, bytes, n_bytes);
    eve_style_free(style);
    free(bytes);
    free(again);
}

int
main(void)
{
    const struct CMUnitTest tests[] = {
        scratch_test(each_format_is_read_and_left_as_it_is),
        scratch_test(a_change_migrates_format_1_under_its_readers),
        scratch_test(tables_must_be_those_of_the_version),
        scratch_test(a_style_file_is_read_and_written_alike),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
