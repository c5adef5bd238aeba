#include "config.h"

#include "audiofile/port.h"

#include "base/system.h"

#include <errno.h>
#include <pthread.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

/* Global, because what it guards is: libsndfile keeps one error for all failed opens. */
static pthread_mutex_t opening = PTHREAD_MUTEX_INITIALIZER;

static size_t
read_plainly(port *p, void *bytes, size_t n_bytes)
{
    if (p->position >= p->length)
        return 0;
    if (n_bytes > (uint64_t)(p->length - p->position))
        n_bytes = (size_t)(p->length - p->position);
    if (p->memory) {
        memcpy(bytes, p->memory + p->start + p->position, n_bytes);
        p->position += (int64_t)n_bytes;
        return n_bytes;
    }
    size_t done = 0;
    while (done < n_bytes && !p->cause) {
        char *to = (char *)bytes + done;
        ptrdiff_t n = p->seeks ? eve_read_at(p->fd, to, n_bytes - done, p->start + p->position)
                               : read(p->fd, to, n_bytes - done);
        if (n == 0)
            break;
        if (n > 0) {
            done += (size_t)n;
            p->position += n;
        } else if (errno != EINTR) {
            p->cause = errno;
        }
    }
    return done;
}

/* Staying a trailer's length ahead shows the end before any of the trailer has been given out. */
static size_t
read_short_of_trailer(port *p, unsigned char *bytes, size_t n_bytes)
{
    size_t done = n_bytes < p->n_ahead ? n_bytes : p->n_ahead;
    memcpy(bytes, p->ahead, done);
    p->n_ahead -= done;
    memmove(p->ahead, p->ahead + done, p->n_ahead);
    done += read_plainly(p, bytes + done, n_bytes - done);
    p->n_ahead += read_plainly(p, p->ahead + p->n_ahead, PORT_TRAILER_BYTES - p->n_ahead);
    size_t n_given = PORT_TRAILER_BYTES - p->n_ahead;
    if (n_given == 0 || n_given > done)
        return done;
    unsigned char last[PORT_TRAILER_BYTES];
    memcpy(last, bytes + done - n_given, n_given);
    memcpy(last + n_given, p->ahead, p->n_ahead);
    if (!p->is_trailer(last))
        return done;
    p->n_ahead = 0;
    return done - n_given;
}

size_t
port_read(port *p, void *bytes, size_t n_bytes)
{
    return (p->is_trailer ? read_short_of_trailer(p, bytes, n_bytes)
                          : read_plainly(p, bytes, n_bytes));
}

static ptrdiff_t
write_some(port *p, const char *bytes, size_t n_bytes)
{
    if (!p->memory)
        return p->seeks ? eve_write_at(p->fd, bytes, n_bytes, p->start + p->position)
                        : write(p->fd, bytes, n_bytes);
    if ((uint64_t)(p->start + p->position) + n_bytes > p->capacity) {
        errno = ENOBUFS;
        return -1;
    }
    memcpy(p->memory + p->start + p->position, bytes, n_bytes);
    return (ptrdiff_t)n_bytes;
}

bool
port_write(port *p, const void *bytes, size_t n_bytes)
{
    for (size_t done = 0; done < n_bytes && !p->cause;) {
        ptrdiff_t n = write_some(p, (const char *)bytes + done, n_bytes - done);
        if (n > 0) {
            done += (size_t)n;
            p->position += n;
        } else if (n == 0 || errno != EINTR) {
            p->cause = n == 0 ? EIO : errno;
        }
    }
    if (p->position > p->length)
        p->length = p->position;
    return !p->cause;
}

bool
port_cut(port *p)
{
    p->length = p->position;
    if (!p->cause && !p->memory && !eve_truncate(p->fd, p->start + p->length))
        p->cause = errno;
    return !p->cause;
}

bool
port_copy(port *from, port *to)
{
    char bytes[32768];
    for (size_t n; (n = port_read(from, bytes, sizeof bytes)) > 0;)
        if (!port_write(to, bytes, n))
            return false;
    return !from->cause;
}

static sf_count_t
on_length(void *context)
{
    return ((port *)context)->length;
}

static sf_count_t
on_tell(void *context)
{
    return ((port *)context)->position;
}

static sf_count_t
on_seek(sf_count_t offset, int whence, void *context)
{
    port *p = context;
    int64_t origin = whence == SEEK_SET ? 0 : whence == SEEK_CUR ? p->position : p->length;
    if ((whence == SEEK_END && p->hides_end) || offset < -origin || offset > PORT_ENDLESS - origin)
        return -1;
    return p->position = origin + offset;
}

static sf_count_t
on_read(void *bytes, sf_count_t n_bytes, void *context)
{
    return n_bytes > 0 ? (sf_count_t)port_read(context, bytes, (size_t)n_bytes) : 0;
}

static sf_count_t
on_write(const void *bytes, sf_count_t n_bytes, void *context)
{
    return n_bytes > 0 && port_write(context, bytes, (size_t)n_bytes) ? n_bytes : 0;
}

static SNDFILE *
finish_opening(SNDFILE *sound, sound_refusal *why)
{
    if (!sound) {
        snprintf(why->text, sizeof why->text, "%s", sf_strerror(NULL));
        size_t length = strlen(why->text);
        if (length > 0 && why->text[length - 1] == '.')
            why->text[length - 1] = '\0';
    }
    pthread_mutex_unlock(&opening);
    return sound;
}

SNDFILE *
sound_open_port(port *p, int mode, SF_INFO *info, sound_refusal *why)
{
    SF_VIRTUAL_IO calls = {on_length, on_seek, on_read, on_write, on_tell};
    pthread_mutex_lock(&opening);
    return finish_opening(sf_open_virtual(&calls, mode, info, p), why);
}

/* A copy of the descriptor, since some releases close it on failure even when told not to. */
SNDFILE *
sound_open_fd(int fd, SF_INFO *info, sound_refusal *why)
{
    int copy = lseek(fd, 0, SEEK_SET) == 0 ? eve_dup(fd) : -1;
    if (copy < 0) {
        snprintf(why->text, sizeof why->text, "%s", strerror(errno));
        return NULL;
    }
    pthread_mutex_lock(&opening);
    return finish_opening(sf_open_fd(copy, SFM_READ, info, SF_TRUE), why);
}

SNDFILE *
sound_open_path(const char *path, SF_INFO *info, sound_refusal *why)
{
    pthread_mutex_lock(&opening);
    return finish_opening(sf_open(path, SFM_READ, info), why);
}
