/* Converting a whole recording to another sample rate, with libsamplerate. */
#ifndef EVE_DSP_RATE_H
#define EVE_DSP_RATE_H

#include <stddef.h>

typedef enum {
    EVE_RATE_QUICK, /* passes 80% of the band */
    EVE_RATE_GOOD   /* passes 90%, at twice the cost */
} eve_rate_quality;

/* Mono audio at ratio times its rate (1/256 to 256), aligned in time with the input. Gives
 * *n_out = ceil(n_frames * ratio) frames to free(), or NULL when out of memory. */
float *eve_rate_convert(const float *audio, size_t n_frames, double ratio, eve_rate_quality quality,
                        size_t *n_out);

#endif
