/* Passing one file through a stream into another, sample for sample.
 *
 * A reader gives the samples, and what else the file holds: parts/ finds its audio, chunks.c and
 * preface.c gather its tags, and ffmpeg.c decodes what libsndfile cannot. formats.c picks the
 * output's format, and a writer puts the samples there with what metadata.c carries over. All bytes
 * go through a port. audio.h uses the same reader and writer for whole recordings in memory. None
 * of this runs on an audio thread, and different files may be handled on different threads. */
#ifndef EVE_TOOLS_AUDIOFILE_RENDER_H
#define EVE_TOOLS_AUDIOFILE_RENDER_H

#include "audiofile/verdict.h"
#include "cli/effect.h"

typedef struct {
    const char *in_path, *out_path; /* "-" for standard input and output */
    int format;                     /* libsndfile's; 0 to go by out_path and the input */
    double start_s, end_s;          /* write only this stretch, with no tags; both 0 for all */
    /* NULL, or called after each block. share is negative if the length is unknown. */
    void (*progress)(void *context, double done_s, double share);
    void *context;
} render_job;

/* What a user may want to be warned of. */
typedef struct {
    double length_s;   /* of the input, as far as it was read */
    double too_high_s; /* sung above the tracker's range */
    bool voiced, changed;
    sound_verdict verdict;
    bool overran; /* the header of a piped output says less than followed it */
    bool had_non_finite;
    bool clipped;
    bool limited; /* the input is well above full scale, which the output's format is not */
    bool lost_chunks;
    int narrowed_to_bits; /* 0 unless the output is coarser than the input */
} render_report;

bool render_file(const effect *how, const render_job *job, render_report *report, eve_error *error);

#endif
