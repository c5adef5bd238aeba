/* Getting a curve file into memory. It is read once, from start to end, so a pipe will do. */
#include "config.h"

#include <errno.h>
#include <fcntl.h>
#include <math.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/error.h"
#include "curve/curve.h"
#include "dsp/maths.h"
#include "import/formats.h"
#include "import/text/text.h"

enum {
    FIRST_BLOCK_BYTES = 65536,
    MAX_FILE_BYTES = EVE_MAX_FILE_MIB << 20,
};

static eve_status
fail_to_read(eve_error *error)
{
    char cause[128] = "unknown error";
    strerror_r(errno, cause, sizeof cause);
    return eve_fail(error, EVE_ERR_IO, "cannot read it: %s", cause);
}

/* Read until the buffer is full or the file ends. */
static eve_status
fill(int file, char *buffer, size_t capacity, size_t *size, eve_error *error)
{
    while (*size < capacity) {
        ssize_t n_read = read(file, buffer + *size, capacity - *size);
        if (n_read == 0)
            break;
        if (n_read > 0)
            *size += (size_t)n_read;
        else if (errno != EINTR)
            return fail_to_read(error);
    }
    return EVE_OK;
}

/* The caller frees *bytes whatever the result. */
static eve_status
load(int file, char **bytes, size_t *size, eve_error *error)
{
    struct stat facts;
    if (fstat(file, &facts) != 0)
        return fail_to_read(error);
    for (size_t capacity = FIRST_BLOCK_BYTES;;) {
        char *larger = realloc(*bytes, capacity);
        if (!larger)
            return eve_fail_nomem(error);
        *bytes = larger;
        eve_status status = fill(file, *bytes, capacity, size, error);
        if (status || *size < capacity)
            return status;
        /* For a long recording given by mistake, its kind says more than its size. */
        status = eve_refuse_foreign((eve_span){*bytes, *size}, error);
        if (status)
            return status;
        if (*size > MAX_FILE_BYTES || facts.st_size > MAX_FILE_BYTES)
            return eve_fail(error, EVE_ERR_LIMIT,
                            "it is past the limit of %d MiB for a curve; thin out its points",
                            EVE_MAX_FILE_MIB);
        capacity = eve_min_size(2 * capacity, MAX_FILE_BYTES + 1);
    }
}

static eve_status
read_path(eve_curve_kind kind, const char *path, const char *track, eve_curve **out,
          eve_error *error)
{
    int file = open(path, O_RDONLY | O_NOCTTY | O_CLOEXEC);
    if (file < 0)
        return fail_to_read(error);
    char *bytes = NULL;
    size_t size = 0;
    eve_status status = load(file, &bytes, &size, error);
    close(file);
    if (!status)
        status = eve_read_any((eve_span){bytes, size}, kind, track, out, error);
    free(bytes);
    return status;
}

eve_status
eve_curve_read(eve_curve_kind kind, const char *path, const char *track, double offset_s,
               eve_curve **out, eve_error *error)
{
    *out = NULL;
    if (!(fabs(offset_s) <= EVE_MAX_TIME_S))
        return eve_fail(error, EVE_ERR_ARG, "the offset is past the limit of %d seconds",
                        EVE_MAX_TIME_S);
    eve_status status = read_path(kind, path, track, out, error);
    if (status)
        eve_error_locate(error, path);
    else
        eve_curve_shift(*out, offset_s);
    return status;
}
