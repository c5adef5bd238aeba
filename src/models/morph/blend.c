#include "models/morph/blend.h"

#include <stdlib.h>

#include "base/memory.h"
#include "dsp/clones.h"
#include "exemplar/bandmap.h"
#include "exemplar/looper.h"
#include "exemplar/style.h"
#include "models/morph/align.h"
#include "voice/slope.h"

enum {
    MOST_HEADS = 4 /* two layers fading out while two fade in */
};

static const double FADE_S = 0.03;
/* The pitch that chooses the layers is smoothed, to keep vibrato from rocking the blend. */
static const double CHOICE_S = 0.08;
/* Two layers are blended over this share of the interval between them, around its middle. */
static const double BLEND_WIDTH = 0.3;

typedef struct {
    const eve_style *style; /* NULL if the head is free */
    eve_looper looper;
    eve_bandmap map;
    float *steadiness; /* of the mapped bands */
    float slope_db;
    double weight, wanted;
} head;

struct eve_blend {
    head heads[MOST_HEADS];
    eve_random random;
    double choice_hz; /* 0 when stopped */
    const eve_style *chosen_style;
    double chosen_hz;
    eve_complex *part;
    float *steadiness;
};

eve_blend *
eve_blend_new(size_t room)
{
    eve_blend *blend = calloc(1, sizeof *blend);
    if (!blend)
        return NULL;
    blend->part = eve_calloc_aligned(room, sizeof *blend->part);
    blend->steadiness = eve_calloc_aligned(room, sizeof *blend->steadiness);
    bool ok = blend->part && blend->steadiness;
    for (head *h = blend->heads; ok && h < blend->heads + MOST_HEADS; h++) {
        h->map.bands = eve_calloc_aligned(room, sizeof *h->map.bands);
        h->steadiness = eve_calloc_aligned(room, sizeof *h->steadiness);
        ok = h->map.bands && h->steadiness;
    }
    if (ok)
        return blend;
    eve_blend_free(blend);
    return NULL;
}

void
eve_blend_free(eve_blend *blend)
{
    if (!blend)
        return;
    for (size_t i = 0; i < MOST_HEADS; i++) {
        free(blend->heads[i].map.bands);
        free(blend->heads[i].steadiness);
    }
    free(blend->part);
    free(blend->steadiness);
    free(blend);
}

void
eve_blend_seed(eve_blend *blend, uint64_t seed)
{
    blend->random = eve_random_seeded(seed);
}

void
eve_blend_stop(eve_blend *blend)
{
    for (size_t i = 0; i < MOST_HEADS; i++)
        blend->heads[i].style = NULL;
    blend->chosen_style = NULL;
    blend->choice_hz = 0;
}

bool
eve_blend_uses_style(const eve_blend *blend, const eve_style *style)
{
    for (size_t i = 0; i < MOST_HEADS; i++)
        if (blend->heads[i].style == style)
            return true;
    return false;
}

eve_complex
eve_blend_place(const eve_blend *blend)
{
    const head *strongest = NULL;
    for (const head *h = blend->heads; h < blend->heads + MOST_HEADS; h++)
        if (h->style && (!strongest || h->weight > strongest->weight))
            strongest = h;
    return strongest ? eve_sample_place(&strongest->looper) : (eve_complex){0, 0};
}

/* The head that plays this layer, else a free one, else the faintest of those on their way out. */
static head *
head_for(eve_blend *blend, const eve_layer *layer)
{
    head *best = blend->heads;
    double best_cost = INFINITY;
    for (head *h = blend->heads; h < blend->heads + MOST_HEADS; h++) {
        if (h->style && h->looper.layer == layer)
            return h;
        double cost = !h->style ? -1 : h->wanted > 0 ? 2 : h->weight;
        if (cost < best_cost) {
            best = h;
            best_cost = cost;
        }
    }
    best->style = NULL;
    return best;
}

static void
want(eve_blend *blend, const eve_style *style, size_t index, double weight, bool at_once)
{
    if (weight <= 0)
        return;
    const eve_layer *layer = style->layers[index];
    head *h = head_for(blend, layer);
    if (!h->style) {
        h->style = style;
        eve_looper_enter(&h->looper, layer, &blend->random);
        h->map.n_bands = 0;
        h->slope_db = eve_spectral_slope_db(layer->amplitude, layer->n_bands, layer->f0_hz);
        h->weight = at_once ? weight : 0;
    }
    h->wanted = weight;
}

