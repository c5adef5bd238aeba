/* What goes into a database comes out again, from the right file. */
#include <math.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "exemplar/style.h"
#include "store/db.h"
#include "store/sample.h"
#include "support/check.h"

static eve_db *
open_over_installed(const char *path, unsigned flags)
{
    eve_db *db;
    assert_ok(eve_db_open_over(path, "installed.db", flags, &db, NULL));
    return db;
}

static eve_db *
create(const char *path)
{
    return open_over_installed(path, EVE_DB_WRITE | EVE_DB_CREATE);
}

static void
assert_round_trip(const eve_exemplar *exemplar, const char *name)
{
    eve_db *db = create("a.db");
    assert_ok(eve_db_add(db, exemplar, name, name, name, EVE_DB_REPLACE, NULL));
    eve_db_close(db);
    db = open_over_installed("a.db", 0);
    eve_exemplar *loaded;
    eve_style *style;
    assert_ok(eve_db_load_exemplar(db, name, &loaded, NULL));
    assert_ok(eve_db_load_style(db, name, &style, NULL));
    eve_db_close(db);
    assert_true(sample_same(loaded, exemplar));
    assert_int_equal(style->n_exemplars, 1);
    assert_true(sample_same_analysis(style->exemplars[0], exemplar));
    assert_null(style->exemplars[0]->audio);
    assert_null(style->exemplars[0]->f0_hz);
    eve_exemplar_free(loaded);
    eve_style_free(style);
}

/* wanted is "style/name" for each entry, with * after an installed one. */
static void
assert_lists(eve_db *db, const char *wanted)
{
    eve_listing *listing;
    assert_ok(eve_db_list(db, &listing, NULL));
    char text[256] = "";
    const eve_entry_info *entry;
    for (size_t i = 0; (entry = eve_listing_entry_at(listing, i)); i++)
        snprintf(text + strlen(text), sizeof text - strlen(text), "%s%s/%s%s", i ? " " : "",
                 entry->style, entry->name, entry->installed ? "*" : "");
    eve_listing_free(listing);
    assert_string_equal(text, wanted);
}

static void
assert_style_is(eve_db *db, const char *name, size_t n_exemplars, double lowest_hz)
{
    eve_style *style;
    assert_ok(eve_db_load_style(db, name, &style, NULL));
    assert_int_equal(style->n_exemplars, n_exemplars);
    assert_near(style->layers[0]->f0_hz, lowest_hz, 0);
    eve_style_free(style);
}

static void
assert_unknown_style(eve_db *db, const char *words)
{
    eve_style *style;
    eve_error error;
    assert_int_equal(eve_db_load_style(db, "purr", &style, &error), EVE_ERR_NOT_FOUND);
    assert_null(style);
    assert_non_null(strstr(error.message, words));
}

static int64_t
query(const char *sql)
{
    eve_db *db = open_over_installed("a.db", 0);
    int64_t value;
    assert_ok(eve_file_integer(&db->files[0], sql, NULL, &value, NULL));
    eve_db_close(db);
    return value;
}

static void
every_kind_of_exemplar_survives(void **state)
{
    (void)state;
    eve_exemplar *voice = sample_exemplar(148, 1, 40), *noise = sample_exemplar(0, 1, 9);
    assert_round_trip(voice, "voice");
    assert_round_trip(noise, "noise");
    voice->instrument = (eve_instrument_info){0.75, 0, 0.1, 0.9};
    voice->info.instrument = &voice->instrument;
    voice->info.analysis_version = 7;
    voice->character.jitter = voice->character.macro_hz = NAN;
    assert_round_trip(voice, "note");
    eve_exemplar_free(voice);
    eve_exemplar_free(noise);
}

static void
audio_is_16_bit_only_when_that_is_exact(void **state)
{
    (void)state;
    static const struct {
        float sample;
        int n_bytes;
    } cases[] = {{-1, 2}, {32767.0f / 32768, 2}, {1, 4}, {0.5f / 32768, 4}, {-3.5f, 4}};
    eve_exemplar *exemplar = sample_exemplar(148, 0.25, 4);
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        exemplar->audio[1999] = cases[i].sample;
        assert_round_trip(exemplar, "a");
        assert_int_equal(query("SELECT length(audio) FROM recording"), 2000 * cases[i].n_bytes);
    }
    eve_exemplar_free(exemplar);
}

static void
blobs_are_little_endian(void **state)
{
    (void)state;
    eve_exemplar *exemplar = sample_exemplar(148, 0.25, 4);
    exemplar->audio[0] = 258.0f / 32768;
    exemplar->f0_hz[0] = 148;
    exemplar->layers[0].gains[0] = (eve_gain){4096, -2};
    exemplar->layers[0].harmonics[0] = (eve_harmonic){0.5f, -2};
    assert_round_trip(exemplar, "a");
    assert_true(query("SELECT hex(audio) LIKE '0201%' AND hex(f0_track) LIKE '00001443%'"
                      " AND hex(gains) LIKE '0010FEFF%' AND hex(harmonics) LIKE '0000003F000000C0%'"
                      " FROM recording, layer"));
    eve_exemplar_free(exemplar);
}

