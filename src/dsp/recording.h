/* A recording in the form that the analysis of rough voices works on. */
#ifndef EVE_DSP_RECORDING_H
#define EVE_DSP_RECORDING_H

#include "eve.h"

/* The lowest rate at which the quick converter passes the top roughness band, up to 8 kHz. */
#define EVE_RECORDING_RATE_HZ 20000.0

/* Mono, free of DC and rumble, and peaking at 1 unless it is all zero. */
typedef struct {
    float *samples;
    size_t n_frames;
    double top_hz; /* nothing above this comes from the recording */
    double scale;  /* a sample times this has the recording's own level */
} eve_recording;

/* Check that mono audio is finite and at a supported rate. */
eve_status eve_recording_check(const float *audio, size_t n_frames, double rate_hz,
                               eve_error *error);

/* From audio that passes the check. False when out of memory. Free the samples afterwards. */
bool eve_recording_prepare(const float *audio, size_t n_frames, double rate_hz, eve_recording *out);

/* The same, with the progress of eve_rate_convert_watched. */
bool eve_recording_prepare_watched(const float *audio, size_t n_frames, double rate_hz,
                                   eve_progress_reporter *progress, void *context,
                                   eve_recording *out);

/* A view of the same samples, clipped to what there is. */
eve_recording eve_recording_part(const eve_recording *sound, double start_s, double end_s);

static inline double
eve_recording_length_s(const eve_recording *sound)
{
    return (double)sound->n_frames / EVE_RECORDING_RATE_HZ;
}

/* The n samples from index first on, times the window, with silence beyond the ends. */
void eve_recording_window(const eve_recording *sound, ptrdiff_t first, const float *window,
                          size_t n, float *out);

#endif
