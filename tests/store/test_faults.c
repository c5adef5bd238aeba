/* Kills, full disks, rivals and missing rights lose nothing. */
#include <signal.h>
#include <sqlite3.h>
#include <stdio.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#include "dsp/random.h"
#include "store/sample.h"
#include "support/check.h"

enum {
    NOBODY = 65534,
    SKIPPED = 77,
    N_RIVALS = 8,
    N_ADDITIONS_EACH = 4
};

/* SQLite's own file layer, with a mishap at a chosen write. A kill at a random time would seldom
 * fall between two writes; this one always does, and tears that write in half. */
static struct {
    sqlite3_vfs *real, vfs;
    sqlite3_io_methods database_methods, journal_methods;
    int (*real_write)(sqlite3_file *, const void *, int, sqlite3_int64);
    size_t n_writes, mishap_at;
    bool kills; /* or else the disk is full from then on, for any write that would grow a file */
} disk;

static int
write_or_fail(sqlite3_file *file, const void *bytes, int n_bytes, sqlite3_int64 offset)
{
    sqlite3_int64 size = 0;
    file->pMethods->xFileSize(file, &size);
    bool struck = ++disk.n_writes >= disk.mishap_at && disk.mishap_at > 0;
    if (!struck || (!disk.kills && offset + n_bytes <= size))
        return disk.real_write(file, bytes, n_bytes, offset);
    disk.real_write(file, bytes, n_bytes / 2, offset);
    if (disk.kills)
        raise(SIGKILL);
    return SQLITE_FULL;
}

static int
skip_sync(sqlite3_file *file, int flags)
{
    (void)file, (void)flags;
    return SQLITE_OK;
}

static int
open_watched(sqlite3_vfs *vfs, const char *name, sqlite3_file *file, int flags, int *flags_out)
{
    (void)vfs;
    int code = disk.real->xOpen(disk.real, name, file, flags, flags_out);
    if (code != SQLITE_OK)
        return code;
    sqlite3_io_methods *methods =
        flags & SQLITE_OPEN_MAIN_DB ? &disk.database_methods : &disk.journal_methods;
    *methods = *file->pMethods;
    disk.real_write = methods->xWrite;
    methods->xWrite = write_or_fail;
    methods->xSync = skip_sync;
    file->pMethods = methods;
    return code;
}

static int
watch_disk(void **state)
{
    (void)state;
    disk.real = sqlite3_vfs_find(NULL);
    disk.vfs = *disk.real;
    disk.vfs.zName = "watched";
    disk.vfs.xOpen = open_watched;
    return sqlite3_vfs_register(&disk.vfs, 1);
}

/* Large enough to spill out of the cache before the commit. */
static eve_exemplar *
large_exemplar(double f0_hz)
{
    return sample_exemplar(f0_hz, 1, 50);
}

/* One transaction, which sets "a" and "b" to exemplars of this pitch. It goes on after a failure,
 * as a careless caller would. */
static eve_status
store_pair(double f0_hz, eve_error *error)
{
    eve_db *db;
    eve_status status = eve_db_open("a.db", EVE_DB_WRITE | EVE_DB_CREATE, &db, error);
    if (status == EVE_OK)
        status = eve_db_begin(db, error);
    if (status == EVE_OK) {
        eve_exemplar *exemplar = large_exemplar(f0_hz);
        status = eve_db_add(db, exemplar, "a", "s", NULL, EVE_DB_REPLACE, error);
        eve_status second =
            eve_db_add(db, exemplar, "b", "s", NULL, EVE_DB_REPLACE, status ? NULL : error);
        status = status ? status : second;
        if (status == EVE_OK)
            status = eve_db_commit(db, error);
        eve_exemplar_free(exemplar);
    }
    eve_db_close(db);
    return status;
}

/* With 0, the database must be empty. */
static void
assert_pair_is(double f0_hz)
{
    eve_db *db;
    assert_ok(eve_db_open("a.db", 0, &db, NULL));
    assert_ok(eve_db_check(db, NULL, NULL, NULL, NULL));
    eve_exemplar *wanted = f0_hz > 0 ? large_exemplar(f0_hz) : NULL, *loaded;
    for (int i = 0; i < 2; i++) {
        assert_int_equal(eve_db_load_exemplar(db, i ? "b" : "a", &loaded, NULL),
                         wanted ? EVE_OK : EVE_ERR_NOT_FOUND);
        assert_true(!wanted || sample_same(loaded, wanted));
        eve_exemplar_free(loaded);
    }
    eve_exemplar_free(wanted);
    eve_db_close(db);
}

/* A new database for 0, else one with a pair of that pitch. */
static void
start_from(double f0_hz)
{
    remove("a.db");
    remove("a.db-journal");
    if (f0_hz > 0)
        assert_ok(store_pair(f0_hz, NULL));
    disk.n_writes = 0;
}

