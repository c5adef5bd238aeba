/* What may follow audio in a file: chunks, tags, padding, and the header of another file. All of
 * this works on a pipe too, which is read ahead no further than the answer needs. */
#ifndef EVE_TOOLS_AUDIOFILE_PARTS_TAIL_H
#define EVE_TOOLS_AUDIOFILE_PARTS_TAIL_H

#include "audiofile/chunks.h"

#define ID3V1_BYTES 128

/* Past any ID3, APE and Lyrics3 tags that start here. */
int64_t tail_skip_tags(port *file, int64_t at);

typedef struct {
    int64_t end;    /* of its chunks and tags */
    int64_t next;   /* where another file starts; 0 if none does */
    bool has_known; /* a tag, or a chunk of a well-known name */
    bool is_clean;  /* nothing but padding or another file comes after it */
} tail;

/* Walk over what starts here. syntax is NULL for a format without chunks, and declared_end is where
 * its header says that they end, or 0. */
tail tail_walk(port *file, int64_t at, const chunk_syntax *syntax, int64_t declared_end);

/* The first position from `from` up to `to` where a tail starts or the file ends; -1 if none. */
int64_t tail_search(port *file, int64_t from, int64_t to, const chunk_syntax *syntax);

#endif
