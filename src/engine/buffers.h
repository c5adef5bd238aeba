/* The caller's audio, interleaved or planar: frame i of channel c is channels[c][i * stride]. */
#ifndef EVE_ENGINE_BUFFERS_H
#define EVE_ENGINE_BUFFERS_H

#include "eve.h"

typedef struct {
    const float *channels[EVE_MAX_CHANNELS];
    size_t stride;
} eve_source;

typedef struct {
    float *channels[EVE_MAX_CHANNELS];
    size_t stride;
} eve_sink;

static inline eve_source
eve_source_interleaved(const float *samples, size_t n_channels)
{
    eve_source source = {.stride = n_channels};
    for (size_t c = 0; c < n_channels; c++)
        source.channels[c] = samples + c;
    return source;
}

/* Of any length. */
static inline eve_source
eve_source_silent(void)
{
    static const float zeros[EVE_MAX_CHANNELS];
    eve_source source = eve_source_interleaved(zeros, EVE_MAX_CHANNELS);
    source.stride = 0;
    return source;
}

static inline eve_sink
eve_sink_interleaved(float *samples, size_t n_channels)
{
    eve_sink sink = {.stride = n_channels};
    for (size_t c = 0; c < n_channels; c++)
        sink.channels[c] = samples + c;
    return sink;
}

#endif
