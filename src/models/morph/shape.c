#include "models/morph/shape.h"

#include <stdlib.h>

#include "base/memory.h"
#include "exemplar/exemplar.h"
#include "voice/slope.h"

#define NO_LIMIT_HZ 20000

const eve_param_info eve_morph_params[EVE_MORPH_PARAMS] = {
    [EVE_MORPH_DEPTH] = {"depth", "", "roughness, as a multiple of the exemplar's own", 0, 4, 1,
                         false, NULL},
    [EVE_MORPH_JITTER] = {"jitter", "", "scales the changes of timing from cycle to cycle", 0, 2, 1,
                          false, NULL},
    [EVE_MORPH_SHIMMER] = {"shimmer", "", "scales the changes of level from cycle to cycle, in dB",
                           0, 2, 1, false, NULL},
    [EVE_MORPH_CLEAN_BELOW] = {"clean_below", "Hz",
                               "no effect below this, and all of it half an octave above", 0, 8000,
                               0, false, NULL},
    [EVE_MORPH_CLEAN_ABOVE] = {"clean_above", "Hz",
                               "no effect above this, and all of it half an octave below", 500,
                               NO_LIMIT_HZ, NO_LIMIT_HZ, false, NULL},
    [EVE_MORPH_TILT] = {"tilt", "", "how far the voice takes on the exemplar's spectral tilt", 0, 1,
                        0, false, NULL},
};

enum {
    /* The correction of band power is slower than several macro periods, or it would iron the
     * growl out. */
    CORRECTION_ROWS = 16 * EVE_ROWS_PER_CYCLE,
    SETTLE_ROWS = 6 * CORRECTION_ROWS,
    TILT_ROWS = 16 /* between updates of the tilt */
};

static const double TILT_S = 0.2;
static const double MOST_TILT_DB = 9; /* an octave */

struct eve_shaper {
    size_t room;
    float *power;        /* the slow mean of each band's gain */
    size_t n_correcting; /* rows until that has settled back at 1 */
    float *shares;

    float *voice_power; /* summed since the last update of the tilt */
    float *tilt_gains, *amplitudes;
    size_t n_tilt_rows;
    double tilt_db; /* NaN until measured */
};

eve_shaper *
eve_shaper_new(size_t room)
{
    eve_shaper *shaper = calloc(1, sizeof *shaper);
    float *storage = eve_calloc_aligned(5 * room, sizeof *storage);
    if (!shaper || !storage) {
        free(shaper);
        free(storage);
        return NULL;
    }
    *shaper = (eve_shaper){.room = room,
                           .power = storage,
                           .voice_power = storage + room,
                           .tilt_gains = storage + 2 * room,
                           .amplitudes = storage + 3 * room,
                           .shares = storage + 4 * room};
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
    for (size_t b = 0; b < shaper->room; b++) {
        shaper->power[b] = 1;
        shaper->voice_power[b] = 0;
    }
    shaper->n_correcting = shaper->n_tilt_rows = 0;
    shaper->tilt_db = NAN;
}

/* The share of the effect that a band at this frequency gets. */
static float
band_amount(const float *params, float hz)
{
    const float half_octave = 0.41421f;
    float below = params[EVE_MORPH_CLEAN_BELOW], above = params[EVE_MORPH_CLEAN_ABOVE], amount = 1;
    if (below > 0)
        amount *= eve_clampf((hz / below - 1) / half_octave, 0, 1);
    if (above < NO_LIMIT_HZ)
        amount *= eve_clampf((above / hz - 1) / half_octave, 0, 1);
    return amount;
}

