/* Every allocation of the store fails in turn, and then a spread of SQLite's thousands. */
#include <sqlite3.h>
#include <stdio.h>
#include <string.h>

#include "store/db.h"
#include "store/sample.h"
#include "support/check.h"
#include "support/failing_alloc.h"

typedef struct {
    eve_exemplar *exemplar;
    unsigned char *before;
    size_t n_before;
} change;

static eve_status
read_everything(void *context)
{
    (void)context;
    eve_db *db;
    eve_style *style = NULL;
    eve_exemplar *exemplar = NULL;
    eve_listing *listing = NULL;
    eve_status status = eve_db_open_over(NULL, "installed.db", 0, &db, NULL);
    if (status == EVE_OK)
        status = eve_db_load_style(db, "growl", &style, NULL);
    if (status == EVE_OK)
        status = eve_db_load_exemplar(db, "mine", &exemplar, NULL);
    if (status == EVE_OK)
        status = eve_db_list(db, &listing, NULL);
    if (status == EVE_OK)
        status = eve_db_check(db, NULL, NULL, NULL, NULL);
    eve_listing_free(listing);
    eve_exemplar_free(exemplar);
    eve_style_free(style);
    eve_db_close(db);
    return status;
}

static eve_status
ask_for_unknown_style(void *context)
{
    (void)context;
    eve_db *db;
    eve_style *style;
    eve_error error;
    eve_status status = eve_db_open("installed.db", 0, &db, NULL);
    if (status == EVE_OK)
        status = eve_db_load_style(db, "purr", &style, &error);
    eve_db_close(db);
    return status;
}

static bool
is_unchanged(const change *job)
{
    size_t n_bytes;
    unsigned char *now = scratch_read("installed.db", &n_bytes);
    bool same = now && n_bytes == job->n_before && memcmp(now, job->before, n_bytes) == 0;
    free(now);
    return same;
}

static eve_status
replace_and_remove(void *context)
{
    const change *job = context;
    eve_db *db;
    eve_status status = eve_db_open("installed.db", EVE_DB_WRITE, &db, NULL);
    if (status == EVE_OK)
        status = eve_db_begin(db, NULL);
    if (status == EVE_OK)
        status = eve_db_add(db, job->exemplar, "low", "growl", "credit", EVE_DB_REPLACE, NULL);
    if (status == EVE_OK)
        status = eve_db_remove(db, "noise", NULL);
    if (status == EVE_OK)
        status = eve_db_set_setting(db, "growl", "tilt", 2, NULL);
    if (status == EVE_OK)
        status = eve_db_commit(db, NULL);
    eve_db_close(db);
    return status;
}

/* The user's first database, folders and all. */
static eve_status
create_and_add(void *context)
{
    const change *job = context;
    eve_db *db;
    eve_status status =
        eve_db_open_over(NULL, "installed.db", EVE_DB_WRITE | EVE_DB_CREATE, &db, NULL);
    if (status == EVE_OK)
        status = eve_db_add(db, job->exemplar, "first", "mine", NULL, 0, NULL);
    if (db)
        remove(eve_db_path(db));
    eve_db_close(db);
    return status;
}

static int
make_databases(void **state)
{
    return scratch_enter(state) || sample_store("installed.db", "low", "growl", 100) ||
           sample_store("installed.db", "noise", "growl", 0) ||
           !sample_run_sql("installed.db", "INSERT INTO setting VALUES ('growl', 'effort', 1);"
                                           "INSERT INTO summary VALUES ('growl', 'Low')") ||
           sample_store(NULL, "mine", "throat", 150);
}

static void
reading_reports_every_failure(void **state)
{
    (void)state;
    assert_in_range(failing_alloc_sweep(read_everything, NULL, EVE_OK), 50, 500);
    assert_in_range(failing_alloc_sweep(ask_for_unknown_style, NULL, EVE_ERR_NOT_FOUND), 10, 100);
}

static void
writing_reports_every_failure(void **state)
{
    (void)state;
    change job = {.exemplar = sample_exemplar(200, 0.25, 8)};
    assert_in_range(failing_alloc_sweep(replace_and_remove, &job, EVE_OK), 8, 100);
    eve_exemplar_free(job.exemplar);
}

static void
creating_reports_every_failure(void **state)
{
    (void)state;
    change job = {.exemplar = sample_exemplar(200, 0.25, 8)};
    assert_in_range(failing_alloc_sweep(create_and_add, &job, EVE_OK), 4, 100);
    eve_exemplar_free(job.exemplar);
}

/* SQLite's allocator, made of the test's wrapped one. The size goes in front of each block. */
static void *
sql_realloc(void *block, int n_bytes)
{
    int64_t *start = realloc(block ? (int64_t *)block - 1 : NULL, sizeof *start + (size_t)n_bytes);
    if (!start)
        return NULL;
    *start = n_bytes;
    return start + 1;
}

static void *
sql_malloc(int n_bytes)
{
    return sql_realloc(NULL, n_bytes);
}

static void
sql_free(void *block)
{
    free((int64_t *)block - 1);
}

static int
sql_size(void *block)
{
    return (int)((int64_t *)block)[-1];
}

static int
sql_round_up(int n_bytes)
{
    return (n_bytes + 7) / 8 * 8;
}

static int
sql_start(void *context)
{
    (void)context;
    return SQLITE_OK;
}

/* SQLite does without some of its allocations, so success is right too. */
static void
sweep_sqlite(failing_alloc_job *job, change *context)
{
    enum {
        STRIDE = 13
    };
    size_t nth = 0, n_failures = 0;
    failing_alloc_tally tally;
    do {
        failing_alloc_start(nth += STRIDE);
        eve_status status = job(context);
        tally = failing_alloc_stop();
        if ((status != EVE_OK && status != EVE_ERR_NOMEM) || tally.n_leaked > 0)
            fail_msg("allocation %zu: status %d, %zu leaks", nth, status, tally.n_leaked);
        n_failures += status != EVE_OK;
        if (status != EVE_OK)
            assert_true(is_unchanged(context));
        else
            assert_true(scratch_write("installed.db", context->before, context->n_before));
    } while (tally.n_allocations >= nth);
    assert_true(n_failures > 20);
}

static void
failures_inside_sqlite_change_nothing(void **state)
{
    (void)state;
    sqlite3_mem_methods methods = {sql_malloc,   sql_free,  sql_realloc, sql_size,
                                   sql_round_up, sql_start, NULL,        NULL};
    assert_int_equal(sqlite3_shutdown(), SQLITE_OK);
    assert_int_equal(sqlite3_config(SQLITE_CONFIG_MALLOC, &methods), SQLITE_OK);
    assert_int_equal(sqlite3_initialize(), SQLITE_OK);
    change job = {.exemplar = sample_exemplar(200, 0.25, 8)};
    job.before = scratch_read("installed.db", &job.n_before);
    sweep_sqlite(read_everything, &job);
    sweep_sqlite(replace_and_remove, &job);
    free(job.before);
    eve_exemplar_free(job.exemplar);
}

int
main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_setup_teardown(reading_reports_every_failure, make_databases,
                                        scratch_leave),
        cmocka_unit_test_setup_teardown(writing_reports_every_failure, make_databases,
                                        scratch_leave),
        cmocka_unit_test_setup_teardown(creating_reports_every_failure, scratch_enter,
                                        scratch_leave),
        cmocka_unit_test_setup_teardown(failures_inside_sqlite_change_nothing, make_databases,
                                        scratch_leave),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
