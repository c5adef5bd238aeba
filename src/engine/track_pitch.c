/* The stream's pitch, for a whole recording. */
#include <stdlib.h>

#include "base/error.h"
#include "curve/limits.h"
#include "engine/intake.h"

/* Silence follows the audio. */
static float
hear_hop(eve_intake *intake, const float *audio, size_t n_frames)
{
    size_t n_channels = intake->input->n_channels, n = intake->input->hop_frames;
    float samples[EVE_MAX_CHANNELS][EVE_MAX_HOP_FRAMES];
    const float *hops[EVE_MAX_CHANNELS];
    for (size_t c = 0; c < n_channels; c++) {
        for (size_t i = 0, frame = (size_t)intake->hop * n; i < n; i++, frame++)
            samples[c][i] = frame < n_frames ? audio[frame * n_channels + c] : 0;
        hops[c] = samples[c];
    }
    eve_intake_add(intake, hops, 0, n);
    return eve_intake_end_hop(intake, hops).f0_hz;
}

static void
track(eve_intake *intake, const float *audio, size_t n_frames, double *f0_hz, size_t n_points)
{
    size_t delay = intake->delay_hops;
    eve_intake_restart(intake, 0);
    for (size_t n_hops = 1; n_hops < n_points + delay; n_hops++) {
        float hz = hear_hop(intake, audio, n_frames);
        if (n_hops >= delay && hz > 0)
            f0_hz[n_hops - delay] = eve_clamp(hz, EVE_MIN_F0_HZ, EVE_MAX_F0_HZ);
    }
}

eve_status
eve_track_pitch(const float *audio, size_t n_frames, size_t n_channels, double rate_hz,
                eve_curve **out, eve_error *error)
{
    *out = NULL;
    eve_intake intake;
    eve_input input;
    eve_status status = eve_intake_init(&intake, &input, rate_hz, n_channels, 0, error);
    if (status == EVE_OK && n_frames / input.hop_frames >= EVE_MAX_POINTS)
        status =
            eve_fail(error, EVE_ERR_LIMIT,
                     "the pitch can be tracked for %.0f minutes at most; take a part at a time",
                     floor((double)input.hop_frames * EVE_MAX_POINTS / rate_hz / 60));
    if (status != EVE_OK) {
        eve_intake_release(&intake);
        return status;
    }
    size_t n_points = n_frames / input.hop_frames + 1;
    double *times_s = calloc(n_points, sizeof *times_s), *f0_hz = calloc(n_points, sizeof *f0_hz);
    if (times_s && f0_hz && eve_input_allocate(&input, 1)) {
        for (size_t i = 0; i < n_points; i++)
            times_s[i] = eve_input_time_s(&input, (int64_t)i);
        track(&intake, audio, n_frames, f0_hz, n_points);
        status = eve_curve_new(EVE_CURVE_F0, times_s, f0_hz, n_points, out, error);
    } else {
        status = eve_fail_nomem(error);
    }
    free(times_s);
    free(f0_hz);
    eve_input_release(&input);
    eve_intake_release(&intake);
    return status;
}
