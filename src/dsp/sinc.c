#include "dsp/sinc.h"

#include <stdint.h>

#include "base/memory.h"
#include "dsp/vector.h"

enum {
    TAPS = 2 * EVE_SINC_REACH,
    /* Positions are rounded to 1/256 of a sample, an error of -76 dB at 1 kHz and 44.1 kHz. */
    PHASES = 1 << EVE_PHASE_BITS
};

_Static_assert((int)TAPS == (int)EVE_PHASE_TAPS, "the loop's kernel is this one");

struct eve_sinc {
    float taps[PHASES * TAPS];
    const eve_vector_ops *ops;
};

/* Close to a Kaiser window of the same beta, without the Bessel function. */
static double
window(double x)
{
    const double beta = 5.6;
    return exp(beta * (sqrt(fmax(0, 1 - x * x)) - 1));
}

eve_sinc *
eve_sinc_new(void)
{
    eve_sinc *sinc = eve_calloc_aligned(1, sizeof *sinc);
    if (!sinc)
        return NULL;
    sinc->ops = eve_vector_ops_get();
    sinc->taps[EVE_SINC_REACH - 1] = 1;
    for (int phase = 1; phase < PHASES; phase++) {
        double taps[TAPS], sum = 0;
        for (int i = 0; i < TAPS; i++) {
            double x = i - (EVE_SINC_REACH - 1) - (double)phase / PHASES;
            /* sin(pi x) only changes its sign from tap to tap; its size divides out below. */
            sum += taps[i] = (i % 2 ? 1 : -1) / x * window(x / EVE_SINC_REACH);
        }
        for (int i = 0; i < TAPS; i++)
            sinc->taps[phase * TAPS + i] = (float)(taps[i] / sum);
    }
    return sinc;
}

void
eve_sinc_read(const eve_sinc *sinc, const float *source, double position, double step, float *out,
              size_t n)
{
    const float *first = source - (EVE_SINC_REACH - 1);
    uint64_t at = (uint64_t)(int64_t)((position + 0.5 / PHASES) * 0x1p32);
    uint64_t stride = (uint64_t)(int64_t)(step * 0x1p32);
    sinc->ops->interpolate(out, sinc->taps, first, at, stride, n);
}
