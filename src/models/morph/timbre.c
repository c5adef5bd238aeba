#include "models/morph/timbre.h"

#include <stdlib.h>

#include "base/memory.h"
#include "dsp/clones.h"
#include "exemplar/exemplar.h"
#include "models/morph/params.h"
#include "voice/slope.h"

/* The gains are worked out about this often, and glide in between. Those that move formants depend
 * on each harmonic's level, which changes much faster than the balance of the spectrum. */
static const double UPDATE_S = 0.015, FORMANT_UPDATE_S = 0.004;
/* The share of the voice's spectrum that each update renews. */
static const float SPECTRUM_PACE = 0.6f;
/* What the voice lacks in presence or tilt is followed over a syllable or two. */
static const double LACK_S = 0.2;

static const double MOST_TILT_DB = 9; /* an octave */
static const float MOST_FORMANT_GAIN = 10;

/* An effort of 1, after the same people's clean and screamed words. A clean voice with the usual
 * share of its power around PRESENCE_HZ gains PRESENCE_DB there; a duller one more, a brighter one
 * less. */
static const double FUNDAMENTAL_DB = -6;
static const float PRESENCE_HZ = 3000;
static const double PRESENCE_DB = 8, USUAL_PRESENCE_DB = -17, LACK_MADE_GOOD = 0.4;
static const double LEAST_PRESENCE_DB = 5, MOST_PRESENCE_DB = 14;
/* The share of that gain, in power, which the highest bands keep. */
static const float AIR = 0.25f;

struct eve_timbre {
    size_t n_bands; /* those with gains of their own; 0 until the voice is measured */
    size_t n_gains; /* those and the ones that go with them */
    float *power;   /* of the voice's bands */
    float *wanted, *gains;
    float *scratch;
    size_t n_rows_left;          /* until the next update */
    double tilt_db, presence_db; /* NaN until measured */
};

eve_timbre *
eve_timbre_new(size_t room)
{
    eve_timbre *timbre = calloc(1, sizeof *timbre);
    float *storage = eve_calloc_aligned(4 * room, sizeof *storage);
    if (!timbre || !storage) {
        free(timbre);
        free(storage);
        return NULL;
    }
    *timbre = (eve_timbre){.power = storage,
                           .wanted = storage + room,
                           .gains = storage + 2 * room,
                           .scratch = storage + 3 * room};
    return timbre;
}

void
eve_timbre_free(eve_timbre *timbre)
{
    if (timbre)
        free(timbre->power);
    free(timbre);
}

void
eve_timbre_reset(eve_timbre *timbre)
{
    timbre->n_bands = timbre->n_rows_left = 0;
    timbre->tilt_db = timbre->presence_db = NAN;
}

static double
followed(double old, double now, double step_s)
{
    return isnan(old) ? now : old + (now - old) * step_s / (step_s + LACK_S);
}

static void
follow_spectrum(eve_timbre *timbre, const eve_mark *mark)
{
    float *restrict power = timbre->power;
    size_t n_known = eve_min_size(timbre->n_bands, mark->n_bands);
    for (size_t b = 0; b < n_known; b++)
        power[b] += SPECTRUM_PACE * (eve_complex_power(mark->voice[b]) + 1e-20f - power[b]);
    for (size_t b = n_known; b < mark->n_bands; b++)
        power[b] = eve_complex_power(mark->voice[b]) + 1e-20f;
}

/* Each harmonic takes the level that the spectrum had before it was stretched. Interpolating fourth
 * roots of power is near enough to interpolating decibels, at a fraction of the cost. */
static void
move_formants(eve_timbre *timbre, const eve_mark *mark)
{
    size_t n = mark->n_bands;
    float *restrict root = timbre->scratch;
    for (size_t b = 0; b < n; b++)
        root[b] = sqrtf(sqrtf(timbre->power[b]));
    root[n] = root[n - 1];
    float step = exp2f(-mark->control->params[EVE_MORPH_FORMANT] / 12);
    for (int b = 0; b < (int)n; b++) {
        float from = eve_clampf((float)(b + 1) * step - 1, 0, (float)(n - 1));
        int below = (int)from;
        float moved = root[below] + (from - (float)below) * (root[below + 1] - root[below]);
        float ratio = moved / root[b];
        timbre->wanted[b] *= eve_clampf(ratio * ratio, 1 / MOST_FORMANT_GAIN, MOST_FORMANT_GAIN);
    }
}

static void
take_tilt(eve_timbre *timbre, const eve_mark *mark, float slope_db, double step_s)
{
    for (size_t b = 0; b < mark->n_bands; b++)
        timbre->scratch[b] = sqrtf(timbre->power[b]);
    double lack_db = slope_db - eve_spectral_slope_db(timbre->scratch, mark->n_bands, mark->f0_hz);
    timbre->tilt_db =
        followed(timbre->tilt_db, eve_clamp(lack_db, -MOST_TILT_DB, MOST_TILT_DB), step_s);
    float exponent = (float)(mark->control->params[EVE_MORPH_TILT] * timbre->tilt_db / 6.02);
    for (size_t b = 0; b < mark->n_bands; b++) {
        float hz = eve_clampf((float)(b + 1) * (float)mark->f0_hz, 300, 8000);
        timbre->wanted[b] *= powf(hz / 1000, exponent);
    }
}

