/* Damaged, foreign and newer files get a clear error and stay as they are. */
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "store/sample.h"
#include "support/check.h"

#define SET(table, change) "UPDATE " table " SET " change
/* Overwrite a blob's first float. */
#define POKE(table, column, hex)                                                                   \
    SET(table, column " = CAST(x'" hex "' || substr(" column ", 5) AS BLOB)")
#define NAN_HEX "0000C07F"
#define INFINITY_HEX "0000807F"
#define MINUS_ONE_HEX "000080BF"

typedef struct {
    const char *sql;
    const char *words;
} damage;

static void
assert_holds(const char *path, const unsigned char *bytes, size_t n_bytes)
{
    size_t n_now;
    unsigned char *now = scratch_read(path, &n_now);
    assert_int_equal(n_now, n_bytes);
    assert_memory_equal(now, bytes, n_bytes);
    free(now);
}

static void
assert_says(const eve_error *error, const char *words)
{
    if (!strstr(error->message, "bad.db") || !strstr(error->message, words))
        fail_msg("\"%s\" lacks the file's name or \"%s\"", error->message, words);
}

static void
assert_will_not_open(eve_status wanted, const char *words)
{
    size_t n_bytes;
    unsigned char *before = scratch_read("bad.db", &n_bytes);
    const unsigned modes[] = {0, EVE_DB_WRITE | EVE_DB_CREATE};
    for (size_t i = 0; i < 2; i++) {
        eve_db *db;
        eve_error error;
        assert_int_equal(eve_db_open("bad.db", modes[i], &db, &error), wanted);
        assert_null(db);
        assert_says(&error, words);
    }
    assert_holds("bad.db", before, n_bytes);
    assert_int_not_equal(access("bad.db-journal", F_OK), 0);
    assert_int_not_equal(access("bad.db-wal", F_OK), 0);
    free(before);
}

static void
spoil(const char *sql)
{
    size_t n_bytes;
    unsigned char *good = scratch_read("good.db", &n_bytes);
    assert_true(scratch_write("bad.db", good, n_bytes));
    assert_true(sample_run_sql("bad.db", sql));
    free(good);
}

static void
assert_will_not_load(const damage *harm, eve_status style_status)
{
    spoil(harm->sql);
    size_t n_bytes;
    unsigned char *before = scratch_read("bad.db", &n_bytes);
    eve_db *db;
    eve_style *style;
    eve_exemplar *exemplar;
    eve_error error;
    assert_ok(eve_db_open("bad.db", EVE_DB_WRITE, &db, NULL));
    if (eve_db_load_exemplar(db, "a", &exemplar, &error) != EVE_ERR_FORMAT)
        fail_msg("not noticed: %s", harm->sql);
    assert_null(exemplar);
    assert_says(&error, harm->words);
    assert_int_equal(eve_db_load_style(db, "s", &style, NULL), style_status);
    eve_style_free(style);
    assert_int_equal(eve_db_check(db, NULL, NULL, NULL, NULL), EVE_ERR_FORMAT);
    assert_holds("bad.db", before, n_bytes);
    /* The way out that the message names. */
    assert_ok(eve_db_remove(db, "a", NULL));
    assert_ok(eve_db_check(db, NULL, NULL, NULL, NULL));
    eve_db_close(db);
    free(before);
}

