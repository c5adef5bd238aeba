#include "config.h"

#include "cli/outfile.h"

#include "base/system.h"
#include "cli/temporary.h"
#include "cli/terminal.h"
#include "cli/text.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <unistd.h>

struct outfile {
    char *name;   /* for messages */
    char *target; /* with links followed */
    temporary *draft;
    FILE *stream;
    bool replaces;
};

/* A descriptor, or -1 with errno. */
static int
open_descriptor(outfile *file, const char *path)
{
    if (strcmp(path, "-") == 0 || strcmp(path, "/dev/stdout") == 0)
        return fflush(stdout) == 0 ? eve_dup(STDOUT_FILENO) : -1;
    eve_facts old;
    file->replaces = eve_path_facts(path, &old);
    if (!file->replaces && (errno != ENOENT || !*path))
        return -1;
    if (file->replaces && old.kind == EVE_KIND_FOLDER) {
        errno = EISDIR;
        return -1;
    }
    if (file->replaces && old.kind != EVE_KIND_FILE)
        return eve_open(path, O_WRONLY, 0);
    if (file->replaces && !eve_path_writable(path))
        return -1;
    if (!(file->target = eve_path_follow(path)))
        return -1;
    int fd = temporary_create(file->target, "", file->replaces ? 0600 : 0666, &file->draft);
    if (fd >= 0 && file->replaces)
        eve_copy_permissions(file->target, fd);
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
#ifdef EDQUOT
    case EDQUOT:
#endif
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
    if (file->draft && file->replaces && !eve_sync(outfile_fd(file)))
        return errno;
    FILE *stream = file->stream;
    file->stream = NULL;
    if (fclose(stream) != 0)
        return errno;
    if (file->draft && !eve_replace(temporary_path(file->draft), file->target))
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

/* Windows keeps these names, in every folder and with any extension. */
static bool
names_device(const char *name)
{
    static const char *const devices[] = {"con", "prn", "aux", "nul", "com", "lpt"};
    size_t length = strcspn(name, ".");
    for (size_t i = 0; i < sizeof devices / sizeof *devices; i++)
        if (strncasecmp(name, devices[i], 3) == 0)
            return i < 4 ? length == 3 : length == 4 && name[3] >= '0' && name[3] <= '9';
    return false;
}

void
outfile_make_stem(const char *name, char stem[OUTFILE_MAX_STEM_BYTES + 1])
{
    size_t n = 0;
    if (names_device(name))
        stem[n++] = '_';
    for (size_t length; *name; name += length, n += length) {
        length = terminal_printable_length(name);
        bool is_safe = length > 0 && !strchr("/\\:*?\"<>|", *name) &&
                       !(n == 0 && (*name == '.' || *name == '-'));
        length = is_safe ? length : 1;
        if (n + length > OUTFILE_MAX_STEM_BYTES)
            break;
        memcpy(stem + n, is_safe ? name : "_", length);
    }
    stem[n] = '\0';
}

bool
outfile_make_folder(const char *path, eve_error *error)
{
    return eve_make_folders(path, 0777) ||
           error_fail(error, "%s: cannot make the folder: %s; give another folder", path,
                      strerror(errno));
}
