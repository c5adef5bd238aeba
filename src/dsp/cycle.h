/* What it takes to go between one period of a waveform and its harmonics.
 *
 * A period is held as a fixed number of points, so that FFT bin k is harmonic k. Between two marks,
 * phase rises evenly by a quarter of a cycle. voice/harmonics.h measures the harmonics at a mark,
 * with sinc.h and fft.h, and wavetable.h plays them; both work a stride of marks at a time, with
 * the loops of vector.h. All of that runs on the audio thread once it is made, as do ring.h,
 * random.h and maths.h. The rest of this folder is for whole recordings. */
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
    /* The shares of the marks around a stride, over it and EVE_SINC_REACH points on either side. At
     * a stride of 1, only that of the later of two; at 2, those of four on a cubic. */
    float *shares[4];
} eve_cycle_size;

/* Constant once made, so channels share one. */
typedef struct {
    eve_sinc *sinc;
    const eve_vector_ops *ops;
    int stride; /* 1 or 2 */
    size_t n_sizes;
    size_t most_points;
    eve_cycle_size sizes[EVE_CYCLE_SIZES];
} eve_cycle_kit;

/* For up to most_points <= 4096. NULL when out of memory. */
eve_cycle_kit *eve_cycle_kit_new(double most_points);
/* The same with a stride of 2: half the work, but what changes from one cycle to the next comes
 * back with an error of about -25 dB. Only even marks count, with the odd ones half way between. */
eve_cycle_kit *eve_cycle_kit_new_sparse(double most_points);
void eve_cycle_kit_free(eve_cycle_kit *kit);

/* A size with at least so many points. It stays `current`, which may be NULL, unless
 * that is clearly too large. */
const eve_cycle_size *eve_cycle_size_for(const eve_cycle_kit *kit, const eve_cycle_size *current,
                                         double least_points);

/* The points of one stride. */
static inline size_t
eve_cycle_stride_points(const eve_cycle_kit *kit, const eve_cycle_size *size)
{
    return size->n_points / EVE_MARKS_PER_CYCLE * (size_t)kit->stride;
}

/* Which quarter of the cycle begins at a mark. */
static inline size_t
eve_mark_quarter(int64_t mark)
{
    return (size_t)mark % EVE_MARKS_PER_CYCLE;
}

#endif
