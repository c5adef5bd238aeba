#include "models/instrument/note.h"

#include <string.h>

#include "dsp/series.h"
#include "models/instrument/colour.h"

/* The lengths of cross-fades. */
#define STRIKE_S 0.006f
#define SLUR_S 0.06f
#define RELEASE_S 0.015f
/* A sample that was left to ring has no release of its own, and is faded out over this time. */
#define LONGEST_RELEASE_S 0.3f
/* Limits on what a sample may add to the voice's level. */
#define MAX_ATTACK_GAIN 3.0f
#define DECAY_RATIO 2.0f /* of power, from the attack to the end of the loop */

static size_t
row_at(const eve_exemplar *exemplar, double time_s)
{
    const eve_layer *layer = exemplar->layers;
    double rows = (time_s - exemplar->info.loop_start_s) * layer->f0_hz * EVE_ROWS_PER_CYCLE;
    return (size_t)eve_clamp((double)layer->loop_start + rows, 0, (double)layer->n_rows - 1);
}

/* A voice's exemplar can be played too, as a note that is all loop. */
static size_t
sustain_row(const eve_exemplar *exemplar)
{
    const eve_instrument_info *instrument = exemplar->info.instrument;
    size_t row =
        instrument ? row_at(exemplar, instrument->sustain_s) : exemplar->layers->loop_start;
    return eve_min_size(row, exemplar->layers->loop_end - 1);
}

static float
knot_power(const eve_layer *layer, size_t knot)
{
    const eve_harmonic *harmonics = layer->harmonics + knot * layer->n_bands;
    float power = 0;
    for (size_t b = 0; b < layer->n_bands; b++)
        power += harmonics[b].amplitude * harmonics[b].amplitude;
    return power;
}

bool
eve_note_decays(const eve_exemplar *exemplar)
{
    const eve_layer *layer = exemplar->layers;
    float most = 0;
    for (size_t knot = 0; knot <= sustain_row(exemplar) / EVE_ROWS_PER_KNOT; knot++)
        most = fmaxf(most, knot_power(layer, knot));
    return exemplar->info.instrument &&
           most > DECAY_RATIO * knot_power(layer, layer->loop_end / EVE_ROWS_PER_KNOT);
}

static void
begin(eve_note *note, const eve_style *style, const eve_exemplar *exemplar, float fade_s)
{
    note->style = style;
    note->exemplar = exemplar;
    note->map = (eve_bandmap){.bands = note->bands};
    note->last_row = note->envelope_row = note->looper.row;
    note->between = 0;
    note->releasing = false;
    note->release_scale = note->level = note->weight = 0;
    note->weight_per_s = 1 / fade_s;
}

void
eve_note_strike(eve_note *note, const eve_style *style, const eve_exemplar *exemplar,
                size_t quarter, eve_random *random)
{
    const eve_layer *layer = exemplar->layers;
    eve_looper_enter_at(&note->looper, layer, exemplar->info.instrument ? 0 : layer->loop_start,
                        random);
    begin(note, style, exemplar, STRIKE_S);
    /* Turned so that the sample's first cycle begins at this mark. */
    for (size_t h = 0; h < EVE_MAX_BANDS; h++) {
        double turn = EVE_TAU / 4 * (double)((h + 1) * quarter % 4);
        note->phases[h] =
            eve_complex_polar(1, layer->harmonics[h % layer->n_bands].phase - (float)turn);
    }
}

void
eve_note_slur(eve_note *note, const eve_note *from, const eve_style *style,
              const eve_exemplar *exemplar, eve_random *random)
{
    memcpy(note->phases, from->phases, sizeof note->phases);
    eve_looper_enter(&note->looper, exemplar->layers, random);
    begin(note, style, exemplar, SLUR_S);
}

void
eve_note_release(eve_note *note, const eve_note *from)
{
    const eve_exemplar *exemplar = from->exemplar;
    const eve_instrument_info *instrument = exemplar->info.instrument;
    memcpy(note->phases, from->phases, sizeof note->phases);
    size_t row =
        instrument ? row_at(exemplar, instrument->release_s) : exemplar->layers->n_rows - 1;
    note->looper = (eve_looper){.layer = exemplar->layers, .row = row};
    begin(note, from->style, exemplar, RELEASE_S);
    note->releasing = true;
    note->level = from->level;
}

void
eve_note_give_way(eve_note *note, const eve_note *next)
{
    float per_s = next ? next->weight_per_s : 1 / RELEASE_S;
    note->weight_per_s = fminf(note->weight_per_s, -per_s);
}

static void
next_row(eve_note *note, eve_random *random)
{
    note->last_row = note->looper.row;
    if (!note->releasing)
        eve_looper_step(&note->looper, random);
    else if (note->looper.row + 1 < note->looper.layer->n_rows)
        note->looper.row++;
    else
        eve_note_give_way(note, NULL);
    note->envelope_row = eve_max_size(note->envelope_row, note->looper.row);
}

/* Rows pass at the sample's own speed, so that an attack lasts as long at every pitch. */
static void
advance(eve_note *note, double step_s, eve_random *random)
{
    note->between += step_s * note->looper.layer->f0_hz * EVE_ROWS_PER_CYCLE;
    for (; note->between >= 1; note->between--)
        next_row(note, random);
    note->weight = eve_clampf(note->weight + note->weight_per_s * (float)step_s, 0, 1);
    if (note->releasing && note->weight == 1 && note->weight_per_s > 0)
        note->weight_per_s = -1 / LONGEST_RELEASE_S;
}

