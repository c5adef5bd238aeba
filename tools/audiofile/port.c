#include "config.h"

#include "audiofile/port.h"

#include "base/system.h"

#include <assert.h>
#include <errno.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define PIPE_BYTES 65536 /* asked of a pipe at once */

/* Global, because what it guards is: libsndfile keeps one error for all failed opens. */
static pthread_mutex_t opening = PTHREAD_MUTEX_INITIALIZER;

void
port_patch(port_patches *patches, int64_t at, size_t n_bytes, eve_byte_order order, uint64_t value)
{
    assert(patches->count < sizeof patches->items / sizeof *patches->items);
    patches->items[patches->count].at = at;
    patches->items[patches->count].n_bytes = n_bytes;
    eve_bytes_put(patches->items[patches->count++].bytes, n_bytes, order, value);
}

static void
apply_patches(const port_patches *patches, int64_t at, unsigned char *bytes, size_t n_bytes)
{
    for (size_t i = 0; i < patches->count; i++)
        for (size_t j = 0; j < patches->items[i].n_bytes; j++) {
            int64_t place = patches->items[i].at + (int64_t)j - at;
            if (place >= 0 && place < (int64_t)n_bytes)
                bytes[place] = patches->items[i].bytes[j];
        }
}

void
port_close(port *p)
{
    if (p->fd >= 0)
        close(p->fd);
    free(p->held.bytes);
    p->fd = -1;
    p->held.bytes = NULL;
}

/* Add whatever the pipe has ready to what is held. Its end sets the length. */
static void
hold_more(port *p)
{
    size_t n_held = (size_t)(p->held.to - p->held.from);
    if (n_held + PIPE_BYTES > p->held.capacity) {
        size_t capacity = 2 * n_held + PIPE_BYTES;
        unsigned char *grown = realloc(p->held.bytes, capacity);
        if (!grown) {
            p->cause = ENOMEM;
            return;
        }
        p->held.bytes = grown;
        p->held.capacity = capacity;
    }
    ptrdiff_t n = read(p->fd, p->held.bytes + n_held, PIPE_BYTES);
    if (n > 0)
        p->held.to += n;
    else if (n == 0)
        p->length = p->held.to;
    else if (errno != EINTR)
        p->cause = errno;
}

static size_t
read_pipe(port *p, int64_t at, void *bytes, size_t n_bytes)
{
    int64_t end = at + (int64_t)n_bytes;
    if (at < p->held.from || end - p->held.from > PORT_MAX_HELD)
        return 0;
    while (p->held.to < end && p->held.to < p->length && !p->cause)
        hold_more(p);
    if (at >= p->held.to)
        return 0;
    n_bytes = end < p->held.to ? n_bytes : (size_t)(p->held.to - at);
    memcpy(bytes, p->held.bytes + (at - p->held.from), n_bytes);
    return n_bytes;
}

/* The rest is moved only once it is the smaller half, so that the moves stay cheap. */
void
port_forget(port *p, int64_t position)
{
    if (!p->held.bytes || position > p->held.to || position - p->held.from < p->held.to - position)
        return;
    memmove(p->held.bytes, p->held.bytes + (position - p->held.from),
            (size_t)(p->held.to - position));
    p->held.from = position;
}

void
port_drain(port *p)
{
    while (p->held.bytes && p->held.to < p->length && !p->cause) {
        port_forget(p, p->held.to);
        hold_more(p);
    }
}

static size_t
read_file(port *p, int64_t at, char *bytes, size_t n_bytes)
{
    size_t done = 0;
    while (done < n_bytes && !p->cause) {
        ptrdiff_t n = eve_read_at(p->fd, bytes + done, n_bytes - done, at + (int64_t)done);
        if (n == 0)
            break;
        if (n > 0)
            done += (size_t)n;
        else if (errno != EINTR)
            p->cause = errno;
    }
    return done;
}

static size_t
within_length(const port *p, int64_t position, size_t n_bytes)
{
    int64_t left = position < p->length ? p->length - position : 0;
    return (uint64_t)left < n_bytes ? (size_t)left : n_bytes;
}

static size_t
read_directly(port *p, int64_t position, void *bytes, size_t n_bytes)
{
    assert(!p->whole && position >= 0);
    if ((n_bytes = within_length(p, position, n_bytes)) == 0)
        return 0;
    if (!p->memory)
        return p->seeks ? read_file(p, p->start + position, bytes, n_bytes)
                        : read_pipe(p, position, bytes, n_bytes);
    memcpy(bytes, p->memory + p->start + position, n_bytes);
    return n_bytes;
}

size_t
port_read(port *p, void *bytes, size_t n_bytes)
{
    if (p->whole) {
        int64_t at = p->start + p->position;
        n_bytes = read_directly(p->whole, at, bytes, within_length(p, p->position, n_bytes));
        apply_patches(p->patches, at, bytes, n_bytes);
    } else {
        n_bytes = read_directly(p, p->position, bytes, n_bytes);
    }
    p->position += (int64_t)n_bytes;
    return n_bytes;
}

size_t
port_read_at(port *p, int64_t position, void *bytes, size_t n_bytes)
{
    p->position = position;
    return port_read(p, bytes, n_bytes);
}

bool
port_holds(port *p, int64_t position, const char *bytes, size_t n_bytes)
{
    char found[16];
    assert(n_bytes <= sizeof found);
    return port_read_at(p, position, found, n_bytes) == n_bytes &&
           memcmp(found, bytes, n_bytes) == 0;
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
    for (size_t n; (n = port_read(from, bytes, sizeof bytes)) > 0;
         port_forget(from, from->position))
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

SNDFILE *
sound_open_path(const char *path, SF_INFO *info, sound_refusal *why)
{
    pthread_mutex_lock(&opening);
    return finish_opening(sf_open(path, SFM_READ, info), why);
}
