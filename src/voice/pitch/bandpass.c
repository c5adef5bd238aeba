#include "voice/pitch/bandpass.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"

#define LOW_PASS_HZ 2500.0
#define KERNEL_S 0.00108
#define N_KERNELS 4
#define HIGH_PASS_HZ 45.0
/* Between these, products of two powers neither overflow a float nor become denormal. */
#define SMALLEST 1e-9
#define LARGEST 1e6

/* A Hann-windowed sinc with unit gain, centred `fraction` of a frame after the middle tap. */
static void
design_kernel(float *taps, size_t n_taps, double fraction, double rate_hz)
{
    double sum = 0;
    for (size_t i = 0; i < n_taps; i++) {
        double offset = (double)(i + 1) - (double)n_taps / 2 - fraction;
        double angle = EVE_TAU * LOW_PASS_HZ * offset / rate_hz;
        double window = eve_hann(eve_clamp(0.5 + offset / (KERNEL_S * rate_hz), 0, 1));
        taps[i] = (float)(window * (fabs(angle) < 1e-9 ? 1 : sin(angle) / angle));
        sum += taps[i];
    }
    for (size_t i = 0; i < n_taps; i++)
        taps[i] /= (float)sum;
}

/* Second-order Butterworth, by the bilinear transform. */
static void
design_high_pass(eve_bandpass *band)
{
    double k = tan(EVE_TAU / 2 * HIGH_PASS_HZ / band->rate_hz);
    band->gain = 1 / (1 + sqrt(2) * k + k * k);
    band->feedback[0] = 2 * (k * k - 1) * band->gain;
    band->feedback[1] = (1 - sqrt(2) * k + k * k) * band->gain;
}

bool
eve_bandpass_init(eve_bandpass *band, double rate_hz, size_t hop_frames)
{
    assert(hop_frames * N_KERNELS % EVE_BANDPASS_BLOCK == 0);
    double step = (double)hop_frames / EVE_BANDPASS_BLOCK;
    size_t n_taps = EVE_LANES * (size_t)ceil(KERNEL_S * rate_hz / EVE_LANES);
    *band = (eve_bandpass){
        .hop_frames = hop_frames,
        .n_taps = n_taps,
        .rate_hz = rate_hz / step,
        .delay = (double)n_taps / 2 / step,
        .kernels = eve_calloc_aligned(N_KERNELS * n_taps, sizeof(float)),
        .input = eve_calloc_aligned(n_taps + hop_frames, sizeof(float)),
        .ones = eve_calloc_aligned(hop_frames, sizeof(float)),
        .ops = eve_vector_ops_get(),
    };
    if (!band->kernels || !band->input || !band->ones)
        return false;
    for (size_t i = 0; i < hop_frames; i++)
        band->ones[i] = 1;
    for (size_t i = 0; i < N_KERNELS; i++)
        design_kernel(band->kernels + i * n_taps, n_taps, fmod((double)i * step, 1), rate_hz);
    design_high_pass(band);
    return true;
}

void
eve_bandpass_release(eve_bandpass *band)
{
    free(band->kernels);
    free(band->input);
    free(band->ones);
}

void
eve_bandpass_reset(eve_bandpass *band)
{
    memset(band->input, 0, band->n_taps * sizeof *band->input);
    for (size_t i = 0; i < 2; i++)
        band->last[i] = band->earlier[i] = band->inputs[i] = 0;
}

void
eve_bandpass_hand_over(eve_bandpass *band)
{
    band->last[0] = band->last[1];
    band->earlier[0] = band->earlier[1];
    band->last[1] = band->earlier[1] = 0;
}

/* x begins with the two samples before the block. The filter and its understudy run as a pair. */
EVE_CLONED static void
high_pass(eve_bandpass *restrict band, const float *restrict x, float *restrict block)
{
    typedef double pair __attribute__((vector_size(2 * sizeof(double))));
    double curves[EVE_BANDPASS_BLOCK], out[EVE_BANDPASS_BLOCK];
    for (size_t i = 0; i < EVE_BANDPASS_BLOCK; i++)
        curves[i] = band->gain * (((double)x[i + 2] - x[i + 1]) - ((double)x[i + 1] - x[i]));
    pair last, earlier;
    memcpy(&last, band->last, sizeof last);
    memcpy(&earlier, band->earlier, sizeof earlier);
#pragma GCC unroll 8
    for (size_t i = 0; i < EVE_BANDPASS_BLOCK; i++) {
        pair now = curves[i] - band->feedback[1] * earlier - band->feedback[0] * last;
        out[i] = now[0];
        earlier = last;
        last = now;
    }
    memcpy(band->last, &last, sizeof last);
    memcpy(band->earlier, &earlier, sizeof earlier);
    for (size_t i = 0; i < EVE_BANDPASS_BLOCK; i++) {
        float size = fabsf((float)out[i]);
        block[i] = ((size >= (float)SMALLEST) & (size <= (float)LARGEST)) ? (float)out[i] : 0;
    }
}

float
eve_bandpass_step(eve_bandpass *band, const float *hop, float *block)
{
    memcpy(band->input + band->n_taps, hop, band->hop_frames * sizeof *hop);
    float x[2 + EVE_BANDPASS_BLOCK];
    memcpy(x, band->inputs, sizeof band->inputs);
    band->ops->decimate(x + 2, band->kernels, band->n_taps, band->input + 1,
                        band->hop_frames * N_KERNELS / EVE_BANDPASS_BLOCK, EVE_BANDPASS_BLOCK);
    memmove(band->input, band->input + band->hop_frames, band->n_taps * sizeof *hop);
    memcpy(band->inputs, x + EVE_BANDPASS_BLOCK, sizeof band->inputs);
    high_pass(band, x, block);
    eve_products sums = band->ops->products(hop, band->ones, band->hop_frames);
    float mean = sums.xy / sums.yy;
    return eve_clampf(sums.xx / sums.yy - mean * mean, 0, (float)(LARGEST * LARGEST));
}
