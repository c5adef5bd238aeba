/* XSX on a whole recording, for the library's users. */
#include <stdlib.h>

#include "base/error.h"
#include "dsp/maths.h"
#include "xsx/xsx.h"

/* More than the salience function can have in its range. */
enum {
    MOST_PEAKS = 32
};

struct eve_excitation {
    eve_recording sound;
    eve_xsx *xsx;
};

eve_status
eve_excitation_new(const float *audio, size_t n_frames, double rate_hz, eve_excitation **out,
                   eve_error *error)
{
    *out = NULL;
    eve_status status = eve_recording_check(audio, n_frames, rate_hz, error);
    if (status != EVE_OK)
        return status;
    eve_excitation *excitation = calloc(1, sizeof *excitation);
    if (excitation && eve_recording_prepare(audio, n_frames, rate_hz, &excitation->sound))
        excitation->xsx = eve_xsx_new(EVE_MIN_PERIODICITY_HZ, EVE_MAX_F0_HZ);
    if (!excitation || !excitation->xsx) {
        eve_excitation_free(excitation);
        return eve_fail_nomem(error);
    }
    *out = excitation;
    return EVE_OK;
}

void
eve_excitation_free(eve_excitation *excitation)
{
    if (!excitation)
        return;
    free(excitation->sound.samples);
    eve_xsx_free(excitation->xsx);
    free(excitation);
}

size_t
eve_excitation_peaks(eve_excitation *excitation, double start_s, double end_s, double *hz,
                     double *salience, size_t most)
{
    /* A second beyond either end there is only silence, as there is further out. */
    double last_s = eve_recording_length_s(&excitation->sound) + 1;
    start_s = eve_clamp(start_s, -1, last_s);
    eve_xsx_measure_mean(excitation->xsx, &excitation->sound, start_s,
                         eve_clamp(end_s, start_s, last_s));
    eve_xsx_peak peaks[MOST_PEAKS];
    size_t n = eve_xsx_peaks(excitation->xsx, peaks, eve_min_size(most, MOST_PEAKS));
    for (size_t i = 0; i < n; i++) {
        hz[i] = peaks[i].hz;
        salience[i] = peaks[i].salience;
    }
    return n;
}
