#include "config.h"

#include "base/windows/wide.h"

#include <errno.h>
#include <limits.h>
#include <stdlib.h>
#include <wchar.h>

#include "base/memory.h"
#include "base/system.h"

#define MAX_SHORT_PATH 240 /* a folder's limit is a little under MAX_PATH */

bool
eve_windows_failed(void)
{
    static const struct {
        DWORD code;
        int cause;
    } causes[] = {
        {ERROR_FILE_NOT_FOUND, ENOENT},
        {ERROR_PATH_NOT_FOUND, ENOENT},
        {ERROR_INVALID_DRIVE, ENOENT},
        {ERROR_BAD_NETPATH, ENOENT},
        {ERROR_BAD_NET_NAME, ENOENT},
        {ERROR_BAD_PATHNAME, ENOENT},
        {ERROR_INVALID_NAME, ENOENT},
        {ERROR_ENVVAR_NOT_FOUND, ENOENT},
        {ERROR_DIRECTORY, ENOTDIR},
        {ERROR_ACCESS_DENIED, EACCES},
        {ERROR_WRITE_PROTECT, EROFS},
        {ERROR_SHARING_VIOLATION, EBUSY},
        {ERROR_LOCK_VIOLATION, EBUSY},
        {ERROR_FILE_EXISTS, EEXIST},
        {ERROR_ALREADY_EXISTS, EEXIST},
        {ERROR_DIR_NOT_EMPTY, ENOTEMPTY},
        {ERROR_DISK_FULL, ENOSPC},
        {ERROR_HANDLE_DISK_FULL, ENOSPC},
        {ERROR_NOT_SAME_DEVICE, EXDEV},
        {ERROR_FILENAME_EXCED_RANGE, ENAMETOOLONG},
        {ERROR_TOO_MANY_OPEN_FILES, EMFILE},
        {ERROR_NOT_ENOUGH_MEMORY, ENOMEM},
        {ERROR_OUTOFMEMORY, ENOMEM},
        {ERROR_INVALID_HANDLE, EBADF},
        {ERROR_INVALID_PARAMETER, EINVAL},
        {ERROR_NO_UNICODE_TRANSLATION, EILSEQ},
        {ERROR_INSUFFICIENT_BUFFER, E2BIG},
        {ERROR_BAD_EXE_FORMAT, ENOEXEC},
        {ERROR_EXE_MACHINE_TYPE_MISMATCH, ENOEXEC},
    };
    DWORD code = GetLastError();
    errno = EIO;
    for (size_t i = 0; i < EVE_COUNT(causes); i++)
        if (causes[i].code == code)
            errno = causes[i].cause;
    return false;
}

/* n_bytes may be -1 for a string. *length counts a terminator only then. */
static wchar_t *
decode(unsigned code_page, const char *bytes, int n_bytes, int *length)
{
    *length = MultiByteToWideChar(code_page, MB_ERR_INVALID_CHARS, bytes, n_bytes, NULL, 0);
    if (*length <= 0) {
        eve_windows_failed();
        return NULL;
    }
    wchar_t *wide = calloc((size_t)*length, sizeof *wide);
    if (wide)
        MultiByteToWideChar(code_page, 0, bytes, n_bytes, wide, *length);
    return wide;
}

wchar_t *
eve_widen(const char *text)
{
    int length;
    return decode(CP_UTF8, text, -1, &length);
}

char *
eve_narrow(const wchar_t *text)
{
    int size = WideCharToMultiByte(CP_UTF8, 0, text, -1, NULL, 0, NULL, NULL);
    char *narrow = calloc((size_t)size + 1, 1);
    if (narrow)
        WideCharToMultiByte(CP_UTF8, 0, text, -1, narrow, size, NULL, NULL);
    return narrow;
}

wchar_t *
eve_wide_path(const char *path)
{
    wchar_t *plain = eve_widen(path);
    DWORD size = plain ? GetFullPathNameW(plain, 0, NULL, NULL) : 0;
    if (size <= MAX_SHORT_PATH || wcsncmp(plain, L"\\\\?\\", 4) == 0)
        return plain;
    static const wchar_t on_drive[] = L"\\\\?\\", on_server[] = L"\\\\?\\UNC";
    wchar_t *whole = calloc(EVE_COUNT(on_server) + size, sizeof *whole);
    if (whole) {
        wchar_t *full = whole + EVE_COUNT(on_server);
        GetFullPathNameW(plain, size, full, NULL);
        bool remote = full[0] == '\\';
        wcscpy(whole, remote ? on_server : on_drive);
        wmemmove(whole + wcslen(whole), full + remote, wcslen(full + remote) + 1);
    }
    free(plain);
    return whole;
}

ptrdiff_t
eve_from_code_page(unsigned code_page, const char *bytes, size_t n_bytes, char *text, size_t room)
{
    if (!IsValidCodePage(code_page)) {
        errno = ENOTSUP;
        return -1;
    }
    if (n_bytes == 0)
        return 0;
    if (n_bytes > INT_MAX || room == 0) {
        errno = E2BIG;
        return -1;
    }
    int length;
    wchar_t *wide = decode(code_page, bytes, (int)n_bytes, &length);
    if (!wide)
        return -1;
    length = WideCharToMultiByte(CP_UTF8, 0, wide, length, text,
                                 room < INT_MAX ? (int)room : INT_MAX, NULL, NULL);
    free(wide);
    if (length == 0)
        errno = E2BIG;
    return length > 0 ? length : -1;
}