static void
a_damaged_analysis_is_refused(void **state)
{
    (void)state;
    static const damage cases[] = {
        {SET("layer", "gains = substr(gains, 2)"), "gains"},
        {SET("layer", "gains = zeroblob(length(gains) + 4)"), "gains"},
        {SET("layer", "gains = 7"), "gains"},
        {SET("layer", "harmonics = x''"), "harmonics"},
        {POKE("layer", "harmonics", NAN_HEX), "harmonics"},
        {POKE("layer", "harmonics", MINUS_ONE_HEX), "harmonics"},
        {POKE("layer", "amplitude", INFINITY_HEX), "amplitude"},
        {POKE("layer", "steadiness", "00000040"), "steadiness"},
        {SET("layer", "loop_end = n_rows + 1"), "loop points"},
        {SET("layer", "loop_start = loop_end - 15"), "loop points"},
        {SET("layer", "loop_start = -1"), "loop_start"},
        {SET("layer", "n_bands = 513"), "n_bands"},
        {SET("layer", "n_bands = 7.5"), "n_bands"},
        {SET("layer", "n_bands = 512, n_rows = 600000"), "analysis_bytes"},
        {SET("layer", "n_rows = 9223372036854775807"), "n_rows"},
        {SET("layer", "f0_hz = 0"), "f0_hz"},
        {SET("layer", "f0_hz = 4000"), "f0_hz"},
        {SET("layer", "position = 4"), "n_layers"},
        {"DELETE FROM layer", "n_layers"},
        {"INSERT INTO layer VALUES (9, 1, 1, 100, 1, 16, 0, 16, 0, 0, 0, 0)", "n_layers"},
        {SET("exemplar", "n_layers = 2"), "n_layers"},
        {SET("exemplar", "analysis_bytes = 1e12"), "analysis_bytes"},
        {SET("exemplar", "analysis_bytes = analysis_bytes + 1"), "analysis_bytes"},
        {SET("exemplar", "rate_hz = 1e999"), "rate_hz"},
        {SET("exemplar", "rate_hz = 'NaN'"), "rate_hz"},
        {SET("exemplar", "n_frames = 8000 * 31"), "n_frames"},
        {SET("exemplar", "loop_end_s = 0.26"), "loop points"},
        {SET("exemplar", "loop_start_s = loop_end_s"), "loop points"},
        {SET("exemplar", "f0_hz = 0"), "f0_hz"},
        {SET("exemplar", "n_f0 = 0"), "n_f0"},
        {SET("exemplar", "f0_step_s = 0"), "f0_step_s"},
        {SET("exemplar", "jitter = -1"), "jitter"},
        {SET("exemplar", "dynamics = 0.5"), "attack"},
        {SET("exemplar", "dynamics = 0, attack = 0, sustain_s = 0.2, release_s = 0.1"), "release"},
        {SET("exemplar", "credit = hex(zeroblob(2049))"), "credit"},
        {SET("exemplar", "credit = CAST(x'610062' AS TEXT)"), "credit"},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++)
        assert_will_not_load(&cases[i], EVE_ERR_FORMAT);
}

static void
a_damaged_recording_does_not_stop_the_style(void **state)
{
    (void)state;
    static const damage cases[] = {
        {SET("recording", "audio = substr(audio, 3)"), "audio"},
        {SET("recording", "sample_bytes = 4"), "audio"},
        {SET("recording", "sample_bytes = 3"), "audio"},
        {SET("recording", "sample_bytes = 4, audio = zeroblob(8000);")
             POKE("recording", "audio", NAN_HEX),
         "audio"},
        {POKE("recording", "f0_track", "00000000"), "f0_track"},
        {POKE("recording", "f0_track", NAN_HEX), "f0_track"},
        {"DELETE FROM recording", "audio"},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++)
        assert_will_not_load(&cases[i], EVE_OK);
}

static void
note_result(void *context, const char *name, const char *problem)
{
    char *text = context;
    snprintf(text + strlen(text), 8, "%s%c", name, problem ? '!' : '.');
}

static void
check_goes_on_past_damage(void **state)
{
    (void)state;
    spoil(SET("layer", "loop_end = 0"));
    assert_ok(sample_store("bad.db", "b", "s", 300));
    eve_db *db;
    eve_error error;
    char heard[64] = "";
    assert_ok(eve_db_open("bad.db", 0, &db, NULL));
    assert_int_equal(eve_db_check(db, NULL, note_result, heard, &error), EVE_ERR_FORMAT);
    assert_says(&error, "exemplar 'a'");
    assert_ok(eve_db_check(db, "b", note_result, heard, NULL));
    assert_string_equal(heard, "a!b.b.");
    assert_true(sample_run_sql("bad.db", "DELETE FROM exemplar WHERE name = 'a'"));
    assert_int_equal(eve_db_check(db, NULL, NULL, NULL, &error), EVE_ERR_FORMAT);
    assert_says(&error, "belongs to no exemplar");
    eve_db_close(db);
}

