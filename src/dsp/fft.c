/* Even and odd samples go through one complex transform of half the length, and are told apart
 * afterwards. At the lengths of a glottal cycle that takes half the time of FFTW's own real
 * transform, and a tenth of the time to plan. */
#include "dsp/fft.h"

#include <assert.h>
#include <fftw3.h>
#include <pthread.h>
#include <stdbool.h>
#include <stdlib.h>

#include "base/memory.h"
#include "dsp/vector.h"

typedef struct {
    fftwf_plan plan;
    eve_complex *twiddles;
} direction;

struct eve_fft {
    size_t half;
    const eve_vector_ops *ops;
    direction forward, inverse;
};

static bool
plan(eve_fft *fft)
{
    /* FFTW's own lock, since a lock of ours would not cover other plug-ins in the same host. */
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, fftwf_make_planner_thread_safe);

    fftwf_complex *in = eve_calloc_aligned(fft->half, sizeof *in);
    fftwf_complex *out = eve_calloc_aligned(fft->half, sizeof *out);
    if (in && out) {
        /* FFTW_MEASURE would pick other plans, and so other roundings, from run to run. */
        fft->forward.plan = fftwf_plan_dft_1d((int)fft->half, in, out, FFTW_FORWARD, FFTW_ESTIMATE);
        fft->inverse.plan =
            fftwf_plan_dft_1d((int)fft->half, in, out, FFTW_BACKWARD, FFTW_ESTIMATE);
    }
    free(in);
    free(out);
    return fft->forward.plan && fft->inverse.plan;
}

eve_fft *
eve_fft_new(size_t n)
{
    assert(n >= 2 && n % 2 == 0);
    eve_fft *fft = calloc(1, sizeof *fft);
    if (!fft)
        return NULL;
    fft->half = n / 2;
    fft->ops = eve_vector_ops_get();
    fft->forward.twiddles = eve_calloc_aligned(n / 4 + 1, sizeof(eve_complex));
    fft->inverse.twiddles = eve_calloc_aligned(n / 4 + 1, sizeof(eve_complex));
    if (!fft->forward.twiddles || !fft->inverse.twiddles || !plan(fft)) {
        eve_fft_free(fft);
        return NULL;
    }
    for (size_t k = 0; k <= n / 4; k++) {
        double angle = EVE_TAU * (double)k / (double)n;
        float sine = (float)sin(angle), cosine = (float)cos(angle);
        fft->forward.twiddles[k] = (eve_complex){-sine / 2, -cosine / 2};
        fft->inverse.twiddles[k] = (eve_complex){-sine, cosine};
    }
    return fft;
}

static void
release(direction *d)
{
    if (d->plan)
        fftwf_destroy_plan(d->plan);
    free(d->twiddles);
}

void
eve_fft_free(eve_fft *fft)
{
    if (!fft)
        return;
    release(&fft->forward);
    release(&fft->inverse);
    free(fft);
}

void
eve_fft_forward(const eve_fft *fft, const float *samples, eve_complex *bins)
{
    fftwf_execute_dft(fft->forward.plan, (fftwf_complex *)samples, (fftwf_complex *)bins);
    bins[fft->half] = (eve_complex){bins[0].re - bins[0].im, 0};
    bins[0] = (eve_complex){bins[0].re + bins[0].im, 0};
    fft->ops->untangle(bins, fft->forward.twiddles, 0.5f, fft->half);
}

void
eve_fft_inverse(const eve_fft *fft, eve_complex *bins, float *samples)
{
    bins[0] = (eve_complex){bins[0].re + bins[fft->half].re, bins[0].re - bins[fft->half].re};
    fft->ops->untangle(bins, fft->inverse.twiddles, 1, fft->half);
    fftwf_execute_dft(fft->inverse.plan, (fftwf_complex *)bins, (fftwf_complex *)samples);
}
