/* A style's summary and settings, from storing them to the sound. */
#include <stdio.h>
#include <string.h>

#include "base/memory.h"
#include "store/db.h"
#include "store/sample.h"
#include "support/check.h"
#include "support/streams.h"

static eve_db *
open_with_two_styles(void)
{
    assert_ok(sample_store("a.db", "low", "growl", 100));
    assert_ok(sample_store("a.db", "high", "growl", 200));
    assert_ok(sample_store("a.db", "only", "fry", 100));
    eve_db *db;
    assert_ok(eve_db_open("a.db", EVE_DB_WRITE, &db, NULL));
    return db;
}

static void
assert_reads(const eve_style_info *info, const char *wanted)
{
    char text[1024];
    int n = snprintf(text, sizeof text, "%s:", info->summary);
    for (const eve_setting_info *const *setting = info->settings; *setting; setting++)
        n += snprintf(text + n, sizeof text - (size_t)n, " %s=%g", (*setting)->name,
                      (*setting)->value);
    assert_string_equal(text, wanted);
}

/* Both as loaded and as listed. */
static void
assert_described(eve_db *db, const char *name, const char *wanted)
{
    eve_style *style;
    assert_ok(eve_db_load_style(db, name, &style, NULL));
    assert_string_equal(eve_style_describe(style)->name, name);
    assert_reads(eve_style_describe(style), wanted);
    eve_style_free(style);
    eve_listing *listing;
    assert_ok(eve_db_list(db, &listing, NULL));
    size_t i = 0;
    while (strcmp(eve_listing_style_at(listing, i), name) != 0)
        i++;
    assert_reads(eve_listing_style_info_at(listing, i), wanted);
    assert_null(eve_listing_style_info_at(listing, 2));
    eve_listing_free(listing);
}

static void
they_are_set_changed_and_taken_away(void **state)
{
    (void)state;
    eve_db *db = open_with_two_styles();
    assert_ok(eve_db_set_setting(db, "growl", "tilt", 3, NULL));
    assert_ok(eve_db_set_setting(db, "growl", "effort", 1, NULL));
    assert_ok(eve_db_set_setting(db, "growl", "effort", 0.25, NULL));
    assert_ok(eve_db_set_summary(db, "growl", "it's; --", NULL));
    assert_described(db, "growl", "it's; --: effort=0.25 tilt=3");
    assert_described(db, "fry", ":");
    assert_ok(eve_db_set_setting(db, "growl", "effort", NAN, NULL));
    assert_ok(eve_db_set_summary(db, "growl", "", NULL));
    assert_described(db, "growl", ": tilt=3");
    eve_db_close(db);
}

static void
they_last_as_long_as_the_style(void **state)
{
    (void)state;
    eve_db *db = open_with_two_styles();
    eve_exemplar *exemplar = sample_exemplar(150, 0.25, 8);
    for (size_t i = 0; i < 2; i++) {
        assert_ok(eve_db_set_setting(db, i ? "fry" : "growl", "tilt", 3, NULL));
        assert_ok(eve_db_set_summary(db, i ? "fry" : "growl", "s", NULL));
    }
    assert_ok(eve_db_add(db, exemplar, "only", "fry", NULL, EVE_DB_REPLACE, NULL));
    assert_described(db, "fry", "s: tilt=3");
    assert_ok(eve_db_remove(db, "low", NULL));
    assert_described(db, "growl", "s: tilt=3");
    assert_ok(eve_db_remove(db, "high", NULL));
    assert_ok(eve_db_add(db, exemplar, "only", "growl", NULL, EVE_DB_REPLACE, NULL));
    assert_ok(eve_db_add(db, exemplar, "new", "fry", NULL, 0, NULL));
    assert_described(db, "growl", ":");
    assert_described(db, "fry", ":");
    eve_exemplar_free(exemplar);
    eve_db_close(db);
}

static void
a_style_of_the_user_hides_the_installed_settings_too(void **state)
{
    (void)state;
    eve_db *db = open_with_two_styles();
    assert_ok(eve_db_set_setting(db, "growl", "tilt", 3, NULL));
    assert_ok(eve_db_set_setting(db, "fry", "tilt", 4, NULL));
    eve_db_close(db);
    assert_ok(eve_db_open_over(NULL, "a.db", EVE_DB_WRITE | EVE_DB_CREATE, &db, NULL));
    eve_exemplar *exemplar = sample_exemplar(150, 0.25, 8);
    assert_ok(eve_db_add(db, exemplar, "mine", "growl", NULL, 0, NULL));
    assert_described(db, "growl", ":");
    assert_described(db, "fry", ": tilt=4");
    assert_int_equal(eve_db_set_summary(db, "fry", "s", NULL), EVE_ERR_NOT_FOUND);
    eve_exemplar_free(exemplar);
    eve_db_close(db);
}

static void
what_could_not_be_read_back_is_refused(void **state)
{
    (void)state;
    eve_db *db = open_with_two_styles();
    char text[EVE_MAX_SUMMARY_BYTES + 2] = "";
    memset(text, 'a', EVE_MAX_SUMMARY_BYTES + 1);
    const char *names[] = {"", "Tilt", "a b", "a=", text};
    for (size_t i = 0; i < EVE_COUNT(names); i++)
        assert_int_equal(eve_db_set_setting(db, "fry", names[i], 1, NULL), EVE_ERR_ARG);
    assert_int_equal(eve_db_set_setting(db, "fry", "tilt", INFINITY, NULL), EVE_ERR_ARG);
    assert_int_equal(eve_db_set_setting(db, "purr", "tilt", 1, NULL), EVE_ERR_NOT_FOUND);
    assert_int_equal(eve_db_set_summary(db, "fry", "two\nlines", NULL), EVE_ERR_ARG);
    assert_int_equal(eve_db_set_summary(db, "fry", "\xC2\x9B", NULL), EVE_ERR_ARG);
    assert_int_equal(eve_db_set_summary(db, "fry", text, NULL), EVE_ERR_LIMIT);
    assert_described(db, "fry", ":");
    assert_ok(eve_db_begin(db, NULL));
    assert_ok(eve_db_set_summary(db, "fry", text + 1, NULL));
    for (int i = 0; i <= EVE_MAX_SETTINGS; i++) {
        snprintf(text, sizeof text, "p%d", i);
        assert_int_equal(eve_db_set_setting(db, "fry", text, i, NULL),
                         i < EVE_MAX_SETTINGS ? EVE_OK : EVE_ERR_LIMIT);
    }
    assert_ok(eve_db_commit(db, NULL));
    assert_ok(eve_db_check(db, NULL, NULL, NULL, NULL));
    eve_db_close(db);
}

