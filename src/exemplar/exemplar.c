#include "exemplar/exemplar.h"

#include <stdlib.h>

#include "base/memory.h"

eve_exemplar *
eve_exemplar_new(void)
{
    eve_exemplar *exemplar = calloc(1, sizeof *exemplar);
    if (exemplar) {
        exemplar->info.analysis_version = EVE_ANALYSIS_VERSION;
        exemplar->info.character = &exemplar->character;
    }
    return exemplar;
}

eve_complex
eve_layer_slow_part(const eve_layer *layer, size_t band, size_t row)
{
    const eve_harmonic *from = &layer->harmonics[row / EVE_ROWS_PER_KNOT * layer->n_bands + band];
    const eve_harmonic *to = from + layer->n_bands;
    float share = (float)(row % EVE_ROWS_PER_KNOT) / EVE_ROWS_PER_KNOT;
    float turn = remainderf(to->phase - from->phase, (float)EVE_TAU);
    return eve_complex_polar(from->amplitude + share * (to->amplitude - from->amplitude),
                             from->phase + share * turn);
}

static bool
copy_layer(eve_layer *to, const eve_layer *from)
{
    size_t n = from->n_bands;
    *to = *from;
    to->gains = eve_duplicate(from->gains, from->n_rows * n, sizeof *to->gains);
    to->harmonics =
        eve_duplicate(from->harmonics, eve_layer_knots(from) * n, sizeof *to->harmonics);
    to->steadiness = eve_duplicate(from->steadiness, n, sizeof *to->steadiness);
    to->amplitude = eve_duplicate(from->amplitude, n, sizeof *to->amplitude);
    return to->gains && to->harmonics && to->steadiness && to->amplitude;
}

eve_exemplar *
eve_exemplar_copy_analysis(const eve_exemplar *exemplar)
{
    eve_exemplar *copy = eve_exemplar_new();
    if (!copy)
        return NULL;
    copy->info = exemplar->info;
    copy->character = exemplar->character;
    copy->instrument = exemplar->instrument;
    copy->info.character = &copy->character;
    copy->info.instrument = exemplar->info.instrument ? &copy->instrument : NULL;
    copy->n_layers = exemplar->n_layers;
    for (size_t i = 0; i < copy->n_layers; i++) {
        if (!copy_layer(&copy->layers[i], &exemplar->layers[i])) {
            eve_exemplar_free(copy);
            return NULL;
        }
    }
    return copy;
}

void
eve_exemplar_free(eve_exemplar *exemplar)
{
    if (!exemplar)
        return;
    for (size_t i = 0; i < EVE_MAX_LAYERS; i++) {
        free(exemplar->layers[i].gains);
        free(exemplar->layers[i].harmonics);
        free(exemplar->layers[i].steadiness);
        free(exemplar->layers[i].amplitude);
    }
    free(exemplar->audio);
    free(exemplar->f0_hz);
    free(exemplar);
}

const eve_exemplar_info *
eve_exemplar_describe(const eve_exemplar *exemplar)
{
    return &exemplar->info;
}

const float *
eve_exemplar_audio(const eve_exemplar *exemplar)
{
    return exemplar->audio;
}

const float *
eve_exemplar_f0(const eve_exemplar *exemplar)
{
    return exemplar->f0_hz;
}
