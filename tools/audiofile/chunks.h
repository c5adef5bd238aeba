/* The chunks of WAV and AIFF files. libsndfile passes on only part of what they say. */
#ifndef EVE_TOOLS_AUDIOFILE_CHUNKS_H
#define EVE_TOOLS_AUDIOFILE_CHUNKS_H

#include "audiofile/port.h"
#include "base/bytes.h"

#define CHUNKS_MAX_COUNT 256
#define CHUNKS_MAX_BYTES ((size_t)64 << 20) /* in all; cover art is the bulk */
#define CHUNK_HEAD_BYTES 8                  /* its name and its size */
#define CHUNKS_FILE_HEAD_BYTES 12           /* "RIFF", a size and "WAVE" */

typedef enum {
    CHUNKS_NONE, /* another kind of file */
    CHUNKS_WAV,  /* RF64 too */
    CHUNKS_AIFF,
} chunks_kind;

typedef struct {
    char id[4];
    size_t size;
    unsigned char *data;
} chunk;

typedef struct {
    chunks_kind kind;
    chunk items[CHUNKS_MAX_COUNT];
    size_t count, n_bytes; /* n_bytes as written, with heads and padding */
    bool overflowed;       /* some were left out, being past the limits */
} chunk_list;

/* A chunk is a name, a size and a body. */
typedef struct {
    eve_byte_order order;
    size_t name_bytes, size_bytes;
    int64_t alignment;
    bool size_counts_head;
} chunk_syntax;

typedef struct {
    char name[4];
    int64_t body, n_bytes; /* n_bytes is at most PORT_ENDLESS */
} chunk_head;

bool chunk_head_at(port *file, int64_t at, const chunk_syntax *syntax, chunk_head *out);

/* Past the padding that follows a body of n_bytes which ends here. */
int64_t chunk_skip_padding(port *file, int64_t end, int64_t n_bytes, const chunk_syntax *syntax);

/* Whether a name of four bytes is one of these, which stand end to end. */
bool chunk_name_among(const void *name, const char *names);

/* Fill an empty list with the file's "fmt " and those chunks that stay true when the samples
 * change. The samples end at samples_end whatever their chunk says, unless that is 0. A damaged
 * file gives what lies before the damage. False only when out of memory. */
bool chunks_scan(port *file, int64_t samples_end, chunk_list *list);

/* Append a chunk and give its bytes, zeroed, to be filled in; NULL when out of memory or full. */
unsigned char *chunks_add(chunk_list *list, const char *id, size_t size);
bool chunks_add_copy(chunk_list *list, const char *id, const chunk *source);

/* Append an even number of zeros to one of the list's chunks. */
bool chunks_extend(chunk_list *list, chunk *item, size_t n_bytes);

bool chunk_is(const chunk *item, const char *id);
const chunk *chunks_find(const chunk_list *list, const char *id);
bool chunks_write(const chunk_list *list, port *file);

/* Free the chunks, leaving an empty list. */
void chunks_clear(chunk_list *list);

#endif
