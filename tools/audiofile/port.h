/* Bytes for libsndfile to read or write, where a plain file would not do: a pipe, a stretch of a
 * file with its header mended, memory, or a file whose write errors must not go unnoticed. */
#ifndef EVE_TOOLS_AUDIOFILE_PORT_H
#define EVE_TOOLS_AUDIOFILE_PORT_H

#include "base/bytes.h"

#include <sndfile.h>
#include <stdbool.h>
#include <stddef.h>

/* Longer than any recording, yet safe to multiply by a frame's size. */
#define PORT_ENDLESS ((int64_t)1 << 52)

/* How far a pipe can be read past what has been forgotten of it. */
#define PORT_MAX_HELD ((int64_t)128 << 20)

/* Numbers to be read in place of a file's own. */
typedef struct {
    struct {
        int64_t at;
        size_t n_bytes;
        unsigned char bytes[8];
    } items[2];
    size_t count;
} port_patches;

void port_patch(port_patches *patches, int64_t at, size_t n_bytes, eve_byte_order order,
                uint64_t value);

typedef struct port {
    int fd;
    bool seeks;            /* if false, fd is a pipe: written in order, and read through `held` */
    unsigned char *memory; /* if not NULL, used instead of fd */
    size_t capacity;       /* of memory, for writing */
    struct port *whole;    /* if not NULL, this is a view of that port, which holds any error */
    const port_patches *patches; /* for a view, at positions in the whole */
    int64_t start;               /* the offset in fd, memory or the whole of position 0 */
    int64_t position, length;
    bool hides_end; /* refuse to seek from the end */
    int cause;      /* errno of the first read or write that failed */
    struct {
        unsigned char *bytes;
        int64_t from, to; /* the positions of its first byte and past its last */
        size_t capacity;
    } held;
} port;

/* Close the descriptor, if it is not -1, and free what is held. */
void port_close(port *p);

/* These advance the position. Reading gives fewer bytes only at the end or on an error. */
size_t port_read(port *p, void *bytes, size_t n_bytes);
size_t port_read_at(port *p, int64_t position, void *bytes, size_t n_bytes);
bool port_write(port *p, const void *bytes, size_t n_bytes);

/* Whether these bytes, 16 at most, stand at the position. */
bool port_holds(port *p, int64_t position, const char *bytes, size_t n_bytes);

/* A pipe can be read again at any position until it is told to forget what lies before one, or is
 * read to its end with port_drain or port_copy. Other ports take no notice. */
void port_forget(port *p, int64_t position);
void port_drain(port *p);

/* End the file at the position. */
bool port_cut(port *p);

/* Copy from the position to the end. */
bool port_copy(port *from, port *to);

/* Why libsndfile refused a file. */
typedef struct {
    char text[256];
} sound_refusal;

/* libsndfile's ways to open, made safe for threads. The port must outlive the handle. */
SNDFILE *sound_open_port(port *p, int mode, SF_INFO *info, sound_refusal *why);
SNDFILE *sound_open_path(const char *path, SF_INFO *info, sound_refusal *why);

#endif
