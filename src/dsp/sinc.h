/* A moving read head: windowed-sinc interpolation at exact positions, which libsamplerate does not
 * report. Flat within 0.1 dB up to 0.37 of the source's rate; it does not low-pass for a step
 * above 1. */
#ifndef EVE_DSP_SINC_H
#define EVE_DSP_SINC_H

#include <stddef.h>

/* Samples that are read on either side of a position. */
enum {
    EVE_SINC_REACH = 8
};

typedef struct eve_sinc eve_sinc;

/* NULL when out of memory. Release it with free(). */
eve_sinc *eve_sinc_new(void);

/* out[i] = source at position + i * step, for position >= 0. */
void eve_sinc_read(const eve_sinc *sinc, const float *source, double position, double step,
                   float *out, size_t n);

#endif
