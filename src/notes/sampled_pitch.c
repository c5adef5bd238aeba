/* Instruments go lower and higher than voices. Telling the singing tracker a false sample rate
 * moves its range, and of the three ranges' tracks the one that fits the sound is kept. */
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "dsp/series.h"
#include "notes/sampled_note.h"
#include "voice/pitch/tracker.h"

/* From the highest range to the lowest. */
static const double SPEEDS[] = {0.4, 1, 2};
/* A multiple of the period fits as well as the period, so a lower range must fit clearly better. */
#define CLEARLY_BETTER 0.04
/* Unless the sound is so pure that a smaller misfit than this stands out. */
#define LEAST_MISFIT 0.012

bool
eve_sung_track(const eve_recording *sound, double speed, eve_contour *contour)
{
    size_t hop = eve_hop_frames(speed * EVE_RECORDING_RATE_HZ), n = sound->n_frames / hop + 1;
    eve_tracker *tracker = eve_tracker_new(speed * EVE_RECORDING_RATE_HZ, false);
    float *f0_hz = calloc(n, sizeof *f0_hz), *block = calloc(hop, sizeof *block);
    bool ok = tracker && f0_hz && block;
    size_t late = ok ? eve_tracker_delay_hops(tracker) - 1 : 0;
    for (size_t i = 0; ok && i < n + late; i++) {
        for (size_t k = 0; k < hop; k++)
            block[k] = i * hop + k < sound->n_frames ? sound->samples[i * hop + k] : 0;
        float hz = eve_tracker_step(tracker, block);
        if (i >= late)
            f0_hz[i - late] = hz / (float)speed;
    }
    double hops_per_step = EVE_CONTOUR_STEP_S * EVE_RECORDING_RATE_HZ / (double)hop;
    for (size_t i = 0; ok && i < contour->n_steps; i++)
        contour->f0_hz[i] = (float)eve_pitch_between(f0_hz, n, (double)i * hops_per_step);
    eve_tracker_free(tracker);
    free(f0_hz);
    free(block);
    return ok;
}

/* The correlation of the sound with itself some periods later; 0 where the track has no pitch. */
static double
fit_of(const eve_recording *sound, const eve_contour *contour, int n_periods)
{
    const float *x = sound->samples;
    size_t step = (size_t)(EVE_CONTOUR_STEP_S * EVE_RECORDING_RATE_HZ);
    double shared = 0, energy = 1e-30;
    for (size_t i = 0; i < sound->n_frames; i++) {
        float hz = contour->f0_hz[eve_min_size(i / step, contour->n_steps - 1)];
        double then = hz > 0 ? (double)i + n_periods * EVE_RECORDING_RATE_HZ / hz : 0;
        if (then >= (double)sound->n_frames)
            break;
        double later = hz > 0 ? eve_series_at(x, sound->n_frames, then) : 0;
        shared += 2 * x[i] * later;
        energy += x[i] * x[i] + later * later;
    }
    return shared / energy;
}

/* Undo a lock on a harmonic or on a multiple of the period. */
static void
move_near(eve_contour *contour, double near_hz)
{
    for (size_t i = 0; i < contour->n_steps; i++) {
        double ratio = contour->f0_hz[i] / near_hz;
        if (ratio > 0)
            contour->f0_hz[i] *= (float)(ratio > 1 ? 1 / round(ratio) : round(1 / ratio));
    }
}

/* A bassoon's second harmonic can be 25 dB above its first and third, and a tracker then hears the
 * octave. */
static void
find_weak_fundamental(const eve_recording *whole, eve_contour *contour)
{
    double length_s = eve_recording_length_s(whole);
    double from_s = EVE_CONTOUR_STEP_S * round(length_s / 4 / EVE_CONTOUR_STEP_S);
    eve_recording sound = eve_recording_part(whole, from_s, length_s - from_s);
    eve_contour part = eve_contour_part(contour, from_s, length_s - from_s);
    double misfit = 1 - fit_of(&sound, &part, 1);
    if (misfit < LEAST_MISFIT || 1 - fit_of(&sound, &part, 2) > misfit / 2)
        return;
    for (size_t i = 0; i < contour->n_steps; i++)
        contour->f0_hz[i] /= 2;
}

bool
eve_sampled_note_track(const eve_recording *sound, double near_hz, eve_contour *out)
{
    eve_contour trial = {0};
    *out = trial;
    bool ok = eve_contour_flat(eve_recording_length_s(sound), 0, out) &&
              eve_contour_flat(eve_recording_length_s(sound), 0, &trial);
    double best = 0;
    for (size_t i = 0; ok && i < EVE_COUNT(SPEEDS); i++) {
        ok = eve_sung_track(sound, SPEEDS[i], &trial);
        double fit = ok ? fit_of(sound, &trial, 1) : 0;
        if (fit > best + CLEARLY_BETTER) {
            best = fit;
            memcpy(out->f0_hz, trial.f0_hz, trial.n_steps * sizeof *trial.f0_hz);
        }
    }
    if (ok && near_hz > 0)
        move_near(out, near_hz);
    else if (ok)
        find_weak_fundamental(sound, out);
    free(trial.f0_hz);
    return ok;
}
