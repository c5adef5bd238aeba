/* Writing audio in blocks, to a file that appears whole or not at all, or to a pipe. */
#ifndef EVE_TOOLS_AUDIOFILE_WRITER_H
#define EVE_TOOLS_AUDIOFILE_WRITER_H

#include "audiofile/properties.h"
#include "eve.h"

typedef struct writer writer;

/* The file takes its rate, channels, greatest length and metadata from source. "-" is standard
 * output, and path must outlive the writer. */
bool writer_open(const char *path, int format, const sound_info *source, writer **out,
                 eve_error *error);

/* Write finite, interleaved frames, rounded to the nearest value that the format holds. */
bool writer_write(writer *out, const double *samples, size_t n_frames, eve_error *error);
bool writer_write_floats(writer *out, const float *samples, size_t n_frames, eve_error *error);

/* Whether more has been written than a header that has gone down a pipe says. */
bool writer_overran(const writer *out);

/* Whether any sample so far lay beyond full scale in a format that ends there. */
bool writer_clipped(const writer *out);

/* Each of these frees the writer. writer_discard accepts NULL. */
bool writer_commit(writer *out, eve_error *error);
void writer_discard(writer *out);

#endif
