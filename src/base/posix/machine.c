/* For dladdr, madvise and sched_getaffinity. NOLINTNEXTLINE(bugprone-reserved-identifier) */
#define _GNU_SOURCE

#include "config.h"

#include "base/system.h"

#include <dlfcn.h>
#include <errno.h>
#include <iconv.h>
#include <limits.h>
#include <sched.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>
#ifdef __APPLE__
#include <mach-o/dyld.h>
#endif

#define CACHE_LINE_BYTES 64

static char *
none(void)
{
    errno = ENOENT;
    return NULL;
}

char *
eve_variable(const char *name)
{
    const char *value = getenv(name);
    return value && value[0] ? strdup(value) : none();
}

char *
eve_user_path(eve_folder folder, const char *name)
{
    static const struct {
        const char *variable, *in_home;
    } folders[] = {
        [EVE_FOLDER_HOME] = {"HOME", ""},
        [EVE_FOLDER_DATA] = {"XDG_DATA_HOME", ".local/share"},
        [EVE_FOLDER_SETTINGS] = {"XDG_CONFIG_HOME", ".config"},
        [EVE_FOLDER_TEMPORARY] = {"TMPDIR", NULL},
    };
    const char *chosen = getenv(folders[folder].variable), *home = getenv("HOME");
    if (folder == EVE_FOLDER_TEMPORARY)
        return eve_path_join(chosen && chosen[0] ? chosen : "/tmp", name);
    if (chosen && chosen[0] == '/') /* the XDG specification has a relative one ignored */
        return eve_path_join(chosen, name);
    if (!home || !home[0])
        return none();
    char *usual = eve_path_join(home, folders[folder].in_home);
    char *path = usual ? eve_path_join(usual, name) : NULL;
    free(usual);
    return path;
}

static char *
resolve(const char *path)
{
    char resolved[PATH_MAX];
    return realpath(path, resolved) ? strdup(resolved) : none();
}

char *
eve_program_path(void)
{
#ifdef __APPLE__
    char path[PATH_MAX];
    uint32_t size = sizeof path;
    return _NSGetExecutablePath(path, &size) == 0 ? resolve(path) : none();
#else
    return resolve("/proc/self/exe");
#endif
}

/* For the program itself, dladdr gives argv[0], which may be a name from PATH. */
char *
eve_module_path(void)
{
#ifndef __EMSCRIPTEN__
    static const char here = 0;
    Dl_info module;
    if (dladdr(&here, &module) && module.dli_fname && strchr(module.dli_fname, '/'))
        return resolve(module.dli_fname);
#endif
    return eve_program_path();
}

size_t
eve_processor_count(void)
{
#ifdef __linux__
    cpu_set_t allowed;
    if (sched_getaffinity(0, sizeof allowed, &allowed) == 0)
        return (size_t)CPU_COUNT(&allowed);
#endif
    long count = sysconf(_SC_NPROCESSORS_ONLN);
    return count > 0 ? (size_t)count : 1;
}

void *
eve_allocate_aligned(size_t n_bytes)
{
    if (n_bytes > SIZE_MAX - CACHE_LINE_BYTES) {
        errno = ENOMEM;
        return NULL;
    }
    return aligned_alloc(CACHE_LINE_BYTES, (n_bytes / CACHE_LINE_BYTES + 1) * CACHE_LINE_BYTES);
}

/* In a virtual machine, a fault for each fresh page can cost more than filling it does. If the
 * kernel declines, the pages come by faults after all. */
void
eve_prefault(void *block, size_t n_bytes)
{
#ifdef MADV_POPULATE_WRITE
    size_t page_bytes = (size_t)sysconf(_SC_PAGESIZE);
    size_t skipped = (page_bytes - (uintptr_t)block % page_bytes) % page_bytes;
    if (block && n_bytes >= skipped + 2 * page_bytes)
        madvise((char *)block + skipped, n_bytes - skipped, MADV_POPULATE_WRITE);
#else
    (void)block, (void)n_bytes;
#endif
}

static iconv_t
open_converter(unsigned code_page)
{
    char name[16];
    snprintf(name, sizeof name, "CP%u", code_page);
    iconv_t converter = iconv_open("UTF-8", name);
    if ((intptr_t)converter != -1 || errno == ENOMEM)
        return converter;
    /* musl, which WebAssembly builds use, knows these by their other names only. */
    const char *other = code_page == 932   ? "SHIFT_JIS"
                        : code_page == 936 ? "GBK"
                        : code_page == 949 ? "EUC-KR"
                        : code_page == 950 ? "BIG5"
                                           : name;
    return iconv_open("UTF-8", other);
}

ptrdiff_t
eve_from_code_page(unsigned code_page, const char *bytes, size_t n_bytes, char *text, size_t room)
{
    iconv_t converter = open_converter(code_page);
    if ((intptr_t)converter == -1) {
        errno = errno == ENOMEM ? ENOMEM : ENOTSUP;
        return -1;
    }
    char *in = (char *)bytes, *out = text;
    /* The second call gives up a last letter that was waiting for an accent. */
    bool done = iconv(converter, &in, &n_bytes, &out, &room) != (size_t)-1 &&
                iconv(converter, NULL, NULL, &out, &room) != (size_t)-1;
    int cause = errno == E2BIG ? E2BIG : EILSEQ;
    iconv_close(converter);
    if (!done)
        errno = cause;
    return done ? out - text : -1;
}
