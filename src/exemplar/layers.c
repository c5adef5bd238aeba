/* Splitting each band of a sample into its slow harmonic and its fast gain: the exemplar's side of
 * Bonada and Blaauw (2013), equation 2, where g and theta divide by A_s and phi_s. */
#include <stdlib.h>
#include <string.h>

#include "base/error.h"
#include "base/memory.h"
#include "dsp/rate.h"
#include "dsp/series.h"
#include "exemplar/rows.h"
#include "rough/contour.h"

/* At this rate every band that is kept lies where the read head is flat. */
static const double WORK_RATE_HZ = 28000;
/* Above this, voices are noise alike, and the highest bands kept stand in. */
static const double TOP_HZ = 10000;
/* Floats saved at the scale of 16-bit integers are within this, and what is measured from it is
 * within what a database holds. */
static const float LOUDEST = 1e5f;
static const float PITCHLESS_HZ[EVE_MAX_LAYERS] = {100, 200, 400, 800};

/* The slow part is averaged over several macro periods, so that it takes none of the roughness. */
static size_t
slow_reach_rows(double f0_hz)
{
    return (size_t)(fmax(24, 0.05 * f0_hz) / 2 * EVE_ROWS_PER_CYCLE);
}

static int16_t
quantise(float gain)
{
    return (int16_t)lrintf(eve_clampf(gain * EVE_GAIN_UNIT, -INT16_MAX, INT16_MAX));
}

static eve_complex
gain_at(const eve_layer *layer, size_t b, const eve_complex *band, size_t row)
{
    eve_complex slow = eve_layer_slow_part(layer, b, row);
    float power = eve_complex_power(slow);
    if (power < 1e-24f)
        return (eve_complex){1, 0};
    return eve_complex_scaled(eve_complex_against(band[row], slow), 1 / power);
}

static void
split_band(eve_layer *layer, size_t b, const eve_complex *band, bool pitched)
{
    size_t reach = slow_reach_rows(layer->f0_hz), n = layer->n_bands;
    for (size_t knot = 0; knot < eve_layer_knots(layer); knot++) {
        eve_band_average slow =
            eve_band_average_at(band, layer->n_rows, knot * EVE_ROWS_PER_KNOT, reach);
        layer->harmonics[knot * n + b] =
            (eve_harmonic){sqrtf(slow.power), pitched ? atan2f(slow.mean.im, slow.mean.re) : 0};
    }
    double n_loop = (double)(layer->loop_end - layer->loop_start);
    double mean = 0, power = 0, band_power = 0;
    for (size_t row = layer->loop_start; row < layer->loop_end; row++) {
        eve_complex gain = gain_at(layer, b, band, row);
        mean += gain.re / n_loop;
        power += eve_complex_power(gain) / n_loop;
        band_power += eve_complex_power(band[row]) / n_loop;
    }
    float excess = (float)eve_clamp(sqrt(power), 0.5, 2);
    for (size_t knot = 0; knot < eve_layer_knots(layer); knot++)
        layer->harmonics[knot * n + b].amplitude *= excess;
    for (size_t row = 0; row < layer->n_rows; row++) {
        eve_complex gain = gain_at(layer, b, band, row);
        layer->gains[row * n + b] = (eve_gain){quantise(gain.re), quantise(gain.im)};
    }
    layer->steadiness[b] = (float)eve_clamp(mean / excess, 0, 1);
    layer->amplitude[b] = (float)sqrt(band_power);
}

/* The bands below the recording's noise floor or the cut-off of a codec or an earlier rate. */
static size_t
count_good_bands(const eve_layer *layer)
{
    const float floor = 3e-4f, cliff = 0.03f; /* -70 and -30 dB */
    const float *amplitude = layer->amplitude;
    size_t n = layer->n_bands, n_good = n;
    size_t span = (size_t)ceil(600 / layer->f0_hz), fewest = (size_t)ceil(2500 / layer->f0_hz);
    float strongest = 0, above = 0;
    for (size_t b = 0; b < n; b++)
        strongest = fmaxf(strongest, amplitude[b]);
    for (size_t b = n; b-- > fewest;) {
        above = fmaxf(above, amplitude[b]);
        if (above < floor * strongest)
            n_good = b;
        if (b < 2 * span || b + span > n)
            continue;
        /* The fall itself takes up to one span. */
        float weakest = INFINITY;
        for (size_t k = b - 2 * span; k < b - span; k++)
            weakest = fminf(weakest, amplitude[k]);
        if (above < cliff * weakest)
            n_good = eve_min_size(n_good, eve_max_size(fewest, b - span / 2));
    }
    return n_good;
}

static void
keep_columns(void *table, size_t n_rows, size_t row_bytes, size_t kept_bytes)
{
    for (size_t row = 1; row < n_rows; row++)
        memmove((char *)table + row * kept_bytes, (char *)table + row * row_bytes, kept_bytes);
}

static void
keep_bands(eve_layer *layer, size_t n)
{
    keep_columns(layer->gains, layer->n_rows, layer->n_bands * sizeof(eve_gain),
                 n * sizeof(eve_gain));
    keep_columns(layer->harmonics, eve_layer_knots(layer), layer->n_bands * sizeof(eve_harmonic),
                 n * sizeof(eve_harmonic));
    layer->n_bands = n;
}

static size_t
row_at(const eve_row_times *times, double frame)
{
    size_t row = 0;
    while (row < times->n_rows && times->frames[row] < frame)
        row++;
    return row;
}