static float
norm(const float *x, size_t n)
{
    float sum = 1e-24f;
    for (size_t i = 0; i < n; i++)
        sum += x[i] * x[i];
    return sqrtf(sum);
}

/* The slow amplitudes at a row, with a 0 after the last band. */
static void
read_envelope(const eve_layer *layer, size_t row, float *amplitudes)
{
    const eve_harmonic *from = layer->harmonics + row / EVE_ROWS_PER_KNOT * layer->n_bands;
    const eve_harmonic *to = from + layer->n_bands;
    float share = (float)(row % EVE_ROWS_PER_KNOT) / EVE_ROWS_PER_KNOT;
    for (size_t b = 0; b < layer->n_bands; b++)
        amplitudes[b] = from[b].amplitude + share * (to[b].amplitude - from[b].amplitude);
    amplitudes[layer->n_bands] = 0;
}

/* The harmonics' amplitudes, to any scale. Returns the sample's own level at this point. */
static float
read_shape(const eve_note *note, size_t n, double ratio, float *shape)
{
    const eve_layer *layer = note->looper.layer;
    float envelope[EVE_MAX_BANDS + 1] = {0};
    read_envelope(layer, note->envelope_row, envelope);
    /* However far above the sample the note is, its fundamental sounds. */
    ratio = fmin(ratio, (double)layer->n_bands);
    for (size_t h = 0; h < n; h++)
        shape[h] = (float)eve_series_at(envelope, layer->n_bands + 1, (double)(h + 1) * ratio - 1);
    return norm(envelope, layer->n_bands);
}

/* The voice's share has the sample's attack and release as one gain, and none of its noise. */
static void
blend_voice(const eve_note_wish *wish, const float *shape, float gain, eve_complex *harmonics)
{
    float own = wish->timbre, other = 1 - own, likeness = 0;
    for (size_t h = 0; h < wish->n_harmonics; h++)
        likeness += shape[h] * wish->voice_shape[h];
    float scale = 1 / sqrtf(own * own + other * other + 2 * own * other * likeness);
    for (size_t h = 0; h < wish->n_harmonics; h++) {
        harmonics[h] = eve_complex_scaled(harmonics[h], scale * own);
        harmonics[h].re += scale * other * gain * wish->voice_shape[h];
    }
}

static void
read_gains(eve_note *note, size_t n, double ratio, eve_complex *gains)
{
    const eve_layer *layer = note->looper.layer;
    eve_complex next[EVE_MAX_BANDS];
    eve_bandmap_update(&note->map, layer, ratio * layer->f0_hz, n);
    /* As if going forwards: negating the phases at a turn would be a step in a pure tone. */
    eve_looper_read(&(eve_looper){.layer = layer, .row = note->last_row}, note->bands, n, gains);
    eve_looper_read(&(eve_looper){.layer = layer, .row = note->looper.row}, note->bands, n, next);
    for (size_t h = 0; h < n; h++) {
        gains[h].re += (float)note->between * (next[h].re - gains[h].re);
        gains[h].im += (float)note->between * (next[h].im - gains[h].im);
    }
}

/* The RMS to play at, where the fast gains are 1. own_level is the sample's, and gain theirs. */
static float
level_now(eve_note *note, const eve_note_wish *wish, float own_level, float gain)
{
    if (note->releasing) {
        if (note->release_scale == 0)
            note->release_scale = note->level / (own_level * fmaxf(gain, 0.5f));
        return fminf(note->release_scale * own_level, 2 * note->level);
    }
    note->level = wish->level;
    size_t sustain = sustain_row(note->exemplar);
    if (wish->plucked && note->envelope_row < sustain) {
        float envelope[EVE_MAX_BANDS + 1];
        read_envelope(note->looper.layer, sustain, envelope);
        note->level *=
            fminf(own_level / norm(envelope, note->looper.layer->n_bands), MAX_ATTACK_GAIN);
    }
    return note->level;
}

void
eve_note_play(eve_note *note, const eve_note_wish *wish, eve_random *random, eve_complex *harmonics)
{
    advance(note, wish->step_s, random);
    if (note->weight == 0) {
        note->exemplar = NULL;
        return;
    }
    size_t n = wish->n_harmonics;
    double ratio = pow(wish->f0_hz / note->looper.layer->f0_hz, wish->formants);
    float shape[EVE_MAX_BANDS], power = 0;
    eve_complex gains[EVE_MAX_BANDS];
    float own_level = read_shape(note, n, ratio, shape);
    eve_colour_tilt(wish->tilt_db, wish->f0_hz, shape, n);
    float size = norm(shape, n);
    read_gains(note, n, ratio, gains);
    for (size_t h = 0; h < n; h++) {
        shape[h] /= size;
        gains[h] = eve_complex_scaled(gains[h], shape[h]);
        power += eve_complex_power(gains[h]);
    }
    if (wish->timbre < 1)
        blend_voice(wish, shape, sqrtf(power), gains);
    /* Half of an amplitude is its RMS over the root of 2. */
    float scale = level_now(note, wish, own_level, sqrtf(power)) / sqrtf(2) *
                  (float)eve_smoothstep(note->weight);
    for (size_t h = 0; h < n; h++) {
        eve_complex value = eve_complex_times(gains[h], note->phases[h]);
        harmonics[h].re += scale * value.re;
        harmonics[h].im += scale * value.im;
    }
}
