/* Decoding all the parts of a file, one after another, as one recording. */
#ifndef EVE_TOOLS_AUDIOFILE_PARTS_DECODER_H
#define EVE_TOOLS_AUDIOFILE_PARTS_DECODER_H

#include "audiofile/properties.h"

typedef struct decoder decoder;

/* Whether a pipe holds uncompressed WAV, which can be decoded as it arrives. */
bool decoder_can_stream(port *pipe);

/* Fills info, all but its name, and gives NULL on failure. path is NULL, or serves for formats that
 * are known by their names. The file and info must outlive the decoder. */
decoder *decoder_open(port *file, const char *path, sound_info *info, sound_refusal *why);
void decoder_close(decoder *d);

/* Read interleaved frames into one of the two buffers; the other is NULL. Fewer come only at the
 * end, or after an error that the file's port then holds. */
size_t decoder_read(decoder *d, float *floats, double *doubles, size_t max_frames);

/* What has been found so far, and so all there is once the end is reached. */
sound_verdict decoder_verdict(const decoder *d);

#endif
