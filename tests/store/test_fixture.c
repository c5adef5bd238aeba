/* Every release must open format-1.db whole. Never make that file again.
 *
 * Its audio is synthetic: three notes of the voice simulator's growl, at a low rate. eve-db-add
 * analysed them, and the third was stored as an instrument's note through the library. The values
 * below were read from the file with Python's sqlite3 and NumPy, not with this library. */
#include <math.h>
#include <stdio.h>

#include "exemplar/style.h"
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

static eve_db *
open_fixture(void)
{
    const char *top = getenv("top_srcdir");
    char path[4200];
    snprintf(path, sizeof path, "%s/tests/store/format-1.db", top ? top : ".");
    eve_db *db;
    assert_ok(eve_db_open(path, 0, &db, NULL));
    return db;
}

static void
every_value_is_read(void **state)
{
    (void)state;
    eve_db *db = open_fixture();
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
    eve_db_close(db);
}

static void
its_style_loads(void **state)
{
    (void)state;
    eve_db *db = open_fixture();
    eve_style *style;
    assert_ok(eve_db_load_style(db, "growl", &style, NULL));
    eve_db_close(db);
    assert_int_equal(style->n_layers, 5);
    assert_layer(style->layers[1], &known[1].layers[0]);
    assert_layer(style->layers[4], &known[0].layers[3]);
    eve_style_free(style);
}

int
main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_value_is_read),
        cmocka_unit_test(its_style_loads),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
