#include "config.h"

#include "base/system.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#define MAX_LINKS 40 /* as in Linux */

#ifdef __APPLE__
#define st_mtim st_mtimespec
#endif

bool
eve_is_separator(char c)
{
    return c == '/';
}

size_t
eve_path_root(const char *path)
{
    return path[0] == '/';
}

/* realpath would not do: the last link may point to a file that is yet to be made. */
char *
eve_path_follow(const char *path)
{
    char *current = strdup(path);
    for (int i = 0; current && i < MAX_LINKS; i++) {
        char link[PATH_MAX];
        ssize_t length = readlink(current, link, sizeof link - 1);
        if (length <= 0)
            break;
        link[length] = '\0';
        char *next = eve_path_beside(current, link);
        free(current);
        current = next;
    }
    return current;
}

static bool
describe(const struct stat *status, eve_facts *out)
{
    mode_t mode = status->st_mode;
    uint64_t seconds = (uint64_t)status->st_mtim.tv_sec; /* unsigned, to wrap past the year 2262 */
    *out = (eve_facts){
        .kind = S_ISREG(mode)                    ? EVE_KIND_FILE
                : S_ISDIR(mode)                  ? EVE_KIND_FOLDER
                : S_ISCHR(mode) || S_ISBLK(mode) ? EVE_KIND_DEVICE
                                                 : EVE_KIND_PIPE,
        .n_bytes = status->st_size,
        .changed_ns = (int64_t)(seconds * 1000000000 + (uint64_t)status->st_mtim.tv_nsec),
        .volume = (uint64_t)status->st_dev,
        .item = status->st_ino,
    };
    return true;
}

bool
eve_path_facts(const char *path, eve_facts *out)
{
    struct stat status;
    return stat(path, &status) == 0 && describe(&status, out);
}

bool
eve_fd_facts(int fd, eve_facts *out)
{
    struct stat status;
    return fstat(fd, &status) == 0 && describe(&status, out);
}

bool
eve_path_taken(const char *path)
{
    struct stat status;
    return lstat(path, &status) == 0;
}

bool
eve_path_writable(const char *path)
{
    return access(path, W_OK) == 0;
}

int
eve_open(const char *path, int flags, unsigned mode)
{
    return open(path, flags | O_CLOEXEC | O_NOCTTY, mode);
}

int
eve_open_scratch(void)
{
    char *path = eve_user_path(EVE_FOLDER_TEMPORARY, ".eve-XXXXXX");
    int fd = path ? mkstemp(path) : -1, cause = errno;
    if (fd >= 0) {
        unlink(path);
        fcntl(fd, F_SETFD, FD_CLOEXEC);
    }
    free(path);
    errno = cause;
    return fd;
}

int
eve_dup(int fd)
{
    return fcntl(fd, F_DUPFD_CLOEXEC, 0);
}

ptrdiff_t
eve_read_at(int fd, void *bytes, size_t n_bytes, int64_t position)
{
    return pread(fd, bytes, n_bytes, position);
}

ptrdiff_t
eve_write_at(int fd, const void *bytes, size_t n_bytes, int64_t position)
{
    return pwrite(fd, bytes, n_bytes, position);
}

bool
eve_truncate(int fd, int64_t n_bytes)
{
    return ftruncate(fd, n_bytes) == 0;
}

bool
eve_sync(int fd)
{
    return fsync(fd) == 0 || errno == EINVAL;
}

bool
eve_appends(int fd)
{
    return fcntl(fd, F_GETFL) & O_APPEND;
}

bool
eve_is_terminal(int fd)
{
    return isatty(fd);
}

/* Only root may give a file away, and some file systems have no modes, so neither is an error. */
void
eve_copy_permissions(const char *from, int fd)
{
    struct stat old;
    if (stat(from, &old) != 0)
        return;
    bool same_group =
        fchown(fd, old.st_uid, old.st_gid) == 0 || fchown(fd, (uid_t)-1, old.st_gid) == 0;
    unsigned mode = old.st_mode & 0777;
    if (!same_group) /* our own group gets no more than everyone had */
        mode &= 0707 | (mode & 07) << 3;
    fchmod(fd, (mode_t)mode);
}

bool
eve_replace(const char *from, const char *to)
{
    return rename(from, to) == 0;
}

/* Not remove(), which a signal handler may not call. */
bool
eve_remove(const char *path)
{
    if (unlink(path) == 0)
        return true;
    int cause = errno;
    if (rmdir(path) == 0)
        return true;
    if (errno == ENOTDIR)
        errno = cause;
    return false;
}

bool
eve_make_folder(const char *path, unsigned mode)
{
    return mkdir(path, (mode_t)mode) == 0;
}

bool
eve_list_folder(const char *path, void (*visit)(const char *name, void *context), void *context)
{
    DIR *folder = opendir(path);
    if (!folder)
        return false;
    for (const struct dirent *entry; (entry = readdir(folder));)
        if (strcmp(entry->d_name, ".") != 0 && strcmp(entry->d_name, "..") != 0)
            visit(entry->d_name, context);
    closedir(folder);
    return true;
}

const char *
eve_cause_text(int cause, char *text, size_t size)
{
    if (strerror_r(cause, text, size) != 0)
        snprintf(text, size, "error %d", cause);
    return text;
}