static void
choose_layers(eve_blend *blend, const eve_style *style, double f0_hz)
{
    bool entering = blend->choice_hz == 0;
    double pace = entering ? 1 : 1 / (1 + CHOICE_S * EVE_ROWS_PER_CYCLE * f0_hz);
    double hz = blend->choice_hz += pace * (f0_hz - blend->choice_hz);
    if (style == blend->chosen_style && fabs(hz - blend->chosen_hz) < 0.002 * hz)
        return;
    blend->chosen_style = style;
    blend->chosen_hz = hz;

    size_t upper = 0;
    while (upper + 1 < style->n_layers && style->layers[upper]->f0_hz < hz)
        upper++;
    double upper_share = 1;
    if (upper > 0 && hz < style->layers[upper]->f0_hz) {
        double low_hz = style->layers[upper - 1]->f0_hz;
        double place = log(hz / low_hz) / log(style->layers[upper]->f0_hz / low_hz);
        upper_share = eve_smoothstep(0.5 + (place - 0.5) / BLEND_WIDTH);
    }
    for (size_t i = 0; i < MOST_HEADS; i++)
        blend->heads[i].wanted = 0;
    want(blend, style, upper, upper_share, entering);
    want(blend, style, upper - 1, 1 - upper_share, entering);
}

/* Returns how many heads sound, and lists them. */
static size_t
fade_heads(eve_blend *blend, double f0_hz, head **sounding)
{
    double most = 1 / (FADE_S * EVE_ROWS_PER_CYCLE * f0_hz);
    size_t n = 0;
    for (head *h = blend->heads; h < blend->heads + MOST_HEADS; h++) {
        if (!h->style)
            continue;
        h->weight = eve_clamp(h->wanted, h->weight - most, h->weight + most);
        if (h->weight > 0)
            sounding[n++] = h;
        else
            h->style = NULL;
    }
    return n;
}

static void
play(eve_blend *blend, head *h, double f0_hz, size_t n_bands, eve_complex *gains)
{
    const eve_layer *layer = h->looper.layer;
    if (eve_bandmap_update(&h->map, layer, f0_hz, n_bands))
        for (size_t b = 0; b < n_bands; b++)
            h->steadiness[b] = layer->steadiness[h->map.bands[b]];
    eve_looper_step(&h->looper, &blend->random);
    eve_looper_read(&h->looper, h->map.bands, n_bands, gains);
}

/* The layers' harmonics are in phase and add as amplitudes; their rough parts are unrelated and
 * add as powers. */
EVE_CLONED static void
add_part(eve_complex *restrict gains, float *restrict steadiness, const eve_complex *restrict part,
         const float *restrict part_steadiness, float weight, size_t n_bands)
{
    float root = sqrtf(weight);
    for (size_t b = 0; b < n_bands; b++) {
        gains[b].re += root * part[b].re + (weight - root) * part_steadiness[b];
        gains[b].im += root * part[b].im;
        steadiness[b] += weight * part_steadiness[b];
    }
}

void
eve_blend_next(eve_blend *blend, const eve_style *style, double f0_hz, size_t n_bands,
               eve_blend_row *row)
{
    if (style)
        choose_layers(blend, style, f0_hz);
    head *sounding[MOST_HEADS];
    size_t n_sounding = fade_heads(blend, f0_hz, sounding);
    row->blended = n_sounding > 1;
    if (n_sounding == 1) {
        play(blend, sounding[0], f0_hz, n_bands, row->gains);
        row->steadiness = sounding[0]->steadiness;
        row->slope_db = sounding[0]->slope_db;
        return;
    }
    float clean = n_sounding == 0 ? 1 : 0;
    for (size_t b = 0; b < n_bands; b++) {
        row->gains[b] = (eve_complex){clean, 0};
        blend->steadiness[b] = clean;
    }
    row->steadiness = blend->steadiness;
    row->slope_db = 0;
    double total = 0;
    for (size_t i = 0; i < n_sounding; i++)
        total += sounding[i]->weight;
    for (size_t i = 0; i < n_sounding; i++) {
        float weight = (float)(sounding[i]->weight / total);
        play(blend, sounding[i], f0_hz, n_bands, blend->part);
        add_part(row->gains, blend->steadiness, blend->part, sounding[i]->steadiness, weight,
                 n_bands);
        row->slope_db += weight * sounding[i]->slope_db;
    }
}