static void
a_file_cut_anywhere_is_refused(void **state)
{
    (void)state;
    size_t n_bytes;
    unsigned char *good = scratch_read("good.db", &n_bytes);
    for (size_t n = 512; n < n_bytes; n += 512) {
        assert_true(scratch_write("bad.db", good, n));
        assert_will_not_open(EVE_ERR_FORMAT, "damaged");
    }
    const size_t lengths[] = {1, 16, 72, 99, 100, n_bytes - 1};
    for (size_t i = 0; i < sizeof lengths / sizeof *lengths; i++) {
        assert_true(scratch_write("bad.db", good, lengths[i]));
        assert_will_not_open(EVE_ERR_FORMAT, "database");
    }
    free(good);
}

static void
foreign_files_are_refused(void **state)
{
    (void)state;
    assert_true(sample_run_sql("bad.db", "CREATE TABLE contact (name)"));
    assert_will_not_open(EVE_ERR_FORMAT, "not an eve database");
    assert_true(sample_run_sql("bad.db", "PRAGMA journal_mode = WAL"));
    assert_will_not_open(EVE_ERR_FORMAT, "not an eve database");
    spoil("PRAGMA application_id = 1");
    assert_will_not_open(EVE_ERR_FORMAT, "not an eve database");
    assert_true(scratch_write("bad.db", "RIFF....WAVEfmt ", 16));
    assert_will_not_open(EVE_ERR_FORMAT, "not an eve database");
}

static void
other_versions_and_tables_are_refused(void **state)
{
    (void)state;
    spoil("PRAGMA user_version = 3; ALTER TABLE exemplar ADD colour");
    assert_will_not_open(EVE_ERR_UNSUPPORTED, "version 3, and this release reads up to 2");
    spoil("PRAGMA user_version = 0");
    assert_will_not_open(EVE_ERR_FORMAT, "format version");
    static const char *const changes[] = {
        "ALTER TABLE exemplar ADD colour",
        "DROP INDEX exemplar_by_style",
        "DROP TABLE layer; CREATE VIEW layer AS SELECT 1",
        "CREATE TRIGGER t AFTER INSERT ON exemplar BEGIN DELETE FROM layer; END",
    };
    for (size_t i = 0; i < sizeof changes / sizeof *changes; i++) {
        spoil(changes[i]);
        assert_will_not_open(EVE_ERR_FORMAT, "altered");
    }
}

static void
ordinary_upkeep_does_no_harm(void **state)
{
    (void)state;
    static const char *const changes[] = {
        "PRAGMA page_size = 1024; VACUUM",
        "ANALYZE",
        "PRAGMA journal_mode = WAL",
        SET("exemplar", "name = 'renamed', credit = 'me'"),
    };
    for (size_t i = 0; i < sizeof changes / sizeof *changes; i++) {
        spoil(changes[i]);
        assert_ok(sample_store("bad.db", "b", "s", 300));
        eve_db *db;
        eve_style *style;
        assert_ok(eve_db_open("bad.db", 0, &db, NULL));
        assert_ok(eve_db_check(db, NULL, NULL, NULL, NULL));
        assert_ok(eve_db_load_style(db, "s", &style, NULL));
        eve_style_free(style);
        eve_db_close(db);
    }
}

static int
make_good_database(void **state)
{
    return scratch_enter(state) || sample_store("good.db", "a", "s", 200);
}

#define damage_test(test) cmocka_unit_test_setup_teardown(test, make_good_database, scratch_leave)

int
main(void)
{
    const struct CMUnitTest tests[] = {
        damage_test(a_damaged_analysis_is_refused),
        damage_test(a_damaged_recording_does_not_stop_the_style),
        damage_test(check_goes_on_past_damage),
        damage_test(a_file_cut_anywhere_is_refused),
        damage_test(foreign_files_are_refused),
        damage_test(other_versions_and_tables_are_refused),
        damage_test(ordinary_upkeep_does_no_harm),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
