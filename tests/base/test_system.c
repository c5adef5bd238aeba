/* What system.h promises, on whichever system this runs. */
#include "support/check.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#include "base/memory.h"
#include "base/system.h"

static char *folder;

/* Good until eight more calls. */
static const char *
at(const char *name)
{
    static char paths[8][1024];
    static size_t n;
    char *path = paths[n++ % EVE_COUNT(paths)];
    snprintf(path, sizeof *paths, "%s/%s", folder, name);
    return path;
}

static void
remove_tree(const char *name, void *parent)
{
    char *path = eve_path_join(parent, name);
    eve_list_folder(path, remove_tree, path);
    assert_true(eve_remove(path));
    free(path);
}

static int
set_up(void **state)
{
    (void)state;
    char name[64];
    snprintf(name, sizeof name, "eve 歌 голос %ld-%ld", (long)getpid(), (long)time(NULL));
    folder = eve_user_path(EVE_FOLDER_TEMPORARY, name);
    return !eve_make_folder(folder, 0700);
}

static int
tear_down(void **state)
{
    (void)state;
    remove_tree(folder, "");
    free(folder);
    return 0;
}

static void
put(const char *path, const char *text)
{
    FILE *file = eve_fopen(path, "w");
    assert_non_null(file);
    fputs(text, file);
    assert_int_equal(fclose(file), 0);
}

static void
assert_holds(const char *path, const char *wanted)
{
    char text[64] = "";
    int fd = eve_open(path, O_RDONLY, 0);
    assert_int_equal(read(fd, text, sizeof text - 1), strlen(wanted));
    assert_string_equal(text, wanted);
    close(fd);
}

static void
assert_made(char *text, const char *wanted)
{
    assert_string_equal(text, wanted);
    free(text);
}

static void
paths_are_cut_and_joined(void **state)
{
    (void)state;
    assert_string_equal(eve_path_name("a/b/歌.wav"), "歌.wav");
    assert_string_equal(eve_path_name("a/"), "");
    assert_made(eve_path_join("a", "b"), "a/b");
    assert_made(eve_path_join("a/", "b"), "a/b");
    assert_made(eve_path_join("", "b"), "b");
    assert_made(eve_path_join("a", "/b"), "/b");
    assert_made(eve_path_beside("a/b", "c"), "a/c");
    assert_made(eve_path_beside("b", "c"), "c");
    bool drives = eve_is_separator('\\');
    assert_string_equal(eve_path_name("C:a"), drives ? "a" : "C:a");
    assert_made(eve_path_beside("C:\\a\\b", "c"), drives ? "C:\\a\\c" : "c");
    assert_made(eve_path_join("a", "D:\\b"), drives ? "D:\\b" : "a/D:\\b");
    assert_int_equal(eve_path_root("\\\\server\\share\\a"), drives ? 15 : 0);
}

static void
bytes_are_kept_as_they_are(void **state)
{
    (void)state;
    put(at("𠮷.txt"), "a\nb\r\n\x1a!");
    assert_holds(at("𠮷.txt"), "a\nb\r\n\x1a!");
    eve_facts facts;
    assert_true(eve_path_facts(at("𠮷.txt"), &facts));
    assert_int_equal(facts.kind, EVE_KIND_FILE);
    assert_int_equal(facts.n_bytes, 7);
    assert_near((double)facts.changed_ns / 1e9, (double)time(NULL), 600);
    assert_true(eve_path_writable(at("𠮷.txt")));
}

static void
failures_name_their_cause(void **state)
{
    (void)state;
    eve_facts facts;
    put(at("a"), "a");
    assert_true(!eve_path_facts(at("none"), &facts) && errno == ENOENT);
    assert_true(eve_open(at("none/a"), O_WRONLY | O_CREAT, 0600) < 0 && errno == ENOENT);
    assert_true(eve_open(at("a"), O_RDWR | O_CREAT | O_EXCL, 0600) < 0 && errno == EEXIST);
    assert_true(eve_open(folder, O_WRONLY, 0) < 0 && errno == EISDIR);
    assert_true(!eve_make_folder(at("a"), 0700) && errno == EEXIST);
    assert_true(!eve_make_folders(at("a/b"), 0700) && errno == ENOTDIR);
    assert_true(!eve_remove(at("none")) && errno == ENOENT);
    assert_true(!eve_variable("EVE_NO_SUCH_VARIABLE") && errno == ENOENT);
    assert_holds(at("a"), "a");
}

static void
a_file_is_itself_by_any_path(void **state)
{
    (void)state;
    put(at("a"), "same");
    put(at("b"), "same");
    assert_true(eve_make_folders(at("c/d"), 0700));
    eve_facts a = {0}, again = {0}, opened = {0}, b = {0};
    int fd = eve_open(at("a"), O_RDONLY, 0);
    assert_true(eve_path_facts(at("a"), &a) && eve_path_facts(at("c/d/../../a"), &again) &&
                eve_fd_facts(fd, &opened) && eve_path_facts(at("b"), &b));
    assert_true(eve_same_file(&a, &again) && eve_same_file(&a, &opened) && !eve_same_file(&a, &b));
    assert_false(eve_is_terminal(fd));
    close(fd);
}

