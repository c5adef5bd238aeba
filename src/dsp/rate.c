#include "dsp/rate.h"

#include <math.h>
#include <samplerate.h>
#include <stdlib.h>

#include "base/memory.h"

float *
eve_rate_convert(const float *audio, size_t n_frames, double ratio, eve_rate_quality quality,
                 size_t *n_out)
{
    *n_out = (size_t)ceil((double)n_frames * ratio);
    float *out = eve_calloc_aligned(*n_out, sizeof *out);
    if (!out || n_frames == 0)
        return out;
    SRC_DATA data = {.data_in = audio,
                     .data_out = out,
                     .input_frames = (long)n_frames,
                     .output_frames = (long)*n_out,
                     .src_ratio = ratio};
    if (src_simple(&data, quality == EVE_RATE_GOOD ? SRC_SINC_MEDIUM_QUALITY : SRC_SINC_FASTEST,
                   1)) {
        free(out);
        return NULL;
    }
    return out;
}
