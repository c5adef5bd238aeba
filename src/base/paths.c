/* The part of system.h that is the same everywhere. */
#include "config.h"

#include "base/system.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

const char *
eve_path_name(const char *path)
{
    const char *root_end = path + eve_path_root(path), *name = path + strlen(path);
    while (name > root_end && !eve_is_separator(name[-1]))
        name--;
    return name;
}

static char *
join(const char *folder, size_t length, bool separate, const char *name)
{
    if (eve_path_root(name) > 0 || length == 0)
        return strdup(name);
    size_t size = length + strlen(name) + 2;
    char *path = malloc(size);
    if (path)
        snprintf(path, size, "%.*s%s%s", (int)length, folder, separate ? "/" : "", name);
    return path;
}

char *
eve_path_join(const char *folder, const char *name)
{
    size_t length = strlen(folder);
    return join(folder, length, length > 0 && !eve_is_separator(folder[length - 1]), name);
}

char *
eve_path_beside(const char *path, const char *name)
{
    return join(path, (size_t)(eve_path_name(path) - path), false, name);
}

FILE *
eve_fopen(const char *path, const char *mode)
{
    bool writes = mode[0] == 'w';
    int fd = eve_open(path, writes ? O_WRONLY | O_CREAT | O_TRUNC : O_RDONLY, 0666);
    FILE *stream = fd < 0 ? NULL : fdopen(fd, writes ? "wb" : "rb");
    if (fd >= 0 && !stream) {
        close(fd);
        errno = ENOMEM;
    }
    return stream;
}

bool
eve_make_folders(const char *path, unsigned mode)
{
    char *part = eve_path_join(path, "");
    if (!part)
        return false;
    int cause = ENOTDIR;
    for (char *end = part + eve_path_root(part); *end; end++) {
        if (!eve_is_separator(*end))
            continue;
        *end = '\0';
        if (!eve_make_folder(part, mode) && errno != EEXIST && errno != ENOENT)
            cause = errno;
        *end = '/';
    }
    free(part);
    eve_facts facts;
    if (eve_path_facts(path, &facts) && facts.kind == EVE_KIND_FOLDER)
        return true;
    errno = cause;
    return false;
}

char *
eve_installed_path(const char *name)
{
    static const char *const places[] = {"", "../Resources", EVE_LIBRARY_TO_DATA};
    char *module = eve_module_path();
    if (!module && errno == ENOMEM)
        return NULL;
    for (size_t i = 0; module && i < sizeof places / sizeof *places; i++) {
        char *folder = eve_path_beside(module, places[i]);
        char *path = folder ? eve_path_join(folder, name) : NULL;
        free(folder);
        if (!path || eve_path_taken(path)) {
            free(module);
            return path;
        }
        free(path);
    }
    free(module);
    return eve_path_join(EVE_DATA_FOLDER, name);
}
