/* Additive synthesis by inverse FFT. Each mark gets one period of a waveform; from mark to mark
 * one fades into the next while it is read at the pitch that the marks' spacing sets. */
#ifndef EVE_DSP_WAVETABLE_H
#define EVE_DSP_WAVETABLE_H

#include "dsp/cycle.h"

typedef struct eve_wavetable eve_wavetable;

/* Borrows the kit. NULL when out of memory. */
eve_wavetable *eve_wavetable_new(const eve_cycle_kit *kit);
void eve_wavetable_free(eve_wavetable *table);

/* Where to put the next mark's harmonics, the fundamental first, with room for the largest size.
 * A harmonic is half its amplitude, with the phase of a cosine at the start of quarter 0. */
eve_complex *eve_wavetable_harmonics(eve_wavetable *table);

/* Turn the first n_harmonics of them, fewer than half the size's points, into the next mark's
 * waveform. */
void eve_wavetable_push(eve_wavetable *table, const eve_cycle_size *size, size_t n_harmonics);

/* Play the stride that begins at this mark, from from_frame to to_frame. The last waveform must be
 * the one at its end, or with a sparse kit the one after that. Writes frames ceil(from_frame) to
 * ceil(to_frame) - 1 to out, which must be no more than the largest size has points. */
void eve_wavetable_play(eve_wavetable *table, int64_t mark, double from_frame, double to_frame,
                        float *out);

#endif
