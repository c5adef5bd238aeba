#include "config.h"

#include "base/system.h"

#include <ctype.h>
#include <errno.h>
#include <fcntl.h>
#include <io.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>
#include <wchar.h>

#include "base/windows/wide.h"

#define SHARE_ALL (FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE)
#define TICKS_TO_1970 116444736000000000 /* of 100 ns, from 1601 */
#define MAX_TRANSFER_BYTES (1 << 30)
#define MAX_TRIES 20
#define RETRY_MS 50

bool
eve_is_separator(char c)
{
    return c == '/' || c == '\\';
}

size_t
eve_path_root(const char *path)
{
    if (isalpha((unsigned char)path[0]) && path[1] == ':')
        return eve_is_separator(path[2]) ? 3 : 2;
    if (!eve_is_separator(path[0]) || !eve_is_separator(path[1]))
        return eve_is_separator(path[0]);
    size_t length = 2;
    for (int part = 0; part < 2; part++) {
        length += strcspn(path + length, "/\\");
        length += path[length] != '\0';
    }
    return length;
}

static HANDLE
handle_of(int fd)
{
    return (HANDLE)_get_osfhandle(fd);
}

static HANDLE
open_handle(const char *path, DWORD access, DWORD disposition, DWORD flags)
{
    wchar_t *wide = eve_wide_path(path);
    if (!wide)
        return INVALID_HANDLE_VALUE;
    HANDLE file = CreateFileW(wide, access, SHARE_ALL, NULL, disposition, flags, NULL);
    if (file == INVALID_HANDLE_VALUE)
        eve_windows_failed();
    free(wide);
    return file;
}

/* Enough to ask about a file or a folder, with no right to read it. */
static HANDLE
look_at(const char *path)
{
    return open_handle(path, FILE_READ_ATTRIBUTES, OPEN_EXISTING, FILE_FLAG_BACKUP_SEMANTICS);
}

static DWORD
attributes_of(const char *path)
{
    wchar_t *wide = eve_wide_path(path);
    if (!wide)
        return INVALID_FILE_ATTRIBUTES;
    DWORD attributes = GetFileAttributesW(wide);
    if (attributes == INVALID_FILE_ATTRIBUTES)
        eve_windows_failed();
    free(wide);
    return attributes;
}

static bool
has_attribute(const char *path, DWORD which)
{
    DWORD attributes = attributes_of(path);
    return attributes != INVALID_FILE_ATTRIBUTES && (attributes & which);
}

char *
eve_path_follow(const char *path)
{
    HANDLE file =
        has_attribute(path, FILE_ATTRIBUTE_REPARSE_POINT) ? look_at(path) : INVALID_HANDLE_VALUE;
    if (file == INVALID_HANDLE_VALUE)
        return strdup(path);
    wchar_t final[4 * MAX_PATH];
    DWORD length = GetFinalPathNameByHandleW(file, final, ARRAYSIZE(final), 0);
    CloseHandle(file);
    return length > 0 && length < ARRAYSIZE(final) ? eve_narrow(final) : strdup(path);
}

static uint64_t
whole(DWORD high, DWORD low)
{
    return (uint64_t)high << 32 | low;
}

static bool
describe(HANDLE file, eve_facts *out)
{
    DWORD type = GetFileType(file);
    *out = (eve_facts){.kind = type == FILE_TYPE_PIPE ? EVE_KIND_PIPE : EVE_KIND_DEVICE};
    if (type == FILE_TYPE_PIPE || type == FILE_TYPE_CHAR)
        return true;
    BY_HANDLE_FILE_INFORMATION about;
    if (!GetFileInformationByHandle(file, &about)) {
        /* Under Wine, no more is known of a file that a Unix shell has opened. */
        LARGE_INTEGER size;
        if (!GetFileSizeEx(file, &size))
            return eve_windows_failed();
        *out = (eve_facts){.kind = EVE_KIND_FILE, .n_bytes = size.QuadPart};
        return true;
    }
    uint64_t ticks =
        whole(about.ftLastWriteTime.dwHighDateTime, about.ftLastWriteTime.dwLowDateTime);
    *out = (eve_facts){
        .kind = about.dwFileAttributes & FILE_ATTRIBUTE_DIRECTORY ? EVE_KIND_FOLDER : EVE_KIND_FILE,
        .n_bytes = (int64_t)whole(about.nFileSizeHigh, about.nFileSizeLow),
        .changed_ns = (int64_t)((ticks - TICKS_TO_1970) * 100),
        .volume = about.dwVolumeSerialNumber,
        .item = whole(about.nFileIndexHigh, about.nFileIndexLow),
    };
    return true;
}

