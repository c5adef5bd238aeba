#include "dsp/series.h"

#include <stdlib.h>

double
eve_series_mean(const float *values, size_t n)
{
    double sum = 0;
    for (size_t i = 0; i < n; i++)
        sum += values[i];
    return n ? sum / (double)n : 0;
}

static int
compare_floats(const void *a, const void *b)
{
    float x = *(const float *)a, y = *(const float *)b;
    return (x > y) - (x < y);
}

double
eve_series_quantile(float *values, size_t n, double share)
{
    if (n == 0)
        return NAN;
    qsort(values, n, sizeof *values, compare_floats);
    return eve_series_at(values, n, share * (double)(n - 1));
}

void
eve_series_smooth(const float *values, size_t n, double width, float *out)
{
    double weights[EVE_MAX_SMOOTHING / 2 + 1] = {0};
    width = eve_clamp(width, 2, EVE_MAX_SMOOTHING);
    size_t reach = (size_t)(width / 2);
    for (size_t i = 0; i <= reach; i++)
        weights[i] = eve_hann(0.5 + (double)i / width);
    for (size_t i = 0; i < n; i++) {
        double sum = 0, total = 0;
        for (size_t j = i - eve_min_size(i, reach); j < n && j <= i + reach; j++) {
            double weight = weights[j > i ? j - i : i - j];
            sum += weight * values[j];
            total += weight;
        }
        out[i] = (float)(sum / total);
    }
}
