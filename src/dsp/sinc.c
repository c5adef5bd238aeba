#include "dsp/sinc.h"

#include <stdint.h>

#include "base/memory.h"
#include "dsp/cpu.h"
#include "dsp/maths.h"

#if EVE_HAVE_AVX2
#include <immintrin.h>
#endif

enum {
    TAPS = 2 * EVE_SINC_REACH,
    /* Positions are rounded to 1/256 of a sample, an error of -76 dB at 1 kHz and 44.1 kHz. */
    PHASE_BITS = 8,
    PHASES = 1 << PHASE_BITS,
    FRACTION_BITS = 32 /* of a fixed-point position */
};

struct eve_sinc {
    float taps[PHASES][TAPS];
    bool avx2;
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
    sinc->avx2 = eve_cpu_has_avx2();
    sinc->taps[0][EVE_SINC_REACH - 1] = 1;
    for (int phase = 1; phase < PHASES; phase++) {
        double taps[TAPS], sum = 0;
        for (int i = 0; i < TAPS; i++) {
            double x = i - (EVE_SINC_REACH - 1) - (double)phase / PHASES;
            /* sin(pi x) only changes its sign from tap to tap; its size divides out below. */
            sum += taps[i] = (i % 2 ? 1 : -1) / x * window(x / EVE_SINC_REACH);
        }
        for (int i = 0; i < TAPS; i++)
            sinc->taps[phase][i] = (float)(taps[i] / sum);
    }
    return sinc;
}

static inline const float *
taps_at(const eve_sinc *sinc, uint64_t at)
{
    return sinc->taps[(uint32_t)at >> (FRACTION_BITS - PHASE_BITS)];
}

static void
read_portable(const eve_sinc *sinc, const float *first, uint64_t at, uint64_t step, float *out,
              size_t n)
{
    for (size_t i = 0; i < n; i++, at += step) {
        const float *x = first + (at >> FRACTION_BITS), *taps = taps_at(sinc, at);
        float sums[4] = {0};
        for (size_t k = 0; k < TAPS; k += 4)
            for (size_t lane = 0; lane < 4; lane++)
                sums[lane] += x[k + lane] * taps[k + lane];
        out[i] = (sums[0] + sums[2]) + (sums[1] + sums[3]);
    }
}

#if EVE_HAVE_AVX2
EVE_AVX2 static inline __m256
products(const eve_sinc *sinc, const float *first, uint64_t at)
{
    const float *x = first + (at >> FRACTION_BITS), *taps = taps_at(sinc, at);
    return _mm256_fmadd_ps(_mm256_loadu_ps(x), _mm256_loadu_ps(taps),
                           _mm256_mul_ps(_mm256_loadu_ps(x + 8), _mm256_loadu_ps(taps + 8)));
}

/* The sums of neighbouring lanes, as _mm256_hadd_ps gives them, in cheaper instructions. */
EVE_AVX2 static inline __m256
pair_sums(__m256 a, __m256 b)
{
    return _mm256_add_ps(_mm256_shuffle_ps(a, b, 0x88), _mm256_shuffle_ps(a, b, 0xDD));
}

EVE_AVX2 static inline __m128
totals(__m256 a, __m256 b, __m256 c, __m256 d)
{
    __m256 halves = pair_sums(pair_sums(a, b), pair_sums(c, d));
    return _mm_add_ps(_mm256_castps256_ps128(halves), _mm256_extractf128_ps(halves, 1));
}

EVE_AVX2 static void
read_avx2(const eve_sinc *sinc, const float *first, uint64_t at, uint64_t step, float *out,
          size_t n)
{
    size_t i = 0;
    for (; i + 4 <= n; i += 4, at += 4 * step)
        _mm_storeu_ps(out + i, totals(products(sinc, first, at), products(sinc, first, at + step),
                                      products(sinc, first, at + 2 * step),
                                      products(sinc, first, at + 3 * step)));
    for (; i < n; i++, at += step) {
        __m256 one = products(sinc, first, at);
        out[i] = _mm_cvtss_f32(totals(one, one, one, one));
    }
}
#endif

void
eve_sinc_read(const eve_sinc *sinc, const float *source, double position, double step, float *out,
              size_t n)
{
    const float *first = source - (EVE_SINC_REACH - 1);
    uint64_t at = (uint64_t)(int64_t)((position + 0.5 / PHASES) * 0x1p32);
    uint64_t stride = (uint64_t)(int64_t)(step * 0x1p32);
#if EVE_HAVE_AVX2
    if (sinc->avx2) {
        read_avx2(sinc, first, at, stride, out, n);
        return;
    }
#endif
    read_portable(sinc, first, at, stride, out, n);
}
