/* Where the audio of a file really lies. libsndfile believes the first header, so it stops early in
 * the file of a recorder that crashed and in files that were joined, and it plays a tag that
 * follows samples of unknown length.
 *
 * Here a file is a run of parts, each with a header of its own. chunked.c, flac.c and mp3.c measure
 * a part of their formats and note which sizes in its header are wrong; tail.c knows the tags and
 * headers that may follow audio. decoder.c then shows libsndfile one part at a time, with those
 * sizes mended. The file itself is never changed. None of this runs on an audio thread. */
#ifndef EVE_TOOLS_AUDIOFILE_PARTS_PARTS_H
#define EVE_TOOLS_AUDIOFILE_PARTS_PARTS_H

#include "audiofile/port.h"

/* Why some of a file may not have been read, in words that follow its name. */
#define FLAW_DAMAGED "cut short or damaged"
#define FLAW_MORE "goes on with audio of another format, or with unknown data"
#define FLAW_STREAMS "holds several streams, of which only the first is read"
#define FLAW_NO_LIBOGG "may hold more tags and streams, which a build without libogg cannot see"

typedef enum {
    PART_OTHER, /* left to libsndfile */
    PART_CHUNKED,
    PART_FLAC,
    PART_MP3,
    PART_OGG,
} part_kind;

/* Positions count from the start of the file. */
typedef struct {
    part_kind kind;
    int64_t start, end;             /* with its header and tags */
    int64_t audio_start, audio_end; /* the samples, or a codec's frames */
    int64_t next;                   /* where the next part starts; 0 if there is none */
    int64_t n_frames;               /* what a FLAC header said before it was mended; else 0 */
    port_patches patches;
    bool outgrew;     /* it holds more than its header says */
    const char *flaw; /* NULL or a FLAW_ */
} part;

/* In a file that can seek. The frames of an MP3 may come after junk, if it is named as one. */
part part_find(port *file, int64_t start, bool is_named_mp3);

/* Each gives false if the part at `start` is of another format. */
bool flac_find(port *file, int64_t start, part *out);
bool mp3_find(port *file, int64_t start, bool skips_junk, part *out);

#endif