static size_t
count_writes(double from_hz)
{
    start_from(from_hz);
    assert_ok(store_pair(300, NULL));
    assert_pair_is(300);
    return disk.n_writes;
}

static pid_t
spawn(int (*work)(size_t), size_t argument)
{
    pid_t child = fork();
    assert_true(child >= 0);
    if (child == 0)
        _exit(work(argument));
    return child;
}

/* The exit status, or minus the signal. */
static int
outcome(pid_t child)
{
    int status;
    assert_int_equal(waitpid(child, &status, 0), child);
    return WIFEXITED(status) ? WEXITSTATUS(status) : -WTERMSIG(status);
}

static int
die_at_write(size_t nth)
{
    disk.kills = true;
    disk.mishap_at = nth;
    return store_pair(300, NULL);
}

static void
a_kill_at_any_write_loses_nothing(void **state)
{
    (void)state;
    eve_random random = eve_random_seeded(9);
    size_t n_writes[] = {count_writes(0), count_writes(200)};
    assert_true(n_writes[0] > 50);
    for (size_t round = 0; round < 100; round++) {
        /* First the writes that create the file, one by one. */
        size_t existing = round >= 30;
        size_t nth = round < 16 ? round + 1 : 1 + eve_random_below(&random, n_writes[existing]);
        start_from(existing ? 200 : 0);
        assert_int_equal(outcome(spawn(die_at_write, nth)), -SIGKILL);
        assert_pair_is(existing ? 200 : 0);
    }
    assert_ok(store_pair(300, NULL));
    assert_pair_is(300);
}

static void
a_full_disk_changes_nothing(void **state)
{
    (void)state;
    for (int from_hz = 0; from_hz <= 200; from_hz += 200) {
        size_t n_writes = count_writes(from_hz);
        for (size_t nth = 1; nth <= n_writes; nth += 1 + nth / 4) {
            start_from(from_hz);
            eve_error error;
            disk.mishap_at = nth;
            eve_status status = store_pair(300, &error);
            disk.mishap_at = 0;
            assert_int_equal(status, EVE_ERR_IO);
            assert_non_null(strstr(error.message, "a.db: the disk is full"));
            assert_int_not_equal(access("a.db-journal", F_OK), 0);
            assert_pair_is(from_hz);
        }
    }
}

static int
store_under_size_limit(size_t n_bytes)
{
    signal(SIGXFSZ, SIG_IGN);
    setrlimit(RLIMIT_FSIZE, &(struct rlimit){n_bytes, n_bytes});
    return store_pair(300, NULL);
}

static void
a_limit_on_file_size_changes_nothing(void **state)
{
    (void)state;
    start_from(200);
    for (size_t n_bytes = 0; n_bytes < 320000; n_bytes += 21001) {
        assert_int_equal(outcome(spawn(store_under_size_limit, n_bytes)), EVE_ERR_IO);
        assert_pair_is(200);
    }
}

static int
add_several(size_t rival)
{
    eve_status status = EVE_OK;
    for (size_t i = 0; status == EVE_OK && i < N_ADDITIONS_EACH; i++) {
        size_t f0_hz = 100 + rival * N_ADDITIONS_EACH + i;
        char name[24];
        snprintf(name, sizeof name, "%zu", f0_hz);
        status = sample_store(NULL, name, "s", (double)f0_hz);
    }
    return status;
}

/* Until the writers are done, and once more. */
static int
read_until_done(size_t rival)
{
    (void)rival;
    for (bool last = false; !last;) {
        last = access("done", F_OK) == 0;
        eve_db *db;
        eve_style *style = NULL;
        eve_status status = eve_db_open(NULL, 0, &db, NULL);
        if (status == EVE_OK)
            status = eve_db_load_style(db, "s", &style, NULL);
        eve_style_free(style);
        eve_db_close(db);
        if (status != EVE_OK && (last || status != EVE_ERR_NOT_FOUND))
            return status;
        nanosleep(&(struct timespec){0, 20000000}, NULL);
    }
    return EVE_OK;
}

