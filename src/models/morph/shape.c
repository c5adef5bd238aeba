#include "models/morph/shape.h"

#include <stdlib.h>

#include "base/memory.h"
#include "exemplar/exemplar.h"
#include "models/morph/params.h"

enum {
    /* The correction of band power is slower than several macro periods, or it would iron the
     * growl out. */
    CORRECTION_ROWS = 16 * EVE_ROWS_PER_CYCLE,
    SETTLE_ROWS = 6 * CORRECTION_ROWS
};

/* The effect sets in over half an octave: from a frequency to 1 + RAMP times it. */
static const float RAMP = 0.41421f;
/* A keep_note of 1 leaves one harmonic clean at this pitch, and twice as many two octaves lower. A
 * low voice needs more of them, as its fundamental is weak and its first formant far above. */
static const float ONE_HARMONIC_HZ = 1000;

struct eve_shaper {
    size_t room;
    float *power;        /* the slow mean of each band's gain */
    size_t n_correcting; /* rows until that has settled back at 1 */
    float *amounts;      /* the share of the effect that each band gets */
    size_t n_touched;    /* the bands from here up have an amount, a depth and a share of 1 */
    float *shares;
};

eve_shaper *
eve_shaper_new(size_t room)
{
    eve_shaper *shaper = calloc(1, sizeof *shaper);
    float *storage = eve_calloc_aligned(3 * room, sizeof *storage);
    if (!shaper || !storage) {
        free(shaper);
        free(storage);
        return NULL;
    }
    *shaper = (eve_shaper){
        .room = room, .power = storage, .amounts = storage + room, .shares = storage + 2 * room};
    return shaper;
}

void
eve_shaper_free(eve_shaper *shaper)
{
    if (shaper)
        free(shaper->power);
    free(shaper);
}

void
eve_shaper_reset(eve_shaper *shaper)
{
    for (size_t b = 0; b < shaper->room; b++)
        shaper->power[b] = shaper->shares[b] = 1;
    shaper->n_correcting = shaper->n_touched = 0;
}

/* Fill in the amounts and shares of the bands that do not play the exemplar as it is. */
static void
find_amounts(eve_shaper *shaper, const eve_mark *mark, size_t n_bands)
{
    const float *params = mark->control->params;
    float f0_hz = (float)mark->f0_hz, depth = fminf(params[EVE_MORPH_DEPTH], 1);
    /* In harmonics. */
    float below = fmaxf(params[EVE_MORPH_CLEAN_BELOW] / f0_hz,
                        params[EVE_MORPH_KEEP_NOTE] * sqrtf(ONE_HARMONIC_HZ / f0_hz));
    bool has_top = eve_morph_is_set(params, EVE_MORPH_CLEAN_ABOVE);
    float above = has_top ? params[EVE_MORPH_CLEAN_ABOVE] / f0_hz : INFINITY;
    size_t n = has_top || eve_morph_is_set(params, EVE_MORPH_DEPTH)
                   ? n_bands
                   : eve_min_size(n_bands, (size_t)(below * (1 + RAMP)));
    float *restrict amounts = shaper->amounts, *restrict shares = shaper->shares;
    for (int b = 0; b < (int)n; b++) {
        float harmonic = (float)(b + 1);
        amounts[b] = eve_clampf((harmonic / (below + 1e-9f) - 1) / RAMP, 0, 1) *
                     eve_clampf((above / harmonic - 1) / RAMP, 0, 1);
        shares[b] = depth * amounts[b];
    }
    for (size_t b = n; b < shaper->n_touched; b++)
        shares[b] = 1;
    shaper->n_touched = n;
}

/* A depth below 1 mixes the plain harmonic in; above 1 the rough part grows beside the harmonic. */
static void
apply_depth(const eve_shaper *shaper, float depth, eve_blend_row *row)
{
    eve_complex *restrict gains = row->gains;
    for (size_t b = 0; b < shaper->n_touched; b++) {
        float mean = row->steadiness[b], rough = shaper->amounts[b] * depth;
        float kept = 1 + shaper->shares[b] * (mean - 1);
        float scale = 1 / sqrtf(kept * kept + rough * rough * (1 - mean * mean) + 1e-6f);
        gains[b].re = scale * (kept + rough * (gains[b].re - mean));
        gains[b].im *= scale * rough;
    }
}

static void
apply_jitter_and_shimmer(float jitter, float shimmer, size_t n_bands, eve_complex *gains)
{
    for (size_t b = 0; b < n_bands; b++) {
        float power = eve_complex_power(gains[b]) + 1e-12f;
        float size = shimmer == 1 ? sqrtf(power) : powf(power, shimmer / 2);
        gains[b] = jitter == 1 ? eve_complex_scaled(gains[b], size / sqrtf(power))
                               : eve_complex_polar(size, jitter * atan2f(gains[b].im, gains[b].re));
    }
}

/* While `altered`, follow each band's power; afterwards let the correction die away. */
static void
correct_power(eve_shaper *shaper, bool altered, size_t n_bands, eve_complex *restrict gains)
{
    if (altered)
        shaper->n_correcting = SETTLE_ROWS;
    if (shaper->n_correcting == 0)
        return;
    shaper->n_correcting--;
    float *restrict power = shaper->power, share = altered ? 1 : 0;
    for (size_t b = 0; b < n_bands; b++) {
        power[b] += (1 + share * (eve_complex_power(gains[b]) - 1) - power[b]) / CORRECTION_ROWS;
        gains[b] = eve_complex_scaled(gains[b], 1 / sqrtf(power[b] + 0.001f));
    }
}

const float *
eve_shaper_shares(const eve_shaper *shaper)
{
    return shaper->n_touched > 0 ? shaper->shares : NULL;
}

void
eve_shaper_apply(eve_shaper *shaper, const eve_mark *mark, size_t n_bands, eve_blend_row *row)
{
    const float *params = mark->control->params;
    find_amounts(shaper, mark, n_bands);
    apply_depth(shaper, params[EVE_MORPH_DEPTH], row);
    bool sets_shimmer = eve_morph_is_set(params, EVE_MORPH_SHIMMER);
    if (sets_shimmer || eve_morph_is_set(params, EVE_MORPH_JITTER))
        apply_jitter_and_shimmer(params[EVE_MORPH_JITTER], params[EVE_MORPH_SHIMMER], n_bands,
                                 row->gains);
    correct_power(shaper, row->blended || sets_shimmer, n_bands, row->gains);
}
