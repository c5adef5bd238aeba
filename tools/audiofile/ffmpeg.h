/* Decoding what libsndfile cannot, such as a phone's .m4a and video, if ffmpeg is installed. */
#ifndef EVE_TOOLS_AUDIOFILE_FFMPEG_H
#define EVE_TOOLS_AUDIOFILE_FFMPEG_H

#include "audiofile/port.h"

typedef enum {
    FFMPEG_WHOLE,
    FFMPEG_DAMAGED, /* it gave what it could */
    FFMPEG_REFUSED,
    FFMPEG_MISSING,
} ffmpeg_result;

/* Write the file's first audio track to an empty port that seeks, as a WAV file of floats. No shell
 * is run, and no address or playlist is followed. A failed write stays in the port. */
ffmpeg_result ffmpeg_decode(const char *path, port *wav);

#endif
