#include "support/odd_inputs.h"

#include <float.h>

#include "base/memory.h"
#include "exemplar/packed/fields.h"
#include "exemplar/packed/validate.h"
#include "support/check.h"
#include "support/signals.h"

typedef enum {
    SILENCE,
    NOISE,
    CLICKS,
    SINE,
    OFFSET,
    SAW
} wave;

double
odd_between(eve_random *random, double low, double high)
{
    double beyond = (high - low) / 4;
    return eve_clamp(eve_random_between(random, low - beyond, high + beyond), low, high);
}

size_t
odd_trials(size_t usual)
{
    const char *asked = getenv("EVE_TRIALS");
    size_t n_trials = asked ? strtoul(asked, NULL, 10) : usual;
    assert_true(n_trials > 0);
    return n_trials;
}

double
odd_rate_hz(eve_random *random)
{
    return eve_clamp(exp(odd_between(random, 8.9, 12.2)), EVE_MIN_RATE_HZ, EVE_MAX_RATE_HZ);
}

static double
sample_of(wave kind, double phase, double step, eve_random *random)
{
    switch (kind) {
    case SILENCE:
        return 0;
    case NOISE:
        return eve_random_between(random, -1, 1);
    case CLICKS:
        return phase < step;
    case SINE:
        return sin(EVE_TAU * phase);
    case OFFSET:
        return 1;
    default:
        return 2 * phase - 1;
    }
}

static double
odd_level(eve_random *random, bool loud)
{
    if (eve_random_below(random, 3))
        return eve_db_to_gain(odd_between(random, -9, 0));
    return eve_db_to_gain(loud ? odd_between(random, 0, 120) : odd_between(random, -260, 0));
}

float *
odd_signal(eve_random *random, double rate_hz, size_t n_frames, size_t n_channels)
{
    static const float specials[] = {NAN, INFINITY, -INFINITY, 1e-42f, 1, -1, 1e7f, -FLT_MAX};
    bool loud = eve_random_below(random, 4) == 0;
    float *x = test_silence(n_frames * n_channels);
    for (size_t at = 0; at < n_frames;) {
        size_t end = eve_min_size(n_frames, at + 1 + eve_random_below(random, n_frames / 2));
        wave kind = (wave)eve_min_size(eve_random_below(random, SAW + 3), SAW);
        double step = exp(eve_random_between(random, log(40), log(2000))) / rate_hz, phase = 0;
        double level = odd_level(random, loud), gains[EVE_MAX_CHANNELS] = {0};
        for (size_t c = 0; c < n_channels; c++)
            gains[c] = level * round(2 * odd_between(random, -1, 1)) / 2;
        for (; at < end; at++) {
            for (size_t c = 0; c < n_channels; c++)
                x[at * n_channels + c] = (float)(gains[c] * sample_of(kind, phase, step, random));
            phase += phase + step < 1 ? step : step - 1;
        }
        x[at * n_channels - 1] =
            specials[eve_random_below(random, EVE_COUNT(specials) - (loud ? 0 : 2))];
    }
    return x;
}

static size_t
odd_count(eve_random *random, size_t low, size_t high)
{
    return (size_t)odd_between(random, (double)low, (double)high);
}

/* An array's values are all at one end of their range, or else spread over it. */
typedef struct {
    double low, high;
} range;

static range
odd_range(eve_random *random, double low, double high)
{
    size_t kind = eve_random_below(random, 4);
    return (range){kind == 0 ? high : low, kind == 1 ? low : high};
}

static float
draw(eve_random *random, range r)
{
    return (float)odd_between(random, r.low, r.high);
}

static void
fill_arrays(eve_layer *layer, eve_random *random)
{
    size_t n = layer->n_bands, n_harmonics = eve_layer_knots(layer) * n;
    layer->gains = calloc(layer->n_rows * n, sizeof *layer->gains);
    layer->harmonics = calloc(n_harmonics, sizeof *layer->harmonics);
    layer->steadiness = test_silence(n);
    layer->amplitude = test_silence(n);
    if (!layer->gains || !layer->harmonics)
        abort();
    range gain = eve_random_below(random, 4) ? odd_range(random, INT16_MIN, INT16_MAX) : (range){0};
    range steadiness = odd_range(random, 0, 1.001), phase = odd_range(random, -1e6, 1e6);
    range amplitude = odd_range(random, 0, eve_random_below(random, 2) ? 1e6 : 1e-15);
    for (size_t i = 0; i < layer->n_rows * n; i++) {
        layer->gains[i].re = (int16_t)draw(random, gain);
        layer->gains[i].im = (int16_t)draw(random, gain);
    }
    for (size_t i = 0; i < n_harmonics; i++) {
        layer->harmonics[i].amplitude = draw(random, amplitude);
        layer->harmonics[i].phase = draw(random, phase);
    }
    for (size_t b = 0; b < n; b++) {
        layer->steadiness[b] = draw(random, steadiness);
        layer->amplitude[b] = draw(random, amplitude);
    }
}

static void
fill_layer(eve_layer *layer, eve_random *random)
{
    layer->f0_hz =
        eve_clamp(exp(odd_between(random, 2, 10)), EVE_STORE_MIN_F0_HZ, EVE_STORE_MAX_F0_HZ);
    layer->n_bands = odd_count(random, 1, eve_random_below(random, 2) ? 4 : EVE_MAX_BANDS);
    layer->n_rows = odd_count(random, EVE_MIN_LOOP_ROWS, 100);
    layer->loop_start = odd_count(random, 0, layer->n_rows - EVE_MIN_LOOP_ROWS);
    layer->loop_end = odd_count(random, layer->loop_start + EVE_MIN_LOOP_ROWS, layer->n_rows);
    fill_arrays(layer, random);
}

eve_exemplar *
odd_exemplar(eve_random *random)
{
    eve_exemplar *exemplar = eve_exemplar_new();
    if (!exemplar)
        abort();
    eve_exemplar_info *info = &exemplar->info;
    info->rate_hz = 48000;
    info->n_frames = 48000;
    info->loop_start_s = odd_between(random, 0, 0.5);
    info->loop_end_s = 1;
    exemplar->character.order = (int)odd_count(random, 0, eve_random_below(random, 4) ? 13 : 1000);
    if (eve_random_below(random, 2)) {
        eve_instrument_info *note = &exemplar->instrument;
        note->dynamics = note->attack = odd_between(random, 0, 1);
        note->sustain_s = odd_between(random, 0, 1);
        note->release_s = odd_between(random, note->sustain_s, 1);
        info->instrument = note;
    }
    exemplar->n_layers = odd_count(random, 1, EVE_MAX_LAYERS);
    assert_null(eve_header_fault(exemplar));
    for (eve_layer *layer = exemplar->layers; layer < exemplar->layers + exemplar->n_layers;
         layer++) {
        fill_layer(layer, random);
        assert_null(eve_layer_shape_fault(exemplar, layer));
        assert_null(eve_layer_data_fault(layer));
    }
    return exemplar;
}