static void
damage_is_named_and_can_be_cleared(void **state)
{
    (void)state;
    const char *harms[] = {"INSERT INTO setting VALUES ('fry', 'tilt', 'much')",
                           "INSERT INTO setting VALUES ('fry', 'tilt', 1e999)",
                           "INSERT INTO setting VALUES ('fry', x'61', 1)",
                           "INSERT INTO setting VALUES ('fry', 'a' || char(27), 1)",
                           "INSERT INTO summary VALUES ('fry', 'a' || char(0) || 'b')",
                           "INSERT INTO summary VALUES ('fry', hex(zeroblob(128)))"};
    eve_db *db = open_with_two_styles();
    for (size_t i = 0; i < EVE_COUNT(harms); i++) {
        assert_true(sample_run_sql("a.db", harms[i]));
        eve_style *style;
        eve_error error;
        assert_int_equal(eve_db_load_style(db, "fry", &style, NULL), EVE_ERR_FORMAT);
        assert_null(style);
        assert_int_equal(eve_db_check(db, NULL, NULL, NULL, &error), EVE_ERR_FORMAT);
        assert_non_null(strstr(error.message, "style 'fry' is damaged"));
        assert_ok(eve_db_set_summary(db, "fry", "", NULL));
        assert_described(db, "fry", ":");
    }
    eve_db_close(db);
}

static float *
render(const eve_style *style, const float *voice, size_t n_frames)
{
    eve_stream *stream = test_stream(NULL, 16000, 1, 0, style);
    float *out = test_process(stream, voice, n_frames, 1, 0);
    eve_stream_free(stream);
    return out;
}

/* Frees the style. */
static void
assert_sounds(eve_style *style, const float *voice, const float *wanted, size_t n_frames)
{
    float *out = render(style, voice, n_frames);
    assert_memory_equal(out, wanted, n_frames * sizeof *out);
    free(out);
    eve_style_free(style);
}

/* Straight from the builder, by way of a database, and by way of that and bytes. */
static void
assert_every_way_sounds_alike(const float *sample, size_t n_sample)
{
    eve_builder *builder;
    assert_ok(eve_builder_new(&builder));
    assert_ok(eve_builder_run(builder, sample, n_sample, 16000, NULL));
    const eve_exemplar *exemplar = eve_builder_result_at(builder, 0)->exemplar;
    eve_style *direct, *loaded, *unpacked;
    eve_db *db;
    assert_ok(eve_style_new(&exemplar, 1, &direct));
    assert_ok(eve_db_open("a.db", EVE_DB_WRITE | EVE_DB_CREATE, &db, NULL));
    assert_ok(eve_db_add(db, exemplar, "mine", "mine", NULL, EVE_DB_REPLACE, NULL));
    assert_ok(eve_db_load_style(db, "mine", &loaded, NULL));
    size_t n_bytes = eve_style_to_bytes(loaded, NULL, 0);
    void *bytes = malloc(n_bytes);
    assert_ok(
        eve_style_from_bytes(bytes, eve_style_to_bytes(loaded, bytes, n_bytes), &unpacked, NULL));

    test_vowel vowel = {.rate_hz = 16000, .length_s = 0.6, .f0_hz = 220};
    size_t n = test_vowel_frames(&vowel);
    float *voice = test_vowel_render(&vowel), *wanted = render(direct, voice, n);
    assert_memory_not_equal(wanted, voice, n * sizeof *voice);
    assert_sounds(loaded, voice, wanted, n);
    assert_sounds(unpacked, voice, wanted, n);
    free(wanted);
    free(voice);
    free(bytes);
    eve_style_free(direct);
    eve_db_close(db);
    eve_builder_free(builder);
}

static void
a_recording_sounds_the_same_however_it_is_kept(void **state)
{
    (void)state;
    test_vowel growl = {.rate_hz = 16000, .length_s = 0.8, .f0_hz = 180, .order = 3, .depth = 0.8};
    size_t n = test_vowel_frames(&growl);
    float *sample = test_vowel_render(&growl), *noise = test_noise(n, 0.1, 1);
    assert_every_way_sounds_alike(noise, n);
    assert_every_way_sounds_alike(sample, n);
    for (size_t i = 0; i < n; i++)
        sample[i] = roundf(sample[i] * 32768) / 32768;
    assert_every_way_sounds_alike(sample, n);
    free(sample);
    free(noise);
}

int
main(void)
{
    const struct CMUnitTest tests[] = {
        scratch_test(they_are_set_changed_and_taken_away),
        scratch_test(they_last_as_long_as_the_style),
        scratch_test(a_style_of_the_user_hides_the_installed_settings_too),
        scratch_test(what_could_not_be_read_back_is_refused),
        scratch_test(damage_is_named_and_can_be_cleared),
        scratch_test(a_recording_sounds_the_same_however_it_is_kept),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