static void
odd_names_stay_text(void **state)
{
    (void)state;
    char longest[EVE_MAX_NAME_BYTES + 2] = "";
    memset(longest, 'x', EVE_MAX_NAME_BYTES);
    const char *names[] = {"'; DROP TABLE layer; --",
                           "../../x",
                           "\"%s%n\\",
                           "%",
                           "007",
                           "7",
                           "\xE3\x81\x8C",
                           "\x82\xAA",
                           "a\nb",
                           "A\nB",
                           longest};
    eve_exemplar *exemplar = sample_exemplar(148, 0.25, 4);
    for (size_t i = 0; i < sizeof names / sizeof *names; i++)
        assert_round_trip(exemplar, names[i]);
    assert_int_equal(query("SELECT count(*) FROM exemplar"), sizeof names / sizeof *names);
    longest[EVE_MAX_NAME_BYTES] = 'x';
    eve_db *db = create("a.db");
    assert_int_equal(eve_db_add(db, exemplar, longest, "s", NULL, 0, NULL), EVE_ERR_LIMIT);
    assert_int_equal(eve_db_add(db, exemplar, "n", "", NULL, 0, NULL), EVE_ERR_ARG);
    assert_unknown_style(db, "A B, a b");
    eve_db_close(db);
    eve_exemplar_free(exemplar);
}

static void
odd_paths_are_plain_files(void **state)
{
    (void)state;
    const char *paths[] = {":memory:", "file:b.db?mode=memory", "it's 100%.db"};
    for (size_t i = 0; i < sizeof paths / sizeof *paths; i++) {
        assert_ok(sample_store(paths[i], "a", "s", 100));
        assert_int_equal(access(paths[i], F_OK), 0);
    }
    assert_int_equal(sample_store("", "a", "s", 100), EVE_ERR_ARG);
    assert_int_equal(sample_store("no/such/folder.db", "a", "s", 100), EVE_ERR_IO);
    assert_int_equal(mkfifo("pipe", 0600), 0);
    assert_int_equal(sample_store("pipe", "a", "s", 100), EVE_ERR_FORMAT);
    assert_int_equal(sample_store(".", "a", "s", 100), EVE_ERR_FORMAT);
    eve_db *db;
    assert_int_equal(eve_db_open("absent.db", EVE_DB_WRITE, &db, NULL), EVE_ERR_IO);
    assert_int_not_equal(access("absent.db", F_OK), 0);
}

static void
changes_are_stored_together_or_not_at_all(void **state)
{
    (void)state;
    assert_ok(sample_store("a.db", "old", "s", 100));
    eve_exemplar *exemplar = sample_exemplar(200, 0.25, 4);
    for (int commit = 0; commit <= 1; commit++) {
        eve_db *db = create("a.db"), *onlooker = open_over_installed("a.db", 0);
        assert_ok(eve_db_begin(db, NULL));
        assert_int_equal(eve_db_begin(db, NULL), EVE_ERR_ARG);
        assert_ok(eve_db_add(db, exemplar, "new", "s", NULL, 0, NULL));
        assert_int_equal(eve_db_add(db, exemplar, "new", "t", NULL, 0, NULL), EVE_ERR_EXISTS);
        assert_ok(eve_db_remove(db, "old", NULL));
        assert_int_equal(eve_db_remove(db, "old", NULL), EVE_ERR_NOT_FOUND);
        assert_lists(db, "s/new");
        assert_lists(onlooker, "s/old");
        if (commit)
            assert_ok(eve_db_commit(db, NULL));
        eve_db_close(db);
        assert_lists(onlooker, commit ? "s/new" : "s/old");
        assert_ok(eve_db_check(onlooker, NULL, NULL, NULL, NULL));
        assert_int_equal(eve_db_remove(onlooker, commit ? "new" : "old", NULL), EVE_ERR_ARG);
        assert_int_equal(eve_db_commit(onlooker, NULL), EVE_ERR_ARG);
        eve_db_close(onlooker);
    }
    eve_exemplar_free(exemplar);
}

static void
what_would_not_load_is_not_stored(void **state)
{
    (void)state;
    eve_db *db = create("a.db");
    eve_exemplar *exemplar = sample_exemplar(200, 0.25, 4);
    eve_exemplar *analysis_only = eve_exemplar_copy_analysis(exemplar);
    assert_int_equal(eve_db_add(db, analysis_only, "a", "s", NULL, 0, NULL), EVE_ERR_ARG);
    exemplar->layers[0].harmonics[5].phase = INFINITY;
    assert_int_equal(eve_db_add(db, exemplar, "a", "s", NULL, 0, NULL), EVE_ERR_ARG);
    assert_lists(db, "");
    assert_unknown_style(db, "a.db, nor any other");
    eve_exemplar_free(analysis_only);
    eve_exemplar_free(exemplar);
    eve_db_close(db);
}

