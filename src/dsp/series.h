/* Small sums over series of measurements. */
#ifndef EVE_DSP_SERIES_H
#define EVE_DSP_SERIES_H

#include "dsp/maths.h"

/* Where the parabola through three evenly spaced values peaks, from -0.5 to 0.5 steps off the
 * middle one; 0 if it has no peak. */
static inline double
eve_parabola_offset(double before, double at, double after)
{
    double bend = 2 * at - before - after;
    return bend > 0 ? eve_clamp(0.5 * (after - before) / bend, -0.5, 0.5) : 0;
}

/* The value at a fractional index into n >= 1 values; the ends hold. */
static inline double
eve_series_at(const float *values, size_t n, double index)
{
    index = eve_clamp(index, 0, (double)(n - 1));
    size_t below = (size_t)index;
    size_t above = eve_min_size(below + 1, n - 1);
    return values[below] + (index - (double)below) * (values[above] - values[below]);
}

double eve_series_mean(const float *values, size_t n);

/* The value that this share of the others lies below; NaN if there are none. Sorts them. */
double eve_series_quantile(float *values, size_t n, double share);

enum {
    EVE_MAX_SMOOTHING = 127
};

/* Means under a Hann window whose feet are width steps apart, from 2 to EVE_MAX_SMOOTHING. Near the
 * ends it takes the mean of what there is. The arrays are distinct. */
void eve_series_smooth(const float *values, size_t n, double width, float *out);

#endif