/* A depth below 1 mixes the plain harmonic in; above 1 the rough part grows beside the harmonic. */
static void
apply_depth(const eve_mark *mark, size_t n_bands, eve_blend_row *row)
{
    const float *params = mark->control->params;
    float depth = params[EVE_MORPH_DEPTH];
    for (size_t b = 0; b < n_bands; b++) {
        float amount = band_amount(params, (float)(b + 1) * (float)mark->f0_hz);
        float mean = row->steadiness[b], rough = amount * depth;
        float kept = 1 + amount * fminf(depth, 1) * (mean - 1);
        float scale = 1 / sqrtf(kept * kept + rough * rough * (1 - mean * mean) + 1e-6f);
        row->gains[b].re = scale * (kept + rough * (row->gains[b].re - mean));
        row->gains[b].im *= scale * rough;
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

static void
update_tilt(eve_shaper *shaper, const eve_mark *mark, float wanted_db)
{
    for (size_t b = 0; b < mark->n_bands; b++)
        shaper->amplitudes[b] = sqrtf(shaper->voice_power[b]);
    double missing_db =
        eve_clamp(wanted_db - eve_spectral_slope_db(shaper->amplitudes, mark->n_bands, mark->f0_hz),
                  -MOST_TILT_DB, MOST_TILT_DB);
    double pace = 1 / (1 + TILT_S * EVE_ROWS_PER_CYCLE * mark->f0_hz / TILT_ROWS);
    shaper->tilt_db = isnan(shaper->tilt_db)
                          ? missing_db
                          : shaper->tilt_db + pace * (missing_db - shaper->tilt_db);

    float exponent = (float)(mark->control->params[EVE_MORPH_TILT] * shaper->tilt_db / 6.02);
    float before = 1e-30f, after = 1e-30f;
    for (size_t b = 0; b < shaper->room; b++) {
        float hz = eve_clampf((float)(b + 1) * (float)mark->f0_hz, 300, 8000);
        float gain = shaper->tilt_gains[b] = powf(hz / 1000, exponent);
        before += shaper->voice_power[b];
        after += shaper->voice_power[b] * gain * gain;
        shaper->voice_power[b] = 0;
    }
    float scale = sqrtf(before / after);
    for (size_t b = 0; b < shaper->room; b++)
        shaper->tilt_gains[b] *= scale;
}

static void
apply_tilt(eve_shaper *shaper, const eve_mark *mark, size_t n_bands, eve_blend_row *row)
{
    for (size_t b = 0; b < mark->n_bands; b++)
        shaper->voice_power[b] += eve_complex_power(mark->voice[b]);
    if (shaper->n_tilt_rows++ % TILT_ROWS == 0)
        update_tilt(shaper, mark, row->slope_db);
    for (size_t b = 0; b < n_bands; b++)
        row->gains[b] = eve_complex_scaled(row->gains[b], shaper->tilt_gains[b]);
}

static bool
is_set(const float *params, size_t index)
{
    return params[index] != (float)eve_morph_params[index].initial;
}

static bool
sets_depth(const float *params)
{
    return is_set(params, EVE_MORPH_DEPTH) || is_set(params, EVE_MORPH_CLEAN_BELOW) ||
           is_set(params, EVE_MORPH_CLEAN_ABOVE);
}

const float *
eve_shaper_shares(eve_shaper *shaper, const eve_mark *mark)
{
    const float *params = mark->control->params;
    if (!sets_depth(params))
        return NULL;
    float depth = fminf(params[EVE_MORPH_DEPTH], 1);
    for (size_t b = 0; b < mark->n_bands; b++)
        shaper->shares[b] = depth * band_amount(params, (float)(b + 1) * (float)mark->f0_hz);
    return shaper->shares;
}

void
eve_shaper_apply(eve_shaper *shaper, const eve_mark *mark, size_t n_bands, eve_blend_row *row)
{
    const float *params = mark->control->params;
    if (sets_depth(params))
        apply_depth(mark, n_bands, row);
    bool rescaled = is_set(params, EVE_MORPH_JITTER) || is_set(params, EVE_MORPH_SHIMMER);
    if (rescaled)
        apply_jitter_and_shimmer(params[EVE_MORPH_JITTER], params[EVE_MORPH_SHIMMER], n_bands,
                                 row->gains);
    correct_power(shaper, row->blended || is_set(params, EVE_MORPH_SHIMMER), n_bands, row->gains);
    if (is_set(params, EVE_MORPH_TILT))
        apply_tilt(shaper, mark, n_bands, row);
    else
        shaper->n_tilt_rows = 0;
}