/* They also race to create the folder and the file. */
static void
eight_writers_and_eight_readers_lose_nothing(void **state)
{
    (void)state;
    pid_t writers[N_RIVALS], readers[N_RIVALS];
    for (size_t i = 0; i < N_RIVALS; i++) {
        readers[i] = spawn(read_until_done, i);
        writers[i] = spawn(add_several, i);
    }
    int n_failures = 0;
    for (size_t i = 0; i < N_RIVALS; i++)
        n_failures += outcome(writers[i]) != EVE_OK;
    assert_true(scratch_write("done", "", 0));
    for (size_t i = 0; i < N_RIVALS; i++)
        n_failures += outcome(readers[i]) != EVE_OK;
    assert_int_equal(n_failures, 0);
    eve_db *db;
    assert_ok(eve_db_open(".local/share/eve/exemplars.db", 0, &db, NULL));
    assert_ok(eve_db_check(db, NULL, NULL, NULL, NULL));
    for (int f0_hz = 100; f0_hz < 100 + N_RIVALS * N_ADDITIONS_EACH; f0_hz++) {
        char name[16];
        snprintf(name, sizeof name, "%d", f0_hz);
        eve_exemplar *wanted = sample_exemplar(f0_hz, 0.25, 8), *loaded;
        assert_ok(eve_db_load_exemplar(db, name, &loaded, NULL));
        assert_true(sample_same(loaded, wanted));
        eve_exemplar_free(loaded);
        eve_exemplar_free(wanted);
    }
    eve_db_close(db);
}

/* Root is exempt from permissions. Gives the number of the step that went wrong. */
static int
use_without_rights(size_t unused)
{
    (void)unused;
    if (geteuid() == 0 && (setgid(NOBODY) != 0 || setuid(NOBODY) != 0))
        return SKIPPED;
    const char *home = getenv("HOME");
    if (!home || access(home, X_OK) != 0)
        return SKIPPED;
    eve_db *db;
    eve_style *style;
    eve_error error;
    if (eve_db_open("a.db", 0, &db, NULL) || eve_db_load_style(db, "s", &style, NULL) ||
        eve_db_check(db, NULL, NULL, NULL, NULL))
        return 1;
    if (store_pair(300, &error) != EVE_ERR_IO || !strstr(error.message, "read-only"))
        return 2;
    return sample_store("b.db", "a", "s", 100) == EVE_ERR_IO ? 0 : 3;
}

static void
a_read_only_database_in_a_read_only_folder_works(void **state)
{
    (void)state;
    start_from(200);
    assert_int_equal(chmod("a.db", 0444), 0);
    assert_int_equal(chmod(".", 0555), 0);
    int failed_step = outcome(spawn(use_without_rights, 0));
    if (failed_step == SKIPPED)
        skip();
    assert_int_equal(failed_step, 0);
    assert_pair_is(200);
}

/* Leaves the database in WAL mode, with a change only in the log, as a killed program does. */
static int
change_in_log(size_t unused)
{
    (void)unused;
    sqlite3 *db;
    return sqlite3_open("a.db", &db) ||
           sqlite3_exec(db, "PRAGMA journal_mode = WAL; INSERT INTO summary VALUES ('s', 'logged')",
                        NULL, NULL, NULL);
}

static int
read_summary_without_rights(size_t logged)
{
    int failed_step = use_without_rights(0);
    eve_db *db;
    eve_style *style;
    if (failed_step || eve_db_open("a.db", 0, &db, NULL) ||
        eve_db_load_style(db, "s", &style, NULL))
        return failed_step ? failed_step : 4;
    return strcmp(eve_style_describe(style)->summary, logged ? "logged" : "") == 0 ? 0 : 5;
}

static void
assert_reader_gives(bool logged, int wanted)
{
    assert_int_equal(chmod(".", 0555), 0);
    int failed_step = outcome(spawn(read_summary_without_rights, logged));
    assert_int_equal(chmod(".", 0755), 0);
    if (failed_step == SKIPPED)
        skip();
    assert_int_equal(failed_step, wanted);
}

static void
a_database_in_wal_mode_is_read_in_a_read_only_folder(void **state)
{
    (void)state;
    start_from(200);
    assert_true(sample_run_sql("a.db", "PRAGMA journal_mode = WAL"));
    assert_reader_gives(false, 0);
    assert_int_equal(outcome(spawn(change_in_log, 0)), 0);
    assert_int_equal(chmod("a.db", 0444) || chmod("a.db-wal", 0444) || chmod("a.db-shm", 0444), 0);
    assert_reader_gives(true, 0);
    assert_int_equal(remove("a.db-shm"), 0);
    assert_reader_gives(true, 0);
    /* A log that cannot be read must not be passed over. */
    assert_int_equal(chmod("a.db-wal", 0), 0);
    assert_reader_gives(true, 1);
    assert_int_equal(chmod("a.db-wal", 0444), 0);
    assert_reader_gives(true, 0);
}

int
main(void)
{
    const struct CMUnitTest tests[] = {
        scratch_test(a_kill_at_any_write_loses_nothing),
        scratch_test(a_full_disk_changes_nothing),
        scratch_test(a_limit_on_file_size_changes_nothing),
        scratch_test(eight_writers_and_eight_readers_lose_nothing),
        scratch_test(a_read_only_database_in_a_read_only_folder_works),
        scratch_test(a_database_in_wal_mode_is_read_in_a_read_only_folder),
    };
    return cmocka_run_group_tests(tests, watch_disk, NULL);
}