static void
count(const char *name, void *n)
{
    (void)name;
    ++*(int *)n;
}

static void
files_are_replaced_and_removed(void **state)
{
    (void)state;
    put(at("old"), "old");
    put(at("new"), "new");
    assert_true(eve_replace(at("new"), at("old")));
    assert_holds(at("old"), "new");
    int fd = eve_open(at("old"), O_RDONLY, 0), n = 0;
    assert_true(eve_remove(at("old")));
    close(fd);
    assert_true(eve_list_folder(folder, count, &n));
    assert_int_equal(n, 0);
}

static void
a_path_may_be_long(void **state)
{
    (void)state;
    char name[512] = "";
    for (size_t i = 0; i < 400; i++)
        name[i] = i % 50 == 49 ? '/' : 'x';
    assert_true(eve_make_folders(at(name), 0700));
    name[400] = 'a';
    put(at(name), "far");
    assert_holds(at(name), "far");
}

static void
a_scratch_file_is_read_and_written_anywhere(void **state)
{
    (void)state;
    const int64_t far = INT64_C(5) << 30;
    char text[8] = "";
    eve_facts facts;
    int first = eve_open_scratch(), fd = eve_dup(first);
    close(first);
    assert_int_equal(eve_write_at(fd, "abcdef", 6, 0), 6);
    assert_int_equal(eve_write_at(fd, "\n", 1, 2), 1);
    assert_true(eve_truncate(fd, 5) && eve_sync(fd));
    assert_int_equal(eve_read_at(fd, text, 7, 1), 4);
    assert_string_equal(text, "b\nde");
    assert_int_equal(eve_read_at(fd, text, 7, far), 0);
    assert_int_equal(lseek(fd, far, SEEK_SET), far);
    assert_true(eve_fd_facts(fd, &facts) && facts.n_bytes == 5);
    close(fd);
}

static void
the_program_knows_where_it_is(void **state)
{
    (void)state;
    char *program = eve_program_path();
    assert_non_null(strstr(eve_path_name(program), "test_system"));
    assert_true(eve_path_root(program) > 0);
    assert_made(eve_module_path(), program);
    char *found = eve_installed_path(eve_path_name(program));
    assert_made(found, program);
    assert_made(eve_installed_path("none"), EVE_DATA_FOLDER "/none");
    free(program);
}

static void
code_pages_become_utf8(void **state)
{
    (void)state;
    static const struct {
        unsigned code_page;
        const char *bytes, *text;
    } cases[] = {
        {932, "\x89\xcc\\\x87\x40", "歌\\①"},
        {936, "\xb8\xe8", "歌"},
        {949, "\xb3\xeb", "노"},
        {950, "\xba\x71", "歌"},
        {1251, "\xff", "я"},
        {1252, "\x80\xe9", "€é"},
        {1252, "", ""},
    };
    for (size_t i = 0; i < EVE_COUNT(cases); i++) {
        char text[16] = "";
        assert_int_equal(eve_from_code_page(cases[i].code_page, cases[i].bytes,
                                            strlen(cases[i].bytes), text, sizeof text),
                         strlen(cases[i].text));
        assert_string_equal(text, cases[i].text);
    }
    char text[4];
    assert_true(eve_from_code_page(932, "a\x89", 2, text, 4) < 0 && errno == EILSEQ);
    assert_true(eve_from_code_page(932, "\x89\xcc\x89\xcc", 4, text, 4) < 0 && errno == E2BIG);
    assert_true(eve_from_code_page(12345, "a", 1, text, 4) < 0 && errno == ENOTSUP);
}

static void
memory_is_aligned(void **state)
{
    (void)state;
    for (size_t n = 0; n < 100; n++) {
        void *block = eve_calloc_aligned(n, 3);
        assert_true(block && (uintptr_t)block % 16 == 0);
        free(block);
    }
    assert_null(eve_calloc_aligned(SIZE_MAX / 2, 4));
}

#define IN_A_FOLDER(test) cmocka_unit_test_setup_teardown(test, set_up, tear_down)

int
main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(paths_are_cut_and_joined),
        IN_A_FOLDER(bytes_are_kept_as_they_are),
        IN_A_FOLDER(failures_name_their_cause),
        IN_A_FOLDER(a_file_is_itself_by_any_path),
        IN_A_FOLDER(files_are_replaced_and_removed),
        IN_A_FOLDER(a_path_may_be_long),
        cmocka_unit_test(a_scratch_file_is_read_and_written_anywhere),
        cmocka_unit_test(the_program_knows_where_it_is),
        cmocka_unit_test(code_pages_become_utf8),
        cmocka_unit_test(memory_is_aligned),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
