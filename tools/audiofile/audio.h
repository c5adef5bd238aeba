/* Whole recordings, for the tools that analyse them. */
#ifndef EVE_TOOLS_AUDIOFILE_AUDIO_H
#define EVE_TOOLS_AUDIOFILE_AUDIO_H

#include "eve.h"

/* The most samples that a recording may hold in memory, 1 GiB of them: 101 minutes of one channel
 * at 44.1 kHz. recording_load_mono holds only the mix. */
#define RECORDING_MAX_SAMPLES ((size_t)1 << 28)

typedef struct {
    float *samples; /* interleaved and finite */
    size_t n_frames, n_channels;
    double rate_hz;
    double loop_start_s, loop_end_s; /* the file's own loop; both 0 if it has none */
    bool truncated; /* the file is cut short or damaged, and this is what could be read: warn */
} recording;

/* Read a file, or standard input for "-". Free the samples afterwards. */
bool recording_load(const char *path, recording *out, eve_error *error);

/* The same, mixed to one channel so that a voice on one side or in opposite polarity survives. */
bool recording_load_mono(const char *path, recording *out, eve_error *error);

/* Write a WAV file, with its loop, as outfile.h describes. Samples that all fit 16 bits exactly are
 * written so, and others as floats. */
bool recording_save(const char *path, const recording *audio, eve_error *error);

#endif
