/* Nieto (2008), 2.3.3 and chapter 3. The thesis takes the harmonics of each glottal pulse, alters
 * them, and makes the pulse anew. Here the bank does the taking and the making, and this file says
 * what becomes of each pulse. */
#include "models/extreme/extreme.h"

#include <stdlib.h>

#include "base/memory.h"
#include "models/extreme/phrase.h"
#include "models/pulses.h"

/* Moving a formant lifts a valley to a peak, and the breath in it too; 24 dB at most. */
static const float MOST_LIFT = 16;
static const float NEPERS_PER_DB = 0.11512925f;

typedef struct {
    eve_pulses pulses;
    const eve_input *input;
    const eve_pulse_filter *filters;
    size_t place, n_pulses; /* in the macro pulse, and its length */
    double delay;           /* of the last pulse, in cycles */
    float *colour;          /* the gains that all pulses share */
    float *filtered;
} extreme;

/* The parameters for one pulse, with the end of a phrase taken into account. */
typedef struct {
    const float *params;
    float degree, timbre;
    size_t fewest_pulses, most_pulses;
} setting;

static setting
setting_at(const extreme *e, const eve_mark *mark)
{
    const float *params = mark->control->params;
    float end_degree = params[EVE_EXTREME_END_DEGREE], end_timbre = params[EVE_EXTREME_END_TIMBRE];
    float ending =
        end_degree == 1 && end_timbre == 1 ? 0 : (float)eve_phrase_ending(e->input, mark->frame);
    float degree = 1 + ending * (end_degree - 1);
    size_t a = (size_t)params[EVE_EXTREME_MIN_PULSES], b = (size_t)params[EVE_EXTREME_MAX_PULSES];
    return (setting){.params = params,
                     .degree = degree,
                     .timbre = powf(params[EVE_EXTREME_TIMBRE], degree) * powf(end_timbre, ending),
                     .fewest_pulses = eve_min_size(a, b),
                     .most_pulses = eve_max_size(a, b)};
}

static float
scaled(const setting *s, size_t param)
{
    return s->degree * s->params[param];
}

/* Each harmonic takes the amplitude that the voice has at its frequency over `timbre`. */
static void
make_colour(extreme *e, const eve_mark *mark, const setting *s)
{
    const float *power = e->pulses.power;
    int n = (int)mark->n_bands;
    float *amplitude = e->filtered, stride = 1 / s->timbre;
    for (int b = 0; b < n; b++)
        amplitude[b] = sqrtf(power[b]);
    amplitude[n] = amplitude[n - 1];
    for (int b = 0; b < n; b++) {
        float from = eve_clampf((float)(b + 1) * stride - 1, 0, (float)(n - 1));
        int low = (int)from;
        float wanted = amplitude[low] + (from - (float)low) * (amplitude[low + 1] - amplitude[low]);
        e->colour[b] = eve_clampf(wanted / amplitude[b], 0, MOST_LIFT);
    }
    for (size_t b = mark->n_bands; b < eve_pulses_bands(mark); b++)
        e->colour[b] = 1;
    e->colour[0] *= expf(NEPERS_PER_DB * scaled(s, EVE_EXTREME_HARMONIC_1));
    e->colour[1] *= expf(NEPERS_PER_DB * scaled(s, EVE_EXTREME_HARMONIC_2));
}

/* out = colour times the filter, with `strength` times its dB, at each harmonic. Between two points
 * the gains are a geometric series. */
static void
apply_filter(const eve_pulse_filter *filter, float strength, const eve_mark *mark,
             const float *colour, float *out)
{
    float f0_hz = (float)mark->f0_hz, nepers = NEPERS_PER_DB * strength;
    size_t n = eve_pulses_bands(mark), b = 0;
    for (size_t i = 0; i < filter->n_points; i++) {
        bool last = i + 1 == filter->n_points;
        size_t end = last ? n : eve_min_size(n, (size_t)(filter->hz[i + 1] / f0_hz));
        if (b >= end)
            continue;
        float slope =
            last ? 0 : (filter->db[i + 1] - filter->db[i]) / (filter->hz[i + 1] - filter->hz[i]);
        float db = filter->db[i] + slope * ((float)(b + 1) * f0_hz - filter->hz[i]);
        float gain = expf(nepers * db), ratio = b + 1 < end ? expf(nepers * slope * f0_hz) : 1;
        for (; b < end; b++) {
            out[b] = colour[b] * gain;
            gain *= ratio;
        }
    }
}

/* The gain that gives a macro pulse the power of the voice. The engine would find it too, but in a
 * live stream only after a while. */
