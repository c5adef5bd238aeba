/* Sample rates: those that are accepted, and converting a whole recording with libsamplerate. */
#ifndef EVE_DSP_RATE_H
#define EVE_DSP_RATE_H

#include "eve.h"

/* Fails with EVE_ERR_ARG outside EVE_MIN_RATE_HZ..EVE_MAX_RATE_HZ. */
eve_status eve_rate_check(double rate_hz, eve_error *error);

typedef enum {
    EVE_RATE_QUICK, /* passes 80% of the band */
    EVE_RATE_GOOD   /* passes 90%, at twice the cost */
} eve_rate_quality;

/* Mono audio at ratio times its rate (1/256 to 256), aligned in time with the input. Gives
 * *n_out = ceil(n_frames * ratio) frames to free(), or NULL when out of memory. */
float *eve_rate_convert(const float *audio, size_t n_frames, double ratio, eve_rate_quality quality,
                        size_t *n_out);

/* The same, telling progress how far it is unless that is NULL. NULL also if it asks to stop. */
float *eve_rate_convert_watched(const float *audio, size_t n_frames, double ratio,
                                eve_rate_quality quality, eve_progress_reporter *progress,
                                void *context, size_t *n_out);

#endif
