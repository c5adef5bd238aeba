/* Bytes for libsndfile to read or write, where a plain file would not do: part of a pipe, a
 * header in memory, or a file whose write errors must not go unnoticed. */
#ifndef EVE_TOOLS_AUDIOFILE_PORT_H
#define EVE_TOOLS_AUDIOFILE_PORT_H

#include <sndfile.h>
#include <stdbool.h>
#include <stddef.h>

/* Longer than any recording, yet safe to multiply by a frame's size. */
#define PORT_ENDLESS ((int64_t)1 << 52)

#define PORT_TRAILER_BYTES 44

typedef struct {
    int fd;
    bool seeks;            /* if false, the descriptor is used in order whatever the position */
    unsigned char *memory; /* if not NULL, used instead of fd */
    size_t capacity;       /* of memory, for writing */
    int64_t start;         /* the offset in fd or memory of position 0 */
    int64_t position, length;
    bool hides_end; /* refuse to seek from the end */
    int cause;      /* errno of the first read or write that failed */
    /* If not NULL, this judges the last bytes of a pipe, which are left out if it says true. */
    bool (*is_trailer)(const unsigned char bytes[PORT_TRAILER_BYTES]);
    unsigned char ahead[PORT_TRAILER_BYTES];
    size_t n_ahead;
} port;

/* These advance the position. Reading gives fewer bytes only at the end or on an error. */
size_t port_read(port *p, void *bytes, size_t n_bytes);
bool port_write(port *p, const void *bytes, size_t n_bytes);

/* End the file at the position. */
bool port_cut(port *p);

/* Copy from the position to the end. */
bool port_copy(port *from, port *to);

/* Why libsndfile refused a file. */
typedef struct {
    char text[256];
} sound_refusal;

/* libsndfile's ways to open, made safe for threads. The port must outlive the handle, and the
 * descriptor stays the caller's. */
SNDFILE *sound_open_port(port *p, int mode, SF_INFO *info, sound_refusal *why);
SNDFILE *sound_open_fd(int fd, SF_INFO *info, sound_refusal *why);
SNDFILE *sound_open_path(const char *path, SF_INFO *info, sound_refusal *why);

#endif
