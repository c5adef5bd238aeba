#include "config.h"

#include "cli/outfile.h"

#include "cli/temporary.h"
#include "cli/text.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#define MAX_LINKS 40 /* as in Linux */

struct outfile {
    char *name;   /* for messages */
    char *target; /* with links followed */
    temporary *draft;
    FILE *stream;
    bool replaces;
};

/* realpath would not do: the last link may point to a file that is yet to be made. */
static char *
follow_links(const char *path)
{
    char *current = strdup(path);
    for (int i = 0; current && i < MAX_LINKS; i++) {
        char link[PATH_MAX];
        ssize_t length = readlink(current, link, sizeof link);
        if (length <= 0)
            break;
        int folder_length = link[0] == '/' ? 0 : (int)(path_name(current) - current);
        char *next = text_format("%.*s%.*s", folder_length, current, (int)length, link);
        free(current);
        current = next;
    }
    return current;
}

/* Only root may give a file away, and some file systems have no modes, so neither is an error. */
static void
copy_permissions(int fd, const struct stat *old)
{
    bool same_group =
        fchown(fd, old->st_uid, old->st_gid) == 0 || fchown(fd, (uid_t)-1, old->st_gid) == 0;
    mode_t mode = old->st_mode & 0777;
    if (!same_group) /* our own group gets no more than everyone had */
        mode &= 0707 | (mode & 07) << 3;
    fchmod(fd, mode);
}

/* A descriptor, or -1 with errno. */
static int
open_descriptor(outfile *file, const char *path)
{
    if (strcmp(path, "-") == 0 || strcmp(path, "/dev/stdout") == 0)
        return fflush(stdout) == 0 ? fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, 0) : -1;
    struct stat old;
    file->replaces = stat(path, &old) == 0;
    if (!file->replaces && (errno != ENOENT || !*path))
        return -1;
    if (file->replaces && !S_ISREG(old.st_mode))
        return open(path, O_WRONLY | O_CLOEXEC | O_NOCTTY);
    if (file->replaces && access(path, W_OK) != 0)
        return -1;
    if (!(file->target = follow_links(path)))
        return -1;
    int fd = temporary_create(file->target, "", file->replaces ? 0600 : 0666, &file->draft);
    if (fd >= 0 && file->replaces)
        copy_permissions(fd, &old);
    return fd;
}

bool
outfile_open(const char *path, outfile **out, eve_error *error)
{
    *out = NULL;
    outfile *file = calloc(1, sizeof *file);
    if (!file || !(file->name = strdup(strcmp(path, "-") == 0 ? "standard output" : path))) {
        free(file);
        return error_nomem(error);
    }
    int fd = open_descriptor(file, path);
    if (fd < 0 || !(file->stream = fdopen(fd, "wb"))) {
        outfile_explain(file, errno, error);
        if (fd >= 0)
            close(fd);
        outfile_discard(file);
        return false;
    }
    *out = file;
    return true;
}

int
outfile_fd(const outfile *file)
{
    return fileno(file->stream);
}

FILE *
outfile_stream(const outfile *file)
{
    return file->stream;
}

const char *
outfile_temporary_path(const outfile *file)
{
    return file->draft ? temporary_path(file->draft) : NULL;
}

static const char *
way_out(int cause)
{
    switch (cause) {
    case ENOENT:
        return "; make its folder first";
    case EISDIR:
        return "; give the name of a file";
    case EACCES:
    case EROFS:
        return "; the file and its folder must both be writable";
    case ENOSPC:
    case EDQUOT:
        return "; free some space or write to another disk";
    case EFBIG:
        return "; raise the limit (ulimit -f) or write to another disk";
    default:
        return "";
    }
}

bool
outfile_explain(const outfile *file, int cause, eve_error *error)
{
    return error_fail(error, "%s: cannot write: %s%s", file->name, strerror(cause), way_out(cause));
}

/* 0, or the errno of the step that failed. */
static int
finish(outfile *file)
{
    if (fflush(file->stream) != 0 || ferror(file->stream))
        return errno ? errno : EIO;
    /* Without this, a power cut just after the rename could lose both versions. */
    if (file->draft && file->replaces && fsync(outfile_fd(file)) != 0 && errno != EINVAL)
        return errno;
    FILE *stream = file->stream;
    file->stream = NULL;
    if (fclose(stream) != 0)
        return errno;
    if (file->draft && rename(temporary_path(file->draft), file->target) != 0)
        return errno;
    return 0;
}

bool
outfile_commit(outfile *file, eve_error *error)
{
    int cause = finish(file);
    if (cause)
        outfile_explain(file, cause, error);
    outfile_discard(file);
    return !cause;
}

void
outfile_discard(outfile *file)
{
    if (!file)
        return;
    if (file->stream)
        fclose(file->stream);
    temporary_remove(file->draft);
    free(file->target);
    free(file->name);
    free(file);
}

bool
outfile_make_folder(const char *path, eve_error *error)
{
    char *part = text_format("%s/", path);
    if (!part)
        return error_nomem(error);
    int cause = ENOTDIR;
    for (char *slash = part; (slash = strchr(slash + 1, '/')); *slash = '/') {
        *slash = '\0';
        if (mkdir(part, 0777) != 0 && errno != EEXIST && errno != ENOENT)
            cause = errno;
    }
    free(part);
    struct stat status;
    if (stat(path, &status) == 0 && S_ISDIR(status.st_mode))
        return true;
    return error_fail(error, "%s: cannot make the folder: %s; give another --out-dir", path,
                      strerror(cause));
}
