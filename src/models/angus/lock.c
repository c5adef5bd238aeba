#include "models/angus/lock.h"

/* Differences over this long stress the formants and not the fundamental, nor hiss. */
static const double DIFFERENCE_S = 0.00018;

/* The energy's component at f0, under a Hann window that has a zero at every other multiple. */
eve_complex
eve_lock_measure(const eve_input *input, int64_t frame, double f0_hz)
{
    double period = input->rate_hz / f0_hz;
    size_t span = (size_t)(DIFFERENCE_S * input->rate_hz), n = (size_t)(2 * period);
    size_t stride = (span + 3) / 4; /* fine enough to miss no pulse */
    eve_complex half_turn = eve_complex_polar(1, (float)(EVE_TAU / 2 * (double)stride / period));
    eve_complex sum = {0, 0};
    float total = 1e-20f;
    for (size_t c = 0; c < input->n_channels; c++) {
        const float *now = eve_ring_at(&input->voice[c], frame - (int64_t)(n + span)) + n + span;
        eve_complex half = half_turn;
        for (size_t back = stride; back < n; back += stride) {
            float slope = *(now - back) - *(now - back - span);
            float energy = (1 - half.re) * slope * slope;
            eve_complex whole = eve_complex_times(half, half);
            sum = (eve_complex){sum.re + energy * whole.re, sum.im + energy * whole.im};
            total += energy;
            half = eve_complex_times(half, half_turn);
        }
    }
    return eve_complex_scaled(sum, 1 / total);
}
