/* Choosing an output's container and encoding. Formats are libsndfile's. */
#ifndef EVE_TOOLS_AUDIOFILE_FORMATS_H
#define EVE_TOOLS_AUDIOFILE_FORMATS_H

#include "audiofile/properties.h"
#include "eve.h"

/* Ogg Opus and MPEG, which older headers of libsndfile do not name. */
#define FORMAT_OPUS 0x0064
#define FORMAT_MPEG 0x230000
#define FORMAT_MP3 0x0082

/* What ffmpeg has decoded, from a format that cannot be written again. */
#define FORMAT_FOREIGN (SF_FORMAT_RAW | SF_FORMAT_SUBMASK)

/* The container that the path's extension names, WAV if it has none, with the source's encoding or
 * the nearest one that the container holds. */
bool format_choose(const char *path, const sound_info *source, int *format, eve_error *error);

int format_container(int format);
int format_encoding(int format);
bool format_is_wav(int format); /* RF64 too */

/* The bits of a whole-number sample once decoded; 0 for floating point and perceptual codecs. */
int format_bits(int format);

/* The bytes of a sample that is stored by itself; 0 for codecs that work in blocks. */
int format_sample_bytes(int format);

/* Whether samples are stored in floating point, and so have no full scale. */
bool format_is_floating(int format);

/* Whether a float cannot hold every sample exactly. */
bool format_needs_doubles(int format);

/* Whether a lossless source loses precision in this format, which is not a perceptual codec. */
bool format_narrows(int source, int format);

#endif
