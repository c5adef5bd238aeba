#include "support/signals.h"

#include <complex.h>
#include <math.h>
#include <stdlib.h>

#include "dsp/random.h"

enum {
    METER_CYCLES = 24, /* per frame, and so bins per band */
    LOBE_BINS = 2      /* either side of a harmonic under a Hann window */
};

static double
to_db(double power)
{
    return 10 * log10(power + 1e-30);
}

float *
test_silence(size_t n_frames)
{
    float *x = calloc(n_frames + 1, sizeof *x);
    if (!x)
        abort();
    return x;
}

float *
test_noise(size_t n_frames, double rms, uint64_t seed)
{
    float *x = test_silence(n_frames);
    eve_random random = eve_random_seeded(seed);
    for (size_t i = 0; i < n_frames; i++)
        x[i] = (float)(rms * eve_random_normal(&random));
    return x;
}

size_t
test_vowel_frames(const test_vowel *vowel)
{
    return (size_t)(vowel->length_s * vowel->rate_hz);
}

double
test_vowel_f0_hz(const test_vowel *vowel, double time_s)
{
    double glide = vowel->glide_to_hz > 0 ? log2(vowel->glide_to_hz / vowel->f0_hz) : 0;
    double vibrato = vowel->vibrato_cents / 1200 * sin(2 * M_PI * 5.5 * time_s);
    return vowel->f0_hz * exp2(glide * time_s / vowel->length_s + vibrato);
}

/* Four resonances of an open vowel over a source that falls 6 dB an octave. */
static double complex
tract_response(double hz)
{
    static const double formants[][2] = {{700, 100}, {1150, 120}, {2600, 170}, {3500, 230}};
    double complex sum = 0.04;
    for (size_t k = 0; k < sizeof formants / sizeof *formants; k++)
        sum += 1 / (1 + I * (hz - formants[k][0]) / formants[k][1]);
    return sum / (1 + hz / 1000);
}

float *
test_vowel_render(const test_vowel *vowel)
{
    size_t n = test_vowel_frames(vowel);
    double highest_hz = fmax(vowel->f0_hz, vowel->glide_to_hz) * exp2(vowel->vibrato_cents / 1200);
    size_t n_harmonics = (size_t)(fmin(12000, 0.42 * vowel->rate_hz) / highest_hz);
    double complex *response = calloc(n_harmonics + 1, sizeof *response);
    if (!response)
        abort();
    float *x = test_silence(n);
    double phase = 0, peak = 1e-30, response_hz = 0;
    for (size_t i = 0; i < n; i++) {
        double f0_hz = test_vowel_f0_hz(vowel, (double)i / vowel->rate_hz);
        if (i % 8 == 0 && f0_hz != response_hz) {
            response_hz = f0_hz;
            for (size_t k = 1; k <= n_harmonics; k++)
                response[k] = tract_response((double)k * f0_hz);
        }
        double swing = vowel->order ? vowel->depth * cos(phase / vowel->order) : 0;
        double complex turn = cexp(I * phase), carrier = 1;
        double sum = 0;
        for (size_t k = 1; k <= n_harmonics; k++) {
            double hz = (double)k * vowel->f0_hz;
            int rough =
                hz >= vowel->rough_from_hz && (vowel->rough_to_hz == 0 || hz < vowel->rough_to_hz);
            carrier *= turn;
            sum += creal(response[k] * carrier) * (rough ? 1 + swing : 1);
        }
        double edge_s = (double)(i < n - 1 - i ? i : n - 1 - i) / vowel->rate_hz;
        x[i] = (float)(sum * fmin(1, edge_s / 0.02));
        peak = fmax(peak, fabsf(x[i]));
        phase += 2 * M_PI * f0_hz / vowel->rate_hz;
    }
    for (size_t i = 0; i < n; i++)
        x[i] *= (float)(0.3 / peak);
    free(response);
    return x;
}

double
test_cents(double hz, double reference_hz)
{
    return 1200 * log2(hz / reference_hz);
}

double
test_level_db(const float *x, size_t n_frames)
{
    double sum = 0;
    for (size_t i = 0; i < n_frames; i++)
        sum += (double)x[i] * x[i];
    return to_db(sum / (double)n_frames);
}

double
test_change_db(const float *x, const float *y, size_t n_frames)
{
    double sum = 0;
    for (size_t i = 0; i < n_frames; i++)
        sum += ((double)y[i] - x[i]) * ((double)y[i] - x[i]);
    return to_db(sum / (double)n_frames) - test_level_db(x, n_frames);
}

double
test_amplitude(const float *x, size_t n_frames, double rate_hz, double hz)
{
    double complex step = cexp(-2 * M_PI * I * hz / rate_hz), probe = 1, sum = 0;
    double complex window_step = cexp(2 * M_PI * I / (double)n_frames), window = 1;
    for (size_t i = 0; i < n_frames; i++) {
        sum += x[i] * (1 - creal(window)) * probe;
        probe *= step;
        window *= window_step;
    }
    return 2 * cabs(sum) / (double)n_frames;
}

static int
ascending(const void *a, const void *b)
{
    float x = *(const float *)a, y = *(const float *)b;
    return (x > y) - (x < y);
}

test_bands
test_measure_bands(const float *x, size_t n_frames, double rate_hz, double f0_hz, double from_hz,
                   double to_hz)
{
    size_t length = (size_t)lround(METER_CYCLES * rate_hz / f0_hz), n_pieces = n_frames / length;
    size_t first = (size_t)fmax(1, ceil(from_hz / f0_hz)), end = (size_t)ceil(to_hz / f0_hz);
    float *shares = test_silence(end - first);
    double total = 0;
    for (size_t k = first; k < end; k++) {
        double band = 0, rest = 0;
        for (size_t piece = 0; piece < n_pieces; piece++) {
            for (int bin = -METER_CYCLES / 2; bin < METER_CYCLES / 2; bin++) {
                double hz = ((double)k + (double)bin / METER_CYCLES) * f0_hz;
                double power = pow(test_amplitude(x + piece * length, length, rate_hz, hz), 2);
                band += power;
                rest += abs(bin) > LOBE_BINS ? power : 0;
            }
        }
        shares[k - first] = (float)(to_db(rest) - to_db(band));
        total += band / 3; /* amplitude squared to power, over the window's 1.5-bin noise width */
    }
    qsort(shares, end - first, sizeof *shares, ascending);
    test_bands result = {to_db(total / (double)n_pieces), shares[(end - first) / 2]};
    free(shares);
    return result;
}
