/* What it takes to go between one period of a waveform and its harmonics.
 *
 * A period is held as a fixed number of points, so that FFT bin k is harmonic k, and is
 * handled a quarter at a time: between two marks, phase rises evenly by a quarter of a cycle. */
#ifndef EVE_DSP_CYCLE_H
#define EVE_DSP_CYCLE_H

#include <stdint.h>

#include "dsp/fft.h"
#include "dsp/sinc.h"
#include "dsp/vector.h"

enum {
    EVE_MARKS_PER_CYCLE = 4,
    EVE_CYCLE_SIZES = 19 /* 32 to 4096 points */
};

typedef struct {
    size_t n_points;
    eve_fft *fft;
    float *rise; /* the first half of a Hann window of two periods */
    float *ramp; /* 0 to 1 over a quarter, continued by EVE_SINC_REACH points on either side */
} eve_cycle_size;

/* Constant once made, so channels share one. */
typedef struct {
    eve_sinc *sinc;
    const eve_vector_ops *ops;
    size_t n_sizes;
    size_t most_points;
    eve_cycle_size sizes[EVE_CYCLE_SIZES];
} eve_cycle_kit;

/* For periods of up to longest_frames <= 4096. NULL when out of memory. */
eve_cycle_kit *eve_cycle_kit_new(double longest_frames);
void eve_cycle_kit_free(eve_cycle_kit *kit);

/* A size with a point for every frame of the period. It stays `current`, which may be NULL, unless
 * that is clearly too large. */
const eve_cycle_size *eve_cycle_size_for(const eve_cycle_kit *kit, const eve_cycle_size *current,
                                         double period_frames);

/* Which quarter of the cycle begins at a mark. */
static inline size_t
eve_mark_quarter(int64_t mark)
{
    return (size_t)mark % EVE_MARKS_PER_CYCLE;
}

#endif
