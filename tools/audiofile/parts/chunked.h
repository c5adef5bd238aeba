/* Formats whose header gives the size of the samples: WAV, RF64, Wave64, AIFF, CAF and AU. */
#ifndef EVE_TOOLS_AUDIOFILE_PARTS_CHUNKED_H
#define EVE_TOOLS_AUDIOFILE_PARTS_CHUNKED_H

#include "audiofile/parts/parts.h"
#include "audiofile/parts/tail.h"

/* A size in the header, which counts the bytes from `origin` on. */
typedef struct {
    int64_t at, origin;
    size_t n_bytes; /* 0 if the format has none */
} size_field;

typedef struct {
    part part; /* until is_over, audio_end is only as far as the samples are known to go */
    bool is_over;
    const chunk_syntax *syntax; /* NULL for AU */
    size_field file_size, audio_size;
    int64_t declared_end;       /* of the whole; 0 if unknown */
    int64_t declared_audio_end; /* -1 if unknown */
    bool has_byte_frames;
} chunked;

/* Read a header up to its samples. False if it is of another format, or too damaged. */
bool chunked_open(port *file, int64_t start, chunked *out);

/* Go on until the samples are over or are known to reach this position. A size that the header
 * gives is believed as far as it goes, so a file that is cut short ends earlier. */
void chunked_follow(port *file, chunked *c, int64_t position);

/* For a file that can seek, once it is over: note if it is cut short, and patch the sizes. */
void chunked_mend(const port *file, chunked *c);

#endif
