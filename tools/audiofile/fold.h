/* Mixing channels into one, so that a voice which is on one side, on both or in opposite polarity
 * comes out as it is on the loudest channel. Needs nothing but eve.h. */
#ifndef EVE_TOOLS_AUDIOFILE_FOLD_H
#define EVE_TOOLS_AUDIOFILE_FOLD_H

#include "eve.h"

/* Start from {.n_channels = n}. */
typedef struct {
    size_t n_channels;
    uint64_t n_frames;
    double sum[EVE_MAX_CHANNELS];
    double products[EVE_MAX_CHANNELS][EVE_MAX_CHANNELS];
} fold_moments;

/* Measure all of the interleaved audio, in blocks of any size; then weigh; then fold it. */
void fold_measure(fold_moments *m, const double *samples, size_t n_frames);
void fold_weigh(const fold_moments *m, double *weights);
void fold_in_place(double *samples, size_t n_frames, size_t n_channels, const double *weights);

#endif