/* Of the voice's power up to 4.5 kHz, the share above 2 kHz. */
static double
presence_db(const eve_timbre *timbre, const eve_mark *mark)
{
    size_t first = (size_t)(2000 / mark->f0_hz), end = (size_t)(4500 / mark->f0_hz);
    float part = 0, all = 0;
    for (size_t b = 0; b < eve_min_size(end, mark->n_bands); b++) {
        all += timbre->power[b];
        part += b >= first ? timbre->power[b] : 0;
    }
    return eve_power_to_db(part / all);
}

EVE_CLONED static void
add_effort(eve_timbre *timbre, const eve_mark *mark, double step_s)
{
    double lack_db = USUAL_PRESENCE_DB - presence_db(timbre, mark);
    double db =
        eve_clamp(PRESENCE_DB + LACK_MADE_GOOD * lack_db, LEAST_PRESENCE_DB, MOST_PRESENCE_DB);
    timbre->presence_db = followed(timbre->presence_db, db, step_s);

    double effort = mark->control->params[EVE_MORPH_EFFORT];
    float boost = (float)eve_db_to_gain(2 * effort * timbre->presence_db) - 1;
    float step = (float)mark->f0_hz / PRESENCE_HZ, *restrict wanted = timbre->wanted;
    for (int b = 0; b < (int)mark->n_bands; b++) {
        float x = (float)(b + 1) * step, x3 = x * x * x, x6 = x3 * x3;
        /* A bell about an octave wide, which falls to AIR above. */
        float bell = x6 * (4 - AIR + AIR * x6) / ((1 + x6) * (1 + x6));
        wanted[b] *= sqrtf(1 + boost * bell);
    }
    wanted[0] *= (float)eve_db_to_gain(effort * FUNDAMENTAL_DB);
}

static void
keep_power(eve_timbre *timbre, size_t n_bands)
{
    float before = 0, after = 0, *restrict wanted = timbre->wanted;
    for (size_t b = 0; b < n_bands; b++) {
        before += timbre->power[b];
        after += timbre->power[b] * wanted[b] * wanted[b];
    }
    float scale = sqrtf(before / after);
    for (size_t b = 0; b < n_bands; b++)
        wanted[b] *= scale;
}

static void
update(eve_timbre *timbre, const eve_mark *mark, float slope_db)
{
    const float *params = mark->control->params;
    double rows_hz = EVE_ROWS_PER_CYCLE * mark->f0_hz;
    bool moves_formants = eve_morph_is_set(params, EVE_MORPH_FORMANT);
    timbre->n_rows_left =
        (size_t)eve_ceil((moves_formants ? FORMANT_UPDATE_S : UPDATE_S) * rows_hz);
    double step_s = (double)timbre->n_rows_left / rows_hz;
    follow_spectrum(timbre, mark);
    for (size_t b = 0; b < mark->n_bands; b++)
        timbre->wanted[b] = 1;
    if (moves_formants)
        move_formants(timbre, mark);
    if (eve_morph_is_set(params, EVE_MORPH_TILT))
        take_tilt(timbre, mark, slope_db, step_s);
    if (eve_morph_is_set(params, EVE_MORPH_EFFORT))
        add_effort(timbre, mark, step_s);
    keep_power(timbre, mark->n_bands);
    for (size_t b = timbre->n_bands; b < mark->n_bands; b++)
        timbre->gains[b] = timbre->wanted[b];
    timbre->n_bands = timbre->n_gains = mark->n_bands;
}

/* Bands above those that were measured go with the highest of those. */
static void
extend_gains(eve_timbre *timbre, size_t n_bands)
{
    for (; timbre->n_gains < n_bands; timbre->n_gains++) {
        timbre->gains[timbre->n_gains] = timbre->gains[timbre->n_bands - 1];
        timbre->wanted[timbre->n_gains] = timbre->wanted[timbre->n_bands - 1];
    }
}

EVE_CLONED static void
glide(float *restrict gains, const float *restrict wanted, float pace, eve_complex *restrict out,
      size_t n)
{
    for (size_t b = 0; b < n; b++) {
        gains[b] += pace * (wanted[b] - gains[b]);
        out[b] = eve_complex_scaled(out[b], gains[b]);
    }
}

void
eve_timbre_apply(eve_timbre *timbre, const eve_mark *mark, size_t n_bands, eve_blend_row *row)
{
    const float *params = mark->control->params;
    if (!eve_morph_is_set(params, EVE_MORPH_TILT) && !eve_morph_is_set(params, EVE_MORPH_EFFORT) &&
        !eve_morph_is_set(params, EVE_MORPH_FORMANT)) {
        eve_timbre_reset(timbre);
        return;
    }
    if (timbre->n_rows_left == 0)
        update(timbre, mark, row->slope_db);
    extend_gains(timbre, n_bands);
    glide(timbre->gains, timbre->wanted, 1 / (float)timbre->n_rows_left--, row->gains, n_bands);
}
