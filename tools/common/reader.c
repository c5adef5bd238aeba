#include "config.h"

#include "common/reader.h"

#include "common/text.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "common/temporary.h"

struct reader {
    reader_info info;
    int fd;
    int64_t n_read;
};

static int
spool(int from)
{
    int fd = temporary_unnamed();
    char bytes[16384];
    for (ssize_t n; fd >= 0 && (n = read(from, bytes, sizeof bytes)) != 0;)
        if (n < 0 || write(fd, bytes, (size_t)n) != n) {
            close(fd);
            return -1;
        }
    return fd;
}

bool
reader_rewind(reader *in, eve_error *error)
{
    if (in->info.header)
        sf_close(in->info.header);
    lseek(in->fd, 0, SEEK_SET);
    SF_INFO info = {0};
    if (!(in->info.header = sf_open_fd(dup(in->fd), SFM_READ, &info, SF_TRUE)))
        return error_fail(error, "%s: cannot read as audio: %s", in->info.name, sf_strerror(NULL));
    if (info.samplerate < EVE_MIN_RATE_HZ || info.samplerate > EVE_MAX_RATE_HZ ||
        info.channels > EVE_MAX_CHANNELS)
        return error_fail(error, "%s: eve takes 8 to 192 kHz and 1 to 8 channels", in->info.name);
    in->info.format = info.format;
    in->info.rate_hz = info.samplerate;
    in->info.n_channels = (size_t)info.channels;
    in->info.n_frames = info.frames == SF_COUNT_MAX ? -1 : info.frames;
    in->n_read = 0;
    return true;
}

bool
reader_open(const char *path, unsigned flags, reader **out, eve_error *error)
{
    (void)flags;
    reader *in = *out = calloc(1, sizeof *in);
    if (!in)
        return error_nomem(error);
    bool standard = strcmp(path, "-") == 0;
    in->info.name = standard ? "standard input" : path;
    in->fd = standard ? spool(STDIN_FILENO) : open(path, O_RDONLY | O_CLOEXEC);
    if (in->fd < 0)
        error_set(error, "%s: cannot read: %s", in->info.name, strerror(errno));
    else if (reader_rewind(in, error))
        return true;
    reader_close(in);
    *out = NULL;
    return false;
}

void
reader_close(reader *in)
{
    if (!in)
        return;
    if (in->info.header)
        sf_close(in->info.header);
    if (in->fd >= 0)
        close(in->fd);
    free(in);
}

const reader_info *
reader_describe(const reader *in)
{
    return &in->info;
}

bool
reader_read(reader *in, double *samples, size_t max_frames, size_t *n_frames, eve_error *error)
{
    *n_frames = (size_t)sf_readf_double(in->info.header, samples, (sf_count_t)max_frames);
    in->n_read += (int64_t)*n_frames;
    if (sf_error(in->info.header) == SF_ERR_SYSTEM)
        return error_fail(error, "%s: %s", in->info.name, sf_strerror(in->info.header));
    return true;
}

bool
reader_truncated(const reader *in)
{
    return in->n_read < in->info.n_frames;
}
