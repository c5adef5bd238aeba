#include "config.h"

#include "base/system.h"

#include <errno.h>
#include <stdlib.h>

#include "base/windows/wide.h"

#define MAX_LETTERS 32768 /* of a path or a variable */

_Static_assert(sizeof(void *) == 8, "only on 64-bit Windows does malloc align to 16 bytes");

/* Takes over a buffer into which Windows has put `length` letters. */
static char *
take_text(wchar_t *buffer, DWORD length)
{
    if (!buffer)
        return NULL;
    bool found = length > 0 && length < MAX_LETTERS;
    char *text = found ? eve_narrow(buffer) : NULL;
    free(buffer);
    if (!text)
        errno = found ? ENOMEM : ENOENT;
    return text;
}

char *
eve_variable(const char *name)
{
    wchar_t *wide = eve_widen(name), *buffer = wide ? calloc(MAX_LETTERS, sizeof *buffer) : NULL;
    DWORD length = buffer ? GetEnvironmentVariableW(wide, buffer, MAX_LETTERS) : 0;
    free(wide);
    return take_text(buffer, length);
}

static char *
temporary_folder(void)
{
    wchar_t *buffer = calloc(MAX_LETTERS, sizeof *buffer);
    return take_text(buffer, buffer ? GetTempPathW(MAX_LETTERS, buffer) : 0);
}

char *
eve_user_path(eve_folder folder, const char *name)
{
    char *start = folder == EVE_FOLDER_TEMPORARY
                      ? temporary_folder()
                      : eve_variable(folder == EVE_FOLDER_HOME ? "USERPROFILE" : "APPDATA");
    char *path = start ? eve_path_join(start, name) : NULL;
    free(start);
    return path;
}

static char *
path_of(HMODULE module)
{
    wchar_t *buffer = calloc(MAX_LETTERS, sizeof *buffer);
    return take_text(buffer, buffer ? GetModuleFileNameW(module, buffer, MAX_LETTERS) : 0);
}

char *
eve_program_path(void)
{
    return path_of(NULL);
}

char *
eve_module_path(void)
{
    static const wchar_t here = 0;
    HMODULE module = NULL;
    GetModuleHandleExW(GET_MODULE_HANDLE_EX_FLAG_FROM_ADDRESS |
                           GET_MODULE_HANDLE_EX_FLAG_UNCHANGED_REFCOUNT,
                       &here, &module);
    return path_of(module);
}

size_t
eve_processor_count(void)
{
    SYSTEM_INFO about;
    GetSystemInfo(&about);
    return about.dwNumberOfProcessors;
}

void *
eve_allocate_aligned(size_t n_bytes)
{
    return malloc(n_bytes > 0 ? n_bytes : 1);
}

void
eve_prefault(void *block, size_t n_bytes)
{
    (void)block, (void)n_bytes;
}
