/* The tracker's front end: the band from 45 Hz to 2.5 kHz, at about 11 kHz whatever the input. */
#ifndef EVE_VOICE_PITCH_BANDPASS_H
#define EVE_VOICE_PITCH_BANDPASS_H

#include <stdbool.h>

#include "dsp/vector.h"

/* Every hop of input becomes one block of this many samples. */
#define EVE_BANDPASS_BLOCK EVE_TILE

typedef struct {
    size_t hop_frames, n_taps;
    double rate_hz; /* of the output */
    double delay;   /* of the low-pass, in output samples */
    float *kernels; /* n_taps for each of four successive samples, after which they repeat */
    float *input;   /* n_taps earlier frames, then the hop */
    float *ones;    /* for a hop */
    double gain, feedback[2];
    float inputs[2];            /* the high-pass's latest two */
    double last[2], earlier[2]; /* the high-pass's state, and its understudy's */
    const eve_vector_ops *ops;
} eve_bandpass;

/* False when out of memory. Release the band either way. */
bool eve_bandpass_init(eve_bandpass *band, double rate_hz, size_t hop_frames);
void eve_bandpass_release(eve_bandpass *band);
void eve_bandpass_reset(eve_bandpass *band);

/* The high-pass's understudy takes over, and a new one starts from rest. */
void eve_bandpass_hand_over(eve_bandpass *band);

/* Filter a hop into a block. Returns the variance of the hop, over its whole bandwidth. */
float eve_bandpass_step(eve_bandpass *band, const float *hop, float *block);

#endif
