/* Analysis, the change of roughness, and synthesis. */
#include <stdlib.h>
#include <string.h>

#include "base/error.h"
#include "base/memory.h"
#include "dsp/series.h"
#include "vocoder/vocoder.h"

/* Shrink each cycle's departure from the mean, and give the power that it loses to the mean. */
static void
smooth_pulse(eve_pulse *pulse, double roughness)
{
    float kept = 1 - pulse->voicing * (float)(1 - roughness);
    for (eve_pulse_part *part = pulse->parts; part < pulse->parts + pulse->n_parts; part++) {
        float mean = sqrtf(1 - kept * kept * (1 - part->steady * part->steady));
        part->gain =
            (eve_complex){mean + kept * (part->gain.re - part->steady), kept * part->gain.im};
        part->noise *= kept;
    }
}

/* The envelope is measured without DC and at a peak of about 1, whatever the recording's level. */
static bool
rebuild(const eve_pulse_train *pulses, const float *audio, size_t n_frames, double rate_hz,
        float *out)
{
    eve_recording original = {eve_duplicate(audio, n_frames, sizeof *audio), n_frames, 0, 0};
    if (!original.samples)
        return false;
    float mean = (float)eve_series_mean(audio, n_frames), peak = 0;
    for (size_t i = 0; i < n_frames; i++)
        peak = fabsf(audio[i] - mean) > peak ? fabsf(audio[i] - mean) : peak;
    for (size_t i = 0; i < n_frames; i++)
        original.samples[i] = peak > 0 ? (audio[i] - mean) / peak : 0;
    memset(out, 0, n_frames * sizeof *out);
    bool ok = eve_pulse_train_play(pulses, &original, rate_hz, out);
    for (size_t i = 0; i < n_frames; i++)
        out[i] *= peak;
    free(original.samples);
    return ok;
}

static eve_status
check(const float *audio, size_t n_frames, double rate_hz, double f0_hz, double roughness,
      eve_error *error)
{
    if (!(roughness >= 0 && roughness <= 1))
        return eve_fail(error, EVE_ERR_ARG, "the roughness must be from 0 to 1");
    if (!(f0_hz <= 0 || (f0_hz >= EVE_MIN_F0_HZ && f0_hz <= EVE_MAX_F0_HZ)))
        return eve_fail(error, EVE_ERR_ARG, "the pitch must be from %d to %d Hz", EVE_MIN_F0_HZ,
                        EVE_MAX_F0_HZ);
    if (rate_hz > 0 && (double)n_frames > EVE_MAX_RESYNTHESIS_S * rate_hz)
        return eve_fail(error, EVE_ERR_LIMIT, "at most %d minutes are rebuilt at a time",
                        EVE_MAX_RESYNTHESIS_S / 60);
    return eve_recording_check(audio, n_frames, rate_hz, error);
}

eve_status
eve_resynthesize(const float *audio, size_t n_frames, double rate_hz, double f0_hz,
                 double roughness, float *out, eve_error *error)
{
    eve_status status = check(audio, n_frames, rate_hz, f0_hz, roughness, error);
    if (status != EVE_OK || n_frames == 0)
        return status;
    eve_recording sound = {0};
    eve_contour contour = {0};
    eve_pulse_train pulses = {0};
    bool pitched = false;
    bool ok = eve_recording_prepare(audio, n_frames, rate_hz, &sound) &&
              eve_vocoder_pitch(&sound, f0_hz, &contour, &pitched);
    if (ok && !pitched && roughness < 1) {
        status =
            eve_fail(error, EVE_ERR_UNSUITABLE,
                     "the sound has no pitch, so there is no clean voice to smooth it towards");
    } else {
        ok = ok && eve_pulse_train_measure(&sound, &contour, &pulses) &&
             eve_pulse_train_split(&pulses, pitched);
        for (size_t i = 0; ok && i < pulses.n; i++)
            smooth_pulse(&pulses.items[i], roughness);
        if (!ok || !rebuild(&pulses, audio, n_frames, rate_hz, out))
            status = eve_fail_nomem(error);
    }
    free(sound.samples);
    free(contour.f0_hz);
    free(pulses.items);
    free(pulses.parts);
    return status;
}
