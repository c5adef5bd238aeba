#include "dsp/fft.h"

#include <fftw3.h>
#include <pthread.h>
#include <stdlib.h>

#include "base/memory.h"

struct eve_fft {
    fftwf_plan forward, inverse;
};

eve_fft *
eve_fft_new(size_t n)
{
    /* FFTW's own lock, since a lock of ours would not cover other plug-ins in the same host. */
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, fftwf_make_planner_thread_safe);

    eve_fft *fft = calloc(1, sizeof *fft);
    float *samples = eve_calloc_aligned(n, sizeof *samples);
    fftwf_complex *bins = eve_calloc_aligned(n / 2 + 1, sizeof *bins);
    if (fft && samples && bins) {
        /* FFTW_MEASURE would pick other plans, and so other roundings, from run to run. */
        fft->forward = fftwf_plan_dft_r2c_1d((int)n, samples, bins, FFTW_ESTIMATE);
        fft->inverse = fftwf_plan_dft_c2r_1d((int)n, bins, samples, FFTW_ESTIMATE);
    }
    free(samples);
    free(bins);
    if (fft && fft->forward && fft->inverse)
        return fft;
    eve_fft_free(fft);
    return NULL;
}

void
eve_fft_free(eve_fft *fft)
{
    if (!fft)
        return;
    if (fft->forward)
        fftwf_destroy_plan(fft->forward);
    if (fft->inverse)
        fftwf_destroy_plan(fft->inverse);
    free(fft);
}

void
eve_fft_forward(const eve_fft *fft, const float *samples, eve_complex *bins)
{
    fftwf_execute_dft_r2c(fft->forward, (float *)samples, (fftwf_complex *)bins);
}

void
eve_fft_inverse(const eve_fft *fft, eve_complex *bins, float *samples)
{
    fftwf_execute_dft_c2r(fft->inverse, (fftwf_complex *)bins, samples);
}
