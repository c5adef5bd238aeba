#include "models/morph/align.h"

#include "voice/harmonics.h"

static size_t
count_harmonics(double f0_hz, size_t n_bands)
{
    return eve_min_size(n_bands, (size_t)eve_clamp(EVE_BREATHY_HZ / f0_hz, 4, 24));
}

static eve_complex
advanced(eve_complex sum, size_t n_harmonics, double cycles)
{
    return eve_complex_times(sum,
                             eve_complex_polar(1 / (float)n_harmonics, (float)(EVE_TAU * cycles)));
}

eve_complex
eve_voice_place(const eve_mark *mark)
{
    size_t n = count_harmonics(mark->f0_hz, mark->n_bands);
    eve_complex sum = {0, 0};
    for (size_t b = 1; b < n; b++) {
        eve_complex step = eve_complex_against(mark->voice[b], mark->voice[b - 1]);
        float size = (float)sqrt((double)step.re * step.re + (double)step.im * step.im) + 1e-30f;
        sum = (eve_complex){sum.re + step.re / size, sum.im + step.im / size};
    }
    return advanced(sum, n, (double)eve_mark_quarter(mark->number) / EVE_MARKS_PER_CYCLE);
}

eve_complex
eve_sample_place(const eve_looper *looper)
{
    const eve_layer *layer = looper->layer;
    size_t n = count_harmonics(layer->f0_hz, layer->n_bands);
    size_t frame = (looper->row + EVE_ROWS_PER_KNOT / 2) / EVE_ROWS_PER_KNOT;
    const eve_harmonic *harmonics = layer->harmonics + frame * layer->n_bands;
    eve_complex sum = {0, 0};
    for (size_t b = 1; b < n; b++) {
        /* The phase of a band that is mostly noise says little. */
        eve_complex step = eve_complex_polar(sqrtf(layer->steadiness[b] * layer->steadiness[b - 1]),
                                             harmonics[b].phase - harmonics[b - 1].phase);
        sum = (eve_complex){sum.re + step.re, sum.im + step.im};
    }
    eve_complex place =
        advanced(sum, n, (double)(looper->row % EVE_ROWS_PER_CYCLE) / EVE_ROWS_PER_CYCLE);
    return (eve_complex){place.re, looper->backwards ? -place.im : place.im};
}
