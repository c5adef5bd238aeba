/* The frame of a WAV file around its samples. libsndfile cannot write one to a pipe, nor decide at
 * the end between plain WAV and RF64 without changing the "fmt " chunk. */
#ifndef EVE_TOOLS_AUDIOFILE_WAV_H
#define EVE_TOOLS_AUDIOFILE_WAV_H

#include "audiofile/chunks.h"

typedef struct {
    chunk_list chunks; /* all that comes before the samples */
    int64_t frame_bytes;
    bool has_room; /* for the 64-bit sizes of RF64 (EBU Tech 3306) */
    bool is_rf64;  /* even if plain WAV would do */
} wav_layout;

/* Whether plain WAV can hold so many frames. */
bool wav_fits(const wav_layout *layout, int64_t n_frames);

/* Write all that comes before the samples, whose size does not depend on n_frames: -1 if unknown.
 */
bool wav_write_header(const wav_layout *layout, int64_t n_frames, port *file);

#endif
