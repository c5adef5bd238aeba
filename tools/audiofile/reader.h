/* Reading audio in blocks, from a file or a pipe. A file that libsndfile refuses goes to ffmpeg. */
#ifndef EVE_TOOLS_AUDIOFILE_READER_H
#define EVE_TOOLS_AUDIOFILE_READER_H

#include "audiofile/properties.h"
#include "eve.h"

typedef struct reader reader;

/* Allow reader_rewind. A pipe is then copied to a temporary file first. */
#define READER_REWINDS 1u

/* "-" is standard input, and path must outlive the reader. Rates and channel counts that libeve
 * does not take are refused. */
bool reader_open(const char *path, unsigned flags, reader **out, eve_error *error);
void reader_close(reader *in);

const sound_info *reader_describe(const reader *in);

/* Read up to max_frames interleaved frames, exactly as stored: a double holds any sample. Fewer
 * come only at the end. */
bool reader_read(reader *in, double *samples, size_t max_frames, size_t *n_frames,
                 eve_error *error);

/* The same, which is exact too unless format_needs_doubles. */
bool reader_read_floats(reader *in, float *samples, size_t max_frames, size_t *n_frames,
                        eve_error *error);

bool reader_rewind(reader *in, eve_error *error);

/* Complete once the end is reached. A truncated file is one whose verdict names a flaw. */
sound_verdict reader_verdict(const reader *in);
bool reader_truncated(const reader *in);

/* Whether this path leads to the file being read. */
bool reader_is_at(const reader *in, const char *path);

#endif