bool
eve_path_facts(const char *path, eve_facts *out)
{
    HANDLE file = look_at(path);
    if (file == INVALID_HANDLE_VALUE)
        return false;
    bool known = describe(file, out);
    CloseHandle(file);
    return known;
}

bool
eve_fd_facts(int fd, eve_facts *out)
{
    HANDLE file = handle_of(fd);
    return file != INVALID_HANDLE_VALUE && describe(file, out);
}

bool
eve_path_taken(const char *path)
{
    return attributes_of(path) != INVALID_FILE_ATTRIBUTES;
}

bool
eve_path_writable(const char *path)
{
    HANDLE file = open_handle(path, FILE_WRITE_DATA, OPEN_EXISTING, FILE_FLAG_BACKUP_SEMANTICS);
    return file != INVALID_HANDLE_VALUE && CloseHandle(file);
}

static int
descriptor_of(HANDLE file)
{
    if (file == INVALID_HANDLE_VALUE)
        return -1;
    int fd = _open_osfhandle((intptr_t)file, _O_BINARY | _O_NOINHERIT);
    if (fd < 0)
        CloseHandle(file);
    return fd;
}

/* A new file takes its permissions from its folder. */
int
eve_open(const char *path, int flags, unsigned mode)
{
    (void)mode;
    if (strcmp(path, "/dev/stdin") == 0)
        return eve_dup(0);
    DWORD access = flags & O_RDWR     ? GENERIC_READ | GENERIC_WRITE
                   : flags & O_WRONLY ? GENERIC_WRITE
                                      : GENERIC_READ;
    DWORD disposition = flags & O_TRUNC ? TRUNCATE_EXISTING : OPEN_EXISTING;
    if (flags & O_CREAT)
        disposition = flags & O_EXCL ? CREATE_NEW : flags & O_TRUNC ? CREATE_ALWAYS : OPEN_ALWAYS;
    int fd = descriptor_of(open_handle(path, access, disposition, 0));
    if (fd < 0 && errno == EACCES)
        errno = has_attribute(path, FILE_ATTRIBUTE_DIRECTORY) ? EISDIR : EACCES;
    return fd;
}

int
eve_open_scratch(void)
{
    static atomic_uint serial;
    for (int i = 0; i < MAX_TRIES; i++) {
        char name[64];
        snprintf(name, sizeof name, ".eve-%lu-%lu-%u", GetCurrentProcessId(), GetTickCount(),
                 serial++);
        char *path = eve_user_path(EVE_FOLDER_TEMPORARY, name);
        if (!path)
            return -1;
        int fd = descriptor_of(open_handle(path, GENERIC_READ | GENERIC_WRITE, CREATE_NEW,
                                           FILE_ATTRIBUTE_TEMPORARY | FILE_FLAG_DELETE_ON_CLOSE));
        free(path);
        if (fd >= 0 || errno != EEXIST)
            return fd;
    }
    return -1;
}

int
eve_dup(int fd)
{
    HANDLE self = GetCurrentProcess(), file = handle_of(fd), copy;
    if (file == INVALID_HANDLE_VALUE)
        return -1;
    if (DuplicateHandle(self, file, self, &copy, 0, FALSE, DUPLICATE_SAME_ACCESS))
        return descriptor_of(copy);
    eve_windows_failed();
    return -1;
}

static OVERLAPPED
place_of(int64_t position)
{
    return (OVERLAPPED){.Offset = (DWORD)position, .OffsetHigh = (DWORD)(position >> 32)};
}

ptrdiff_t
eve_read_at(int fd, void *bytes, size_t n_bytes, int64_t position)
{
    OVERLAPPED place = place_of(position);
    DWORD n = n_bytes < MAX_TRANSFER_BYTES ? (DWORD)n_bytes : MAX_TRANSFER_BYTES;
    if (ReadFile(handle_of(fd), bytes, n, &n, &place))
        return n;
    return GetLastError() == ERROR_HANDLE_EOF || eve_windows_failed() ? 0 : -1;
}

