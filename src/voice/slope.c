#include "voice/slope.h"

#include "dsp/maths.h"

float
eve_spectral_slope_db(const float *amplitudes, size_t n_harmonics, double f0_hz)
{
    size_t first = (size_t)ceil(300 / f0_hz),
           last = eve_min_size(n_harmonics, (size_t)(8000 / f0_hz));
    if (last <= first)
        return 0;
    double total = 0, x = 0, y = 0, xx = 0, xy = 0;
    for (size_t k = first; k <= last; k++) {
        double weight = 1 / (double)k, octave = log2f((float)k);
        double db = 20 * log10f(amplitudes[k - 1] + 1e-12f);
        total += weight;
        x += weight * octave;
        y += weight * db;
        xx += weight * octave * octave;
        xy += weight * octave * db;
    }
    return (float)((total * xy - x * y) / (total * xx - x * x));
}
