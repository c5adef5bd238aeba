#include "models/morph/shape.h"

#include <stdlib.h>

#include "base/memory.h"
#include "dsp/clones.h"
#include "exemplar/exemplar.h"
#include "models/morph/params.h"

enum {
    /* The correction of band power is slower than several macro periods, or it would iron the
     * growl out. */
    CORRECTION_ROWS = 16 * EVE_ROWS_PER_CYCLE,
    SETTLE_ROWS = 6 * CORRECTION_ROWS
};

/* The share of the exemplar's changes of level that a keep_note of 1 leaves in the harmonics that
 * it holds. It makes them about as rough as those of sung rasp. */
static const float PULSING = 0.55f;
static const float HALF_OCTAVE = 1.41421f;

struct eve_shaper {
    size_t room;
    float *power;        /* the slow mean of each band's gain */
    size_t n_correcting; /* rows until that has settled back at 1 */
    float *shares;
    size_t n_touched; /* the bands from here up play the exemplar as it is, with a share of 1 */
};

eve_shaper *
eve_shaper_new(size_t room)
{
    eve_shaper *shaper = calloc(1, sizeof *shaper);
    float *storage = eve_calloc_aligned(2 * room, sizeof *storage);
    if (!shaper || !storage) {
        free(shaper);
        free(storage);
        return NULL;
    }
    *shaper = (eve_shaper){.room = room, .power = storage, .shares = storage + room};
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

/* From 0 where a ratio of frequencies is 1, to 1 half an octave further. */
static float
ramp(float ratio)
{
    return eve_clampf((ratio - 1) * (1 / (HALF_OCTAVE - 1)), 0, 1);
}

/* How many a keep_note of 1 holds: five at 110 Hz, three at 240 and one from 870 up. A low voice
 * needs more, as its fundamental is weak and its first formant far above. */
static float
harmonics_of_the_note(float f0_hz)
{
    return fmaxf(1, 950 / (f0_hz + 80));
}

/* A depth below 1 mixes the plain harmonic in; above 1 the rough part grows beside the harmonic.
 *
 * The harmonics that keep the note are whole, and take only a part of the gain's real side. That
 * changes their level and not their phase: they still pulse, and their side bands are alike above
 * and below, so they cannot pull the pitch. */
EVE_CLONED static void
apply_depth(eve_shaper *shaper, const eve_mark *mark, size_t n_bands, eve_blend_row *row)
{
    const float *params = mark->control->params;
    float f0_hz = (float)mark->f0_hz, depth = params[EVE_MORPH_DEPTH], mixed = fminf(depth, 1);
    float keep = params[EVE_MORPH_KEEP_NOTE], pulsing = fminf(PULSING * (2 - keep), 1);
    bool has_top = eve_morph_is_set(params, EVE_MORPH_CLEAN_ABOVE);
    /* In harmonics. */
    float below = params[EVE_MORPH_CLEAN_BELOW] / f0_hz + 1e-9f;
    float above = has_top ? params[EVE_MORPH_CLEAN_ABOVE] / f0_hz : 1e9f;
    float held = keep * harmonics_of_the_note(f0_hz) + 1e-9f;
    size_t n = n_bands;
    if (!has_top && depth == 1)
        n = eve_min_size(n, eve_whole_lanes((size_t)(HALF_OCTAVE * fmaxf(below, held))));

    eve_complex *restrict gains = row->gains;
    float *restrict shares = shaper->shares;
    for (int b = 0; b < (int)n; b++) {
        float harmonic = (float)(b + 1), freed = ramp(harmonic / held);
        float amount = ramp(harmonic / below) * ramp(above / harmonic);
        float im = depth * amount * freed, re = im + depth * amount * (1 - freed) * pulsing;
        shares[b] = mixed * amount * freed;
        float mean = row->steadiness[b], kept = 1 + shares[b] * (mean - 1);
        float scale = 1 / sqrtf(kept * kept + (re * re + im * im) / 2 * (1 - mean * mean) + 1e-6f);
        gains[b].re = scale * (kept + re * (gains[b].re - mean));
        gains[b].im *= scale * im;
    }
    for (size_t b = n; b < shaper->n_touched; b++)
        shares[b] = 1;
    shaper->n_touched = n;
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
EVE_CLONED static void
correct_power(eve_shaper *shaper, bool altered, size_t n_bands, eve_complex *restrict gains)
{
    if (altered)
        shaper->n_correcting = SETTLE_ROWS;
    if (shaper->n_correcting == 0)
        return;
    shaper->n_correcting--;
    float *restrict power = shaper->power, share = altered ? 1 : 0;
    for (size_t b = 0; b < n_bands; b++) {
        power[b] +=
            (1 + share * (eve_complex_power(gains[b]) - 1) - power[b]) * (1.0f / CORRECTION_ROWS);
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
    apply_depth(shaper, mark, n_bands, row);
    bool sets_shimmer = eve_morph_is_set(params, EVE_MORPH_SHIMMER);
    if (sets_shimmer || eve_morph_is_set(params, EVE_MORPH_JITTER))
        apply_jitter_and_shimmer(params[EVE_MORPH_JITTER], params[EVE_MORPH_SHIMMER], n_bands,
                                 row->gains);
    correct_power(shaper, row->blended || sets_shimmer, n_bands, row->gains);
}
