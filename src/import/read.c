/* Getting a curve file into memory. It is read once, from start to end, so a pipe will do. */
#include "config.h"

#include <errno.h>
#include <math.h>
#include <stdlib.h>

#include "base/error.h"
#include "base/system.h"
#include "curve/curve.h"
#include "dsp/maths.h"
#include "import/formats.h"
#include "import/text/text.h"

enum {
    FIRST_BLOCK_BYTES = 65536,
    MAX_FILE_BYTES = EVE_MAX_FILE_MIB << 20,
    LAST_CONTROLLER = 119, /* the numbers above it are channel modes */
};

static eve_status
fail_to_read(eve_error *error)
{
    if (errno == ENOMEM)
        return eve_fail_nomem(error);
    char cause[128];
    return eve_fail(error, EVE_ERR_IO, "cannot read it: %s",
                    eve_cause_text(errno, cause, sizeof cause));
}

/* For a long recording given by mistake, its kind says more than its size. */
static eve_status
refuse_size(eve_span start, eve_error *error)
{
    eve_status status = eve_refuse_foreign(start, error);
    if (status)
        return status;
    return eve_fail(error, EVE_ERR_LIMIT,
                    "it is past the limit of %d MiB for a curve; thin out its points",
                    EVE_MAX_FILE_MIB);
}

/* Read until the buffer is full or the file ends. */
static eve_status
fill(FILE *file, char *buffer, size_t capacity, size_t *size, eve_error *error)
{
    do {
        clearerr(file);
        *size += fread(buffer + *size, 1, capacity - *size, file);
    } while (ferror(file) && errno == EINTR);
    return ferror(file) ? fail_to_read(error) : EVE_OK;
}

/* The caller frees *bytes whatever the result. */
static eve_status
load(FILE *file, int64_t stated_bytes, char **bytes, size_t *size, eve_error *error)
{
    for (size_t capacity = FIRST_BLOCK_BYTES;;) {
        char *larger = realloc(*bytes, capacity);
        if (!larger)
            return eve_fail_nomem(error);
        *bytes = larger;
        eve_status status = fill(file, *bytes, capacity, size, error);
        if (status || *size < capacity)
            return status;
        if (*size > MAX_FILE_BYTES || stated_bytes > MAX_FILE_BYTES)
            return refuse_size((eve_span){*bytes, *size}, error);
        status = eve_refuse_foreign((eve_span){*bytes, *size}, error);
        if (status)
            return status;
        capacity = eve_min_size(2 * capacity, MAX_FILE_BYTES + 1);
    }
}

static eve_status
check_offset(double offset_s, eve_error *error)
{
    if (!(fabs(offset_s) <= EVE_MAX_TIME_S))
        return eve_fail(error, EVE_ERR_ARG, "the offset is past the limit of %d seconds",
                        EVE_MAX_TIME_S);
    return EVE_OK;
}

static eve_status
read_bytes(eve_span bytes, eve_curve_wish wish, double offset_s, eve_curve **out, eve_error *error)
{
    eve_status status = bytes.length > MAX_FILE_BYTES ? refuse_size(bytes, error)
                                                      : eve_read_any(bytes, wish, out, error);
    if (!status)
        eve_curve_shift(*out, offset_s);
    return status;
}

static eve_status
read_path(const char *path, eve_curve_wish wish, double offset_s, eve_curve **out, eve_error *error)
{
    eve_status status = check_offset(offset_s, error);
    if (status)
        return status;
    char *bytes = NULL;
    size_t size = 0;
    eve_facts facts;
    int64_t stated_bytes = eve_path_facts(path, &facts) ? facts.n_bytes : 0;
    FILE *file = eve_fopen(path, "r");
    status = file ? load(file, stated_bytes, &bytes, &size, error) : fail_to_read(error);
    if (file)
        fclose(file);
    if (!status)
        status = read_bytes((eve_span){bytes, size}, wish, offset_s, out, error);
    if (status)
        eve_error_locate(error, path);
    free(bytes);
    return status;
}

eve_status
eve_curve_read(eve_curve_kind kind, const char *path, const char *track, double offset_s,
               eve_curve **out, eve_error *error)
{
    *out = NULL;
    return read_path(path, (eve_curve_wish){.kind = kind, .track = track}, offset_s, out, error);
}

eve_status
eve_curve_read_controller(const char *path, const char *track, int controller, double offset_s,
                          eve_curve **out, eve_error *error)
{
    *out = NULL;
    if (controller < 0 || controller > LAST_CONTROLLER)
        return eve_fail(error, EVE_ERR_ARG, "a MIDI controller is a number from 0 to %d",
                        LAST_CONTROLLER);
    eve_curve_wish wish = {EVE_CURVE_AMOUNT, track, true, controller};
    return read_path(path, wish, offset_s, out, error);
}

eve_status
eve_curve_from_bytes(eve_curve_kind kind, const void *bytes, size_t n_bytes, const char *track,
                     double offset_s, eve_curve **out, eve_error *error)
{
    *out = NULL;
    eve_span content = {n_bytes ? bytes : "", n_bytes};
    eve_curve_wish wish = {.kind = kind, .track = track};
    eve_status status = check_offset(offset_s, error);
    return status ? status : read_bytes(content, wish, offset_s, out, error);
}
