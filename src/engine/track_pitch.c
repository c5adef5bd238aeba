/* The stream's pitch, for a whole recording. */
#include <stdlib.h>

#include "base/error.h"
#include "curve/limits.h"
#include "engine/intake.h"

static void
track(eve_intake *intake, const float *audio, size_t n_frames, double *f0_hz, size_t n_points)
{
    static const float silence[EVE_MAX_CHANNELS * EVE_MAX_HOP_FRAMES];
    size_t hop = intake->hop_frames, delay = eve_tracker_delay_hops(intake->tracker), taken = 0;
    for (size_t n_hops = 1; n_hops < n_points + delay; n_hops++) {
        size_t n = eve_min_size(hop, n_frames - taken);
        if (n > 0)
            eve_intake_add(intake, audio + taken * intake->n_channels, 0, n);
        eve_intake_add(intake, silence, n, hop - n);
        taken += n;
        float hz = eve_intake_end_hop(intake).f0_hz;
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
    eve_status status = eve_intake_init(&intake, rate_hz, n_channels, false, error);
    if (status == EVE_OK && n_frames / intake.hop_frames >= EVE_MAX_POINTS)
        status =
            eve_fail(error, EVE_ERR_LIMIT,
                     "the pitch can be tracked for %.0f minutes at most; take a part at a time",
                     floor((double)intake.hop_frames * EVE_MAX_POINTS / rate_hz / 60));
    if (status != EVE_OK) {
        eve_intake_release(&intake);
        return status;
    }
    size_t n_points = n_frames / intake.hop_frames + 1;
    double *times_s = calloc(n_points, sizeof *times_s), *f0_hz = calloc(n_points, sizeof *f0_hz);
    if (times_s && f0_hz) {
        for (size_t i = 0; i < n_points; i++)
            times_s[i] = (double)(i * intake.hop_frames) / rate_hz;
        track(&intake, audio, n_frames, f0_hz, n_points);
        status = eve_curve_new(EVE_CURVE_F0, times_s, f0_hz, n_points, out, error);
    } else {
        status = eve_fail_nomem(error);
    }
    free(times_s);
    free(f0_hz);
    eve_intake_release(&intake);
    return status;
}
