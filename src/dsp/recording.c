#include "dsp/recording.h"

#include "base/error.h"
#include "dsp/maths.h"
#include "dsp/rate.h"

#define RUMBLE_HZ 25.0
/* The converter takes what lies beyond the ends for silence, which makes a step of any DC. */
#define EDGE_FRAMES 60

eve_status
eve_recording_check(const float *audio, size_t n_frames, double rate_hz, eve_error *error)
{
    eve_status status = eve_rate_check(rate_hz, error);
    if (status != EVE_OK)
        return status;
    for (size_t i = 0; i < n_frames; i++) {
        if (!(fabsf(audio[i]) < 1e30f))
            return eve_fail(error, EVE_ERR_ARG, "sample %zu is not a usable number", i);
    }
    return EVE_OK;
}

static void
remove_rumble(float *x, size_t n)
{
    size_t edge = eve_min_size(EDGE_FRAMES, n / 2);
    double mean = 0;
    for (size_t i = edge; i < n - edge; i++)
        mean += x[i] / (double)(n - 2 * edge);
    double low = mean;
    for (size_t i = 0; i < n; i++) {
        double sample = i >= edge && i < n - edge ? x[i] : low;
        low += (sample - low) * (EVE_TAU * RUMBLE_HZ / EVE_RECORDING_RATE_HZ);
        /* Far below any recording's noise, and it keeps denormal numbers out of silences. */
        low = fabs(low) < 1e-15 ? 0 : low;
        x[i] = (float)(sample - low);
    }
}

bool
eve_recording_prepare_watched(const float *audio, size_t n_frames, double rate_hz,
                              eve_progress_reporter *progress, void *context, eve_recording *out)
{
    *out = (eve_recording){.top_hz = fmin(0.43 * rate_hz, 0.4 * EVE_RECORDING_RATE_HZ)};
    out->samples = eve_rate_convert_watched(audio, n_frames, EVE_RECORDING_RATE_HZ / rate_hz,
                                            EVE_RATE_QUICK, progress, context, &out->n_frames);
    if (!out->samples)
        return false;
    remove_rumble(out->samples, out->n_frames);
    float peak = 0;
    for (size_t i = 0; i < out->n_frames; i++)
        peak = fabsf(out->samples[i]) > peak ? fabsf(out->samples[i]) : peak;
    for (size_t i = 0; peak > 0 && i < out->n_frames; i++)
        out->samples[i] /= peak;
    out->scale = peak;
    return true;
}

bool
eve_recording_prepare(const float *audio, size_t n_frames, double rate_hz, eve_recording *out)
{
    return eve_recording_prepare_watched(audio, n_frames, rate_hz, NULL, NULL, out);
}

eve_recording
eve_recording_part(const eve_recording *sound, double start_s, double end_s)
{
    double n = (double)sound->n_frames;
    double first = eve_clamp(round(start_s * EVE_RECORDING_RATE_HZ), 0, n);
    eve_recording part = *sound;
    part.samples += (size_t)first;
    part.n_frames = (size_t)(eve_clamp(round(end_s * EVE_RECORDING_RATE_HZ), first, n) - first);
    return part;
}

void
eve_recording_window(const eve_recording *sound, ptrdiff_t first, const float *window, size_t n,
                     float *out)
{
    size_t from = (size_t)eve_clamp((double)-first, 0, (double)n);
    size_t to = (size_t)eve_clamp((double)sound->n_frames - (double)first, (double)from, (double)n);
    for (size_t i = 0; i < from; i++)
        out[i] = 0;
    for (size_t i = from; i < to; i++)
        out[i] = sound->samples[first + (ptrdiff_t)i] * window[i];
    for (size_t i = to; i < n; i++)
        out[i] = 0;
}
