/* Put in front of each unit test that is built for Windows. It supplies the few calls of POSIX that
 * tests use to set the scene, and skips the cases that $EVE_POSIX_CASES names. */
#ifndef EVE_TEST_WINDOWS_SHIM_H
#define EVE_TEST_WINDOWS_SHIM_H

#include <direct.h>
#include <ftw.h>
#include <io.h>
#include <process.h>
#include <stdio.h>
#include <string.h>

#include "base/system.h"
#include "support/check.h"

static inline int
setenv(const char *name, const char *value, int replace)
{
    (void)replace;
    return _putenv_s(strcmp(name, "HOME") == 0 ? "APPDATA" : name, value);
}

static inline int
unsetenv(const char *name)
{
    return setenv(name, "", 1);
}

static inline char *
mkdtemp(char *path)
{
    static unsigned serial;
    char *letters = path + strlen(path) - 6;
    for (int i = 0; i < 1000; i++) {
        snprintf(letters, 7, "%03x%03x", _getpid() / 4 % 0x1000, serial++ % 0x1000);
        if (_mkdir(path) == 0)
            return path;
    }
    return NULL;
}

static inline void
remove_tree_in(const char *name, void *folder)
{
    char *path = eve_path_join(folder, name);
    eve_list_folder(path, remove_tree_in, path);
    chmod(path, 0700);
    eve_remove(path);
    free(path);
}

/* Tests walk a tree only to remove it, which mingw's nftw fails to do. */
#define nftw(path, visit, n_open, flags)                                                           \
    ((void)(visit), remove_tree_in(path, ""), eve_path_taken(path))
#define mkfifo(path, mode) (-1)

static inline void
skip_case(void **state)
{
    (void)state;
    skip();
}

static inline int
run_portable_cases(const struct CMUnitTest *all, size_t count, CMFixtureFunction set_up,
                   CMFixtureFunction tear_down)
{
    const char *names = getenv("EVE_POSIX_CASES");
    struct CMUnitTest cases[count];
    for (size_t i = 0; i < count; i++) {
        cases[i] = all[i];
        if (names && strstr(names, all[i].name))
            cases[i] = (struct CMUnitTest){.name = all[i].name, .test_func = skip_case};
    }
    return _cmocka_run_group_tests("tests", cases, count, set_up, tear_down);
}

#undef cmocka_run_group_tests
#define cmocka_run_group_tests(all, set_up, tear_down)                                             \
    run_portable_cases(all, sizeof(all) / sizeof *(all), set_up, tear_down)

#endif
