#include "dsp/rate.h"

#include <math.h>
#include <samplerate.h>
#include <stdlib.h>

#include "base/error.h"
#include "base/memory.h"

eve_status
eve_rate_check(double rate_hz, eve_error *error)
{
    if (!(rate_hz >= EVE_MIN_RATE_HZ && rate_hz <= EVE_MAX_RATE_HZ))
        return eve_fail(error, EVE_ERR_ARG, "the sample rate is %.0f Hz; it must be %d to %d Hz",
                        rate_hz, EVE_MIN_RATE_HZ, EVE_MAX_RATE_HZ);
    return EVE_OK;
}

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