static void
a_users_style_hides_the_installed_one(void **state)
{
    (void)state;
    eve_db *db = open_over_installed(NULL, 0);
    assert_lists(db, "");
    assert_unknown_style(db, "installed.db is missing");
    eve_db_close(db);
    assert_int_not_equal(access(".local", F_OK), 0);

    assert_ok(sample_store("installed.db", "g2", "growl", 100));
    assert_ok(sample_store("installed.db", "g1", "growl", 200));
    assert_ok(sample_store("installed.db", "f", "fry", 90));
    db = open_over_installed(NULL, 0);
    assert_lists(db, "fry/f* growl/g2* growl/g1*");
    assert_style_is(db, "growl", 2, 100);
    eve_db_close(db);

    assert_ok(sample_store(NULL, "mine", "growl", 300));
    assert_ok(sample_store(NULL, "t", "throat", 150));
    db = open_over_installed(NULL, EVE_DB_WRITE);
    assert_lists(db, "fry/f* growl/mine throat/t");
    assert_style_is(db, "growl", 1, 300);
    assert_style_is(db, "fry", 1, 90);
    assert_unknown_style(db, "the styles are fry, growl, throat");
    assert_int_equal(eve_db_remove(db, "f", NULL), EVE_ERR_ARG);
    assert_ok(eve_db_remove(db, "mine", NULL));
    assert_style_is(db, "growl", 2, 100);
    eve_db_close(db);

    assert_int_equal(remove("installed.db"), 0);
    db = open_over_installed(NULL, 0);
    assert_lists(db, "throat/t");
    eve_db_close(db);
}

static void
assert_writes_to(const char *ending)
{
    eve_db *db = create(NULL);
    const char *path = eve_db_path(db);
    assert_string_equal(path + strlen(path) - strlen(ending), ending);
    assert_int_equal(access(path, F_OK), 0);
    eve_db_close(db);
}

static void
the_environment_names_the_file(void **state)
{
    assert_ok(sample_store("installed.db", "f", "fry", 90));
    setenv("EVE_DB", "", 1);
    setenv("XDG_DATA_HOME", "relative", 1);
    assert_writes_to("/.local/share/eve/exemplars.db");
    char folder[4200];
    snprintf(folder, sizeof folder, "%s/new/data", (const char *)*state);
    setenv("XDG_DATA_HOME", folder, 1);
    assert_writes_to("/new/data/eve/exemplars.db");

    unsetenv("XDG_DATA_HOME");
    unsetenv("HOME");
    eve_db *db = open_over_installed(NULL, 0);
    assert_null(eve_db_path(db));
    assert_lists(db, "fry/f*");
    eve_db_close(db);
    assert_int_equal(sample_store(NULL, "a", "s", 100), EVE_ERR_IO);

    setenv("EVE_DB", "chosen.db", 1);
    assert_ok(sample_store(NULL, "a", "s", 100));
    assert_writes_to("chosen.db");
    db = open_over_installed(NULL, 0);
    assert_lists(db, "s/a");
    eve_db_close(db);
}

static void
files_are_tight_and_reproducible(void **state)
{
    (void)state;
    const char *paths[] = {"a.db", "b.db"};
    unsigned char *bytes[2];
    size_t n_bytes[2];
    for (size_t i = 0; i < 2; i++) {
        for (int k = 1; k <= 8; k++) {
            eve_exemplar *exemplar = sample_exemplar(100 * k, 3, (size_t)(100 / k));
            eve_db *db = create(paths[i]);
            assert_ok(eve_db_add(db, exemplar, &"abcdefghi"[k], "s", NULL, 0, NULL));
            eve_db_close(db);
            eve_exemplar_free(exemplar);
        }
        bytes[i] = scratch_read(paths[i], &n_bytes[i]);
    }
    assert_int_equal(n_bytes[0], n_bytes[1]);
    assert_memory_equal(bytes[0], bytes[1], n_bytes[0]);
    int64_t payload = query("SELECT sum(analysis_bytes + 2 * n_frames + 4 * n_f0) FROM exemplar");
    assert_between((double)n_bytes[0] / (double)payload, 1, 1.03);
    free(bytes[0]);
    free(bytes[1]);
}

int
main(void)
{
    const struct CMUnitTest tests[] = {
        scratch_test(every_kind_of_exemplar_survives),
        scratch_test(audio_is_16_bit_only_when_that_is_exact),
        scratch_test(blobs_are_little_endian),
        scratch_test(odd_names_stay_text),
        scratch_test(odd_paths_are_plain_files),
        scratch_test(changes_are_stored_together_or_not_at_all),
        scratch_test(what_would_not_load_is_not_stored),
        scratch_test(a_users_style_hides_the_installed_one),
        scratch_test(the_environment_names_the_file),
        scratch_test(files_are_tight_and_reproducible),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