static eve_status
fill_layer(eve_layer *layer, const eve_exemplar *exemplar, const eve_padded_audio *audio,
           const eve_row_times *times, eve_error *error)
{
    const eve_exemplar_info *info = &exemplar->info;
    layer->n_rows = times->n_rows;
    layer->loop_start = row_at(times, info->loop_start_s * audio->rate_hz);
    layer->loop_end = row_at(times, info->loop_end_s * audio->rate_hz);
    if (layer->loop_start + EVE_MIN_LOOP_ROWS > layer->loop_end)
        return eve_fail(error, EVE_ERR_UNSUITABLE,
                        "the loop is too short: it needs at least %d cycles of the voice",
                        EVE_MIN_LOOP_ROWS / EVE_ROWS_PER_CYCLE);
    double loop_frames = times->frames[layer->loop_end] - times->frames[layer->loop_start];
    layer->f0_hz = (double)(layer->loop_end - layer->loop_start) / EVE_ROWS_PER_CYCLE *
                   audio->rate_hz / loop_frames;
    double top_hz = fmin(TOP_HZ, 0.45 * info->rate_hz);
    size_t n = layer->n_bands = (size_t)eve_clamp(top_hz / layer->f0_hz - 0.5, 1, EVE_MAX_BANDS);

    layer->gains = calloc(layer->n_rows * n, sizeof *layer->gains);
    layer->harmonics = calloc(eve_layer_knots(layer) * n, sizeof *layer->harmonics);
    layer->steadiness = calloc(n, sizeof *layer->steadiness);
    layer->amplitude = calloc(n, sizeof *layer->amplitude);
    if (!layer->gains || !layer->harmonics || !layer->steadiness || !layer->amplitude)
        return eve_fail_nomem(error);
    eve_retimed *retimed = eve_retimed_new(audio, times);
    if (!retimed)
        return eve_fail_nomem(error);
    for (size_t b = 0; b < n; b++)
        split_band(layer, b, eve_retimed_band(retimed, b), exemplar->f0_hz != NULL);
    eve_retimed_free(retimed);
    /* An instrument's attack fills bands that are empty in its loop. */
    if (!info->instrument)
        keep_bands(layer, count_good_bands(layer));
    return EVE_OK;
}

/* An error of 1% in the pitch would move the 50th harmonic to the edge of its band. */
static bool
follow_tuned(const eve_exemplar *exemplar, const eve_padded_audio *audio, eve_row_times *times)
{
    const eve_exemplar_info *info = &exemplar->info;
    eve_recording sound = {0};
    eve_contour contour = {0};
    bool ok = eve_recording_prepare(exemplar->audio, info->n_frames, info->rate_hz, &sound) &&
              eve_contour_flat(eve_recording_length_s(&sound), 0, &contour);
    for (size_t i = 0; ok && i < contour.n_steps; i++)
        contour.f0_hz[i] = (float)eve_series_at(exemplar->f0_hz, info->n_f0,
                                                (double)i * EVE_CONTOUR_STEP_S / info->f0_step_s);
    ok = ok && eve_contour_tune(&sound, &contour) &&
         eve_row_times_follow(audio, contour.f0_hz, contour.n_steps, EVE_CONTOUR_STEP_S, times);
    free(sound.samples);
    free(contour.f0_hz);
    return ok;
}

static eve_status
make_layer(eve_exemplar *exemplar, const eve_padded_audio *audio, size_t index, eve_error *error)
{
    eve_row_times times;
    if (exemplar->f0_hz ? !follow_tuned(exemplar, audio, &times)
                        : !eve_row_times_follow(audio, &PITCHLESS_HZ[index], 1, 1, &times))
        return eve_fail_nomem(error);
    eve_status status = fill_layer(&exemplar->layers[index], exemplar, audio, &times, error);
    free(times.frames);
    return status;
}

/* The audio at the working rate, without DC, between margins. NULL when out of memory. */
static float *
prepare(const eve_exemplar *exemplar, size_t *n_frames)
{
    size_t n = exemplar->info.n_frames;
    float *centred = eve_duplicate(exemplar->audio, n, sizeof *centred);
    if (!centred)
        return NULL;
    float mean = (float)eve_series_mean(centred, n);
    for (size_t i = 0; i < n; i++)
        centred[i] -= mean;
    float *converted = eve_rate_convert(centred, n, WORK_RATE_HZ / exemplar->info.rate_hz,
                                        EVE_RATE_GOOD, n_frames);
    free(centred);
    float *padded = converted ? calloc(*n_frames + 2 * EVE_RETIME_MARGIN, sizeof *padded) : NULL;
    if (padded)
        memcpy(padded + EVE_RETIME_MARGIN, converted, *n_frames * sizeof *padded);
    free(converted);
    return padded;
}

eve_status
eve_exemplar_make_layers(eve_exemplar *exemplar, eve_error *error)
{
    for (size_t i = 0; i < exemplar->info.n_frames; i++) {
        if (fabsf(exemplar->audio[i]) > LOUDEST)
            return eve_fail(error, EVE_ERR_LIMIT,
                            "the sound goes more than %.0f dB above full scale; normalise it first",
                            20 * log10((double)LOUDEST));
    }
    size_t n_frames = 0;
    float *padded = prepare(exemplar, &n_frames);
    if (!padded)
        return eve_fail_nomem(error);
    eve_padded_audio audio = {padded + EVE_RETIME_MARGIN, n_frames, WORK_RATE_HZ,
                              exemplar->info.instrument != NULL};
    size_t n_layers = exemplar->f0_hz ? 1 : EVE_MAX_LAYERS;
    eve_status status = EVE_OK;
    for (size_t i = 0; i < n_layers && status == EVE_OK; i++)
        status = make_layer(exemplar, &audio, i, error);
    exemplar->n_layers = status == EVE_OK ? n_layers : 0;
    free(padded);
    return status;
}
