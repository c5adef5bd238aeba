/* Glottal closures, found from the phases of a voice's harmonics.
 *
 * A pulse at time t turns harmonic k by k * t, so neighbouring harmonics differ by t. A reversed
 * microphone turns them all by half a circle, which leaves the differences as they are. The
 * formants add phase of their own; being resonances, that follows from their amplitudes, and it is
 * taken out first.
 *
 * A voice with no formants above 5 kHz hides some of its delay, which on high notes is a large part
 * of a cycle. The place is then steady but late; docs/internals/pitch.md has the limits. */
#ifndef EVE_VOICE_CLOSURES_H
#define EVE_VOICE_CLOSURES_H

#include "dsp/cycle.h"

typedef struct {
    eve_complex step; /* from one harmonic to the next; its size, up to 1, is how well they agree */
    double pulses;
} eve_closures;

/* Call at every mark in turn, from number 0, with its harmonics as eve_harmonics_measure gives them
 * but the fundamental first. Returns the mark's place among the pulses, a whole number being a
 * closure. It is never negative and rises by a quarter, give or take 0.04, from mark to mark, so no
 * pulse is dropped or doubled however unclear the voice. */
double eve_closures_follow(eve_closures *closures, int64_t mark, const eve_complex *harmonics,
                           size_t n_harmonics, double f0_hz);

#endif
