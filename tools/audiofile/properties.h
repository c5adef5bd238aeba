/* What a sound file is like, apart from its samples. */
#ifndef EVE_TOOLS_AUDIOFILE_PROPERTIES_H
#define EVE_TOOLS_AUDIOFILE_PROPERTIES_H

#include "audiofile/chunks.h"
#include "audiofile/verdict.h"

typedef struct {
    const char *name; /* for messages */
    int format;       /* libsndfile's */
    int rate_hz;
    size_t n_channels;
    int64_t n_frames; /* as promised, though a damaged file may break that; -1 if unknown */
    bool is_stream;   /* it arrives as it is made */
    SNDFILE *header;  /* to ask for tags and loops; may be NULL */
    chunk_list chunks;
} sound_info;

#endif