ptrdiff_t
eve_write_at(int fd, const void *bytes, size_t n_bytes, int64_t position)
{
    OVERLAPPED place = place_of(position);
    DWORD n = n_bytes < MAX_TRANSFER_BYTES ? (DWORD)n_bytes : MAX_TRANSFER_BYTES;
    return WriteFile(handle_of(fd), bytes, n, &n, &place) || eve_windows_failed() ? (ptrdiff_t)n
                                                                                  : -1;
}

bool
eve_truncate(int fd, int64_t n_bytes)
{
    FILE_END_OF_FILE_INFO end = {.EndOfFile.QuadPart = n_bytes};
    return SetFileInformationByHandle(handle_of(fd), FileEndOfFileInfo, &end, sizeof end) ||
           eve_windows_failed();
}

bool
eve_sync(int fd)
{
    HANDLE file = handle_of(fd);
    return GetFileType(file) != FILE_TYPE_DISK || FlushFileBuffers(file) || eve_windows_failed();
}

/* For >>, the shells here only start at the end. */
bool
eve_appends(int fd)
{
    (void)fd;
    return false;
}

/* isatty would say so of NUL too. */
bool
eve_is_terminal(int fd)
{
    DWORD mode;
    return GetConsoleMode(handle_of(fd), &mode);
}

/* Here a file has its folder's permissions, unless someone went to great lengths. */
void
eve_copy_permissions(const char *from, int fd)
{
    (void)from, (void)fd;
}

/* A virus scanner or the search index may have either file open for a moment. */
static bool
move_patiently(const wchar_t *from, const wchar_t *to)
{
    for (int i = 1; !MoveFileExW(from, to, MOVEFILE_REPLACE_EXISTING); i++) {
        eve_windows_failed();
        if (i == MAX_TRIES || (errno != EACCES && errno != EBUSY))
            return false;
        Sleep(RETRY_MS);
    }
    return true;
}

bool
eve_replace(const char *from, const char *to)
{
    wchar_t *wide_from = eve_wide_path(from), *wide_to = wide_from ? eve_wide_path(to) : NULL;
    bool moved = wide_to && move_patiently(wide_from, wide_to);
    free(wide_from);
    free(wide_to);
    return moved;
}

bool
eve_remove(const char *path)
{
    bool is_folder = has_attribute(path, FILE_ATTRIBUTE_DIRECTORY);
    wchar_t *wide = eve_wide_path(path);
    bool removed =
        wide && ((is_folder ? RemoveDirectoryW(wide) : DeleteFileW(wide)) || eve_windows_failed());
    free(wide);
    return removed;
}

bool
eve_make_folder(const char *path, unsigned mode)
{
    (void)mode;
    wchar_t *wide = eve_wide_path(path);
    bool made = wide && (CreateDirectoryW(wide, NULL) || eve_windows_failed());
    free(wide);
    return made;
}

bool
eve_list_folder(const char *path, void (*visit)(const char *name, void *context), void *context)
{
    char *pattern = eve_path_join(path, "*");
    wchar_t *wide = pattern ? eve_wide_path(pattern) : NULL;
    free(pattern);
    if (!wide)
        return false;
    WIN32_FIND_DATAW entry;
    HANDLE search = FindFirstFileW(wide, &entry);
    /* An empty drive has not even "." */
    bool listed = search != INVALID_HANDLE_VALUE || GetLastError() == ERROR_FILE_NOT_FOUND ||
                  eve_windows_failed();
    free(wide);
    if (search == INVALID_HANDLE_VALUE)
        return listed;
    do {
        char *name = eve_narrow(entry.cFileName);
        listed = name != NULL;
        if (name && strcmp(name, ".") != 0 && strcmp(name, "..") != 0)
            visit(name, context);
        free(name);
    } while (listed && FindNextFileW(search, &entry));
    FindClose(search);
    return listed;
}

/* This C library's strerror has a buffer for each thread. */
const char *
eve_cause_text(int cause, char *text, size_t size)
{
    snprintf(text, size, "%s", strerror(cause));
    return text;
}