static float
loudness_gain(extreme *e, const eve_mark *mark, const setting *s)
{
    float n_pulses = (float)(s->fewest_pulses + s->most_pulses) / 2, before = 0, after = 0;
    float counts[EVE_PULSE_KINDS] = {1, fminf(n_pulses - 1, 1), n_pulses - 2};
    const float *power = e->pulses.power;
    for (size_t b = 0; b < mark->n_bands; b++)
        before += power[b];
    for (size_t kind = 0; kind < EVE_PULSE_KINDS && counts[kind] > 0; kind++) {
        apply_filter(&e->filters[kind], scaled(s, EVE_EXTREME_FILTERS), mark, e->colour,
                     e->filtered);
        float sum = 0;
        for (size_t b = 0; b < mark->n_bands; b++)
            sum += power[b] * e->filtered[b] * e->filtered[b];
        after += sum * counts[kind] / n_pulses;
    }
    return eve_clampf(sqrtf(before / after), 0, MOST_LIFT);
}

/* Every point of the pulse's filter moves up or down by 0.5 to 1.5 times the variation. */
static void
filter_pulse(extreme *e, const eve_mark *mark, const setting *s)
{
    eve_pulse_filter filter = e->filters[eve_min_size(e->place, EVE_PULSE_KINDS - 1)];
    float db[EVE_MOST_FILTER_POINTS];
    for (size_t i = 0; i < filter.n_points; i++) {
        float draw = (float)eve_random_between(&e->pulses.random, -1, 1);
        db[i] = scaled(s, EVE_EXTREME_FILTERS) * filter.db[i] +
                scaled(s, EVE_EXTREME_GAIN_VARIATION) * (draw + copysignf(0.5f, draw));
    }
    filter.db = db;
    apply_filter(&filter, 1, mark, e->colour, e->filtered);
}

/* The pulse's period is that of a pitch up to the variation away. It goes the way that leads back
 * to the singer's own pulses, or a mix of the two voices would flange. */
static double
next_delay(extreme *e, const eve_mark *mark, const setting *s)
{
    double most_hz = fmin(scaled(s, EVE_EXTREME_PITCH_VARIATION), mark->f0_hz / 3);
    double shift_hz = copysign(eve_random_between(&e->pulses.random, 0, most_hz), e->delay);
    return e->delay = most_hz == 0 ? 0 : e->delay + mark->f0_hz / (mark->f0_hz + shift_hz) - 1;
}

static void
make_pulse(extreme *e, const eve_mark *mark)
{
    setting s = setting_at(e, mark);
    if (mark->number == 0 || ++e->place >= e->n_pulses) {
        e->place = 0;
        e->n_pulses = s.fewest_pulses +
                      eve_random_below(&e->pulses.random, s.most_pulses - s.fewest_pulses + 1);
    }
    make_colour(e, mark, &s);
    float gain = loudness_gain(e, mark, &s);
    filter_pulse(e, mark, &s);

    /* Noise is the share of the circle over which a harmonic's phase is scattered. */
    double scatter = EVE_TAU / 2 * fminf(scaled(&s, EVE_EXTREME_NOISE), 1);
    size_t n_bands = eve_pulses_bands(mark);
    for (size_t b = 0; b < n_bands; b++) {
        float size = gain * e->filtered[b];
        e->pulses.after[b] =
            scatter > 0 ? eve_complex_polar(
                              size, (float)eve_random_between(&e->pulses.random, -scatter, scatter))
                        : (eve_complex){size, 0};
    }
    eve_pulses_delay(&e->pulses, next_delay(e, mark, &s), n_bands);
}

static const eve_complex *
shape(void *state, const eve_mark *mark)
{
    extreme *e = state;
    if (eve_pulses_turn(&e->pulses, eve_pulses_follow(&e->pulses, mark)))
        make_pulse(e, mark);
    return eve_pulses_blend(&e->pulses, mark->n_bands);
}

void
eve_extreme_destroy(void *state)
{
    extreme *e = state;
    eve_pulses_release(&e->pulses);
    free(e->colour);
    free(e->filtered);
    free(e);
}

void *
eve_extreme_create(const eve_input *input, const void *preset)
{
    extreme *e = calloc(1, sizeof *e);
    if (!e)
        return NULL;
    e->input = input;
    e->filters = preset;
    if (eve_pulses_init(&e->pulses, input, shape, e)) {
        e->colour = eve_calloc_aligned(e->pulses.room, sizeof *e->colour);
        e->filtered = eve_calloc_aligned(e->pulses.room, sizeof *e->filtered);
    }
    if (e->colour && e->filtered)
        return e;
    eve_extreme_destroy(e);
    return NULL;
}

void
eve_extreme_reset(void *state, uint64_t seed)
{
    eve_pulses_reset(state, seed);
    ((extreme *)state)->delay = 0;
}
