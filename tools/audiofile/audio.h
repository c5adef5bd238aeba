/* Whole recordings, for the tools that analyse them. */
#ifndef EVE_TOOLS_AUDIOFILE_AUDIO_H
#define EVE_TOOLS_AUDIOFILE_AUDIO_H

#include "audiofile/verdict.h"
#include "eve.h"

/* The most samples that a recording may hold in memory, 1 GiB of them: 101 minutes of one channel
 * at 44.1 kHz. recording_load_mono holds only the mix. */
#define RECORDING_MAX_SAMPLES ((size_t)1 << 28)

typedef struct {
    float *samples; /* interleaved and finite */
    size_t n_frames, n_channels;
    double rate_hz;
    double loop_start_s, loop_end_s; /* the file's own loop; both 0 if it has none */
    sound_verdict verdict;
} recording;

/* Read a file, or standard input for "-". Free the samples afterwards. */
bool recording_load(const char *path, recording *out, eve_error *error);

/* The same, mixed to one channel so that a voice on one side or in opposite polarity survives. */
bool recording_load_mono(const char *path, recording *out, eve_error *error);

/* Warn if the file was damaged, was not read to its end, or had a wrong length. */
static inline void
recording_warn(const char *path, const recording *audio)
{
    verdict_warn(path, audio->verdict, (double)audio->n_frames / audio->rate_hz);
}

/* Run the builder on a mono recording, with the file's own loop if it has one. If that loop will
 * not do, one is chosen, and unused_loop says why; otherwise it is "". Neither error is NULL. */
eve_status recording_build(eve_builder *builder, const recording *audio, eve_error *unused_loop,
                           eve_error *error);

/* Write a WAV file, with its loop, as outfile.h describes. Samples that all fit 16 bits exactly are
 * written so, and others as floats. */
bool recording_save(const char *path, const recording *audio, eve_error *error);

#endif
