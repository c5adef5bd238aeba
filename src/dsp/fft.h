/* Real FFTs, on FFTW. Planning is thread-safe and gives the same results on every run. */
#ifndef EVE_DSP_FFT_H
#define EVE_DSP_FFT_H

#include "dsp/maths.h"

typedef struct eve_fft eve_fft;

/* n is even. NULL when out of memory. Transforms of the sizes in dsp/cycle.h never allocate. */
eve_fft *eve_fft_new(size_t n);
void eve_fft_free(eve_fft *fft);

/* Between n samples and n / 2 + 1 bins; a round trip scales by n. The arrays are distinct, and
 * aligned as eve_calloc_aligned's. The inverse destroys its input. */
void eve_fft_forward(const eve_fft *fft, const float *samples, eve_complex *bins);
void eve_fft_inverse(const eve_fft *fft, eve_complex *bins, float *samples);

#endif
