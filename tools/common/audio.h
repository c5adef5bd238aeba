/* Whole recordings, for the tools that analyse them. */
#ifndef EVE_TOOLS_AUDIO_H
#define EVE_TOOLS_AUDIO_H

#include "eve.h"

typedef struct {
    float *samples; /* interleaved and finite */
    size_t n_frames, n_channels;
    double rate_hz;
    double loop_start_s, loop_end_s; /* the file's own loop; both 0 if it has none */
} recording;

/* Read a file, or standard input for "-". Free the samples afterwards. */
bool recording_load(const char *path, recording *out, eve_error *error);

/* The same, mixed to one channel so that a voice on one side or in opposite polarity survives. */
bool recording_load_mono(const char *path, recording *out, eve_error *error);

/* Write a WAV file under a temporary name and rename it. Samples that all fit 16 bits exactly are
 * written so, and others as floats. */
bool recording_save(const char *path, const recording *audio, eve_error *error);

#endif
