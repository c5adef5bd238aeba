#include "dsp/rate.h"

#include <math.h>
#include <samplerate.h>
#include <stdlib.h>

#include "base/error.h"
#include "base/memory.h"
#include "dsp/maths.h"

enum {
    STEP_FRAMES = 65536 /* of output, between two reports of progress */
};

eve_status
eve_rate_check(double rate_hz, eve_error *error)
{
    if (!(rate_hz >= EVE_MIN_RATE_HZ && rate_hz <= EVE_MAX_RATE_HZ))
        return eve_fail(error, EVE_ERR_ARG, "the sample rate is %.0f Hz; it must be %d to %d Hz",
                        rate_hz, EVE_MIN_RATE_HZ, EVE_MAX_RATE_HZ);
    return EVE_OK;
}

float *
eve_rate_convert_watched(const float *audio, size_t n_frames, double ratio,
                         eve_rate_quality quality, eve_progress_reporter *progress, void *context,
                         size_t *n_out)
{
    *n_out = (size_t)ceil((double)n_frames * ratio);
    float *out = eve_calloc_aligned(*n_out, sizeof *out);
    if (!out || n_frames == 0)
        return out;
    SRC_STATE *converter =
        src_new(quality == EVE_RATE_GOOD ? SRC_SINC_MEDIUM_QUALITY : SRC_SINC_FASTEST, 1, NULL);
    SRC_DATA data = {
        .data_in = audio, .input_frames = (long)n_frames, .end_of_input = 1, .src_ratio = ratio};
    bool ok = converter;
    for (size_t done = 0; ok && done < *n_out; done += STEP_FRAMES) {
        data.data_out = out + done;
        data.output_frames = (long)eve_min_size(STEP_FRAMES, *n_out - done);
        ok = (!progress || progress(context, (double)done / (double)*n_out)) &&
             src_process(converter, &data) == 0;
        data.data_in += data.input_frames_used;
        data.input_frames -= data.input_frames_used;
    }
    src_delete(converter);
    if (ok)
        return out;
    free(out);
    return NULL;
}

float *
eve_rate_convert(const float *audio, size_t n_frames, double ratio, eve_rate_quality quality,
                 size_t *n_out)
{
    return eve_rate_convert_watched(audio, n_frames, ratio, quality, NULL, NULL, n_out);
}
