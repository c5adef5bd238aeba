/* The singing tracker is the surer on clean voices and quick notes, and the analysis of rough
 * voices on growls, where the tracker finds nothing, the macro period or a harmonic. */
#include <stdlib.h>

#include "dsp/series.h"
#include "notes/sampled_note.h"
#include "rough/stretches.h"
#include "vocoder/vocoder.h"

/* The pace at which a sound with no pitch is cut up: quick enough to follow its modulation. */
#define PITCHLESS_HZ 200.0
/* A pitch that followed the macro period would take the roughness out of the pulses. */
#define SMOOTH_S 0.05
/* This far from the glottal pitch, the tracker is on a macro period or on one strong harmonic. */
#define APART 1.8
#define SHORTEST_NOTE_S 0.15

static bool
gather(const eve_recording *sound, double near_hz, eve_contour *track)
{
    if (near_hz < 0 && !eve_sung_track(sound, 1, track))
        return false;
    float *glottal_hz = eve_stretches_pitch(sound, &(eve_pitch_hint){.f0_hz = near_hz});
    if (!glottal_hz)
        return false;
    for (size_t i = 0; i < track->n_steps; i++) {
        double hz = eve_pitch_between(glottal_hz, eve_comb_steps(sound),
                                      (double)i * EVE_CONTOUR_STEP_S / EVE_COMB_STEP_S);
        if (hz > 0 && (hz > APART * track->f0_hz[i] || track->f0_hz[i] > APART * hz))
            track->f0_hz[i] = (float)hz;
    }
    free(glottal_hz);
    return true;
}

/* The tracker finds a pitch in a few scattered moments of a death growl. */
static bool
has_pitch(const eve_contour *track)
{
    size_t run = 0;
    for (size_t i = 0; i < track->n_steps && (double)run * EVE_CONTOUR_STEP_S < SHORTEST_NOTE_S;
         i++)
        run = track->f0_hz[i] > 0 ? run + 1 : 0;
    return (double)run * EVE_CONTOUR_STEP_S >= SHORTEST_NOTE_S;
}

bool
eve_vocoder_pitch(const eve_recording *sound, double near_hz, eve_contour *out, bool *pitched)
{
    eve_contour track = {0};
    bool ok = eve_contour_flat(eve_recording_length_s(sound), PITCHLESS_HZ, out) &&
              eve_contour_flat(eve_recording_length_s(sound), 0, &track) &&
              gather(sound, near_hz, &track);
    *pitched = ok && has_pitch(&track) && eve_contour_bridge(&track);
    if (*pitched) {
        eve_series_smooth(track.f0_hz, track.n_steps, SMOOTH_S / EVE_CONTOUR_STEP_S, out->f0_hz);
        ok = eve_contour_tune(sound, out);
    }
    free(track.f0_hz);
    return ok;
}
