/* The tracker's front end: the band from 45 Hz to 2.5 kHz, at about 11 kHz whatever the input. */
#ifndef EVE_ANALYSIS_TRACKER_BAND_H
#define EVE_ANALYSIS_TRACKER_BAND_H

#include <stdbool.h>
#include <stddef.h>

/* Every hop of input becomes one block of this many samples. */
#define EVE_BAND_BLOCK 32

typedef struct {
    size_t hop_frames, n_taps;
    double rate_hz; /* of the output */
    double delay;   /* of the low-pass, in output samples */
    float *kernels; /* n_taps for each sample of a block */
    float *input;   /* n_taps earlier frames, then the hop */
    double gain, feedback[2], state[2];
    bool started, avx2;
} eve_band;

/* False when out of memory. Release the band either way. */
bool eve_band_init(eve_band *band, double rate_hz, size_t hop_frames);
void eve_band_release(eve_band *band);
void eve_band_reset(eve_band *band);

/* Filter a hop into a block. Returns the variance of the hop, over its whole bandwidth. */
float eve_band_step(eve_band *band, const float *hop, float *block);

#endif
