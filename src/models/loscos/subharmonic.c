/* The growl of Loscos and Bonada (2004), as Nieto (2008, 1.4.2) and Gentilucci et al. (2018,
 * section 2) describe it: sub-harmonics added in the spectrum, from f0 to 8 kHz.
 *
 * They lie evenly between each two harmonics, on the line that joins those in dB. Each is a copy of
 * the nearer harmonic, moved by a gain that turns. Once in every macro period, at a glottal
 * closure, all are in phase with their harmonics, which makes the one strong pulse that growls
 * have. */
#include <stdlib.h>

#include "base/memory.h"
#include "models/pulses.h"

enum {
    COUNT,
    LEVEL,
    DRIFT,
    TOP,
    N_PARAMS
};

enum {
    MOST_LINES = 8,
    CYCLES_PER_DRIFT = 8
};

static const eve_param_info PARAMS[N_PARAMS] = {
    [COUNT] = {"count", "", "sub-harmonics between each two harmonics", 1, MOST_LINES, 2, true,
               NULL},
    [LEVEL] = {"level", "dB", "of each, against the harmonics around it", -40, 6, -8, false, NULL},
    [DRIFT] = {"drift", "", "how much their levels and phases wander", 0, 1, 0.4, false, NULL},
    [TOP] = {"top", "Hz", "there are none above this", 500, 16000, 8000, false, NULL},
};

/* Out and in again, for a change of count. */
static const double FADE_S = 0.02;
/* The greatest step in power between two harmonics that their sub-harmonics follow: 30 dB. */
static const float STEEPEST = 1000;

/* Line j of band b lies (j + 1) / (count + 1) of the way from that band's harmonic to the next. */
typedef struct {
    eve_pulses pulses;
    size_t count;
    double fade;
    /* [MOST_LINES][room]: each line over its harmonic, as the last pulse left it and as this will;
     * and the random walk behind that. */
    eve_complex *from, *to, *walk;
    eve_complex *storage;
} subharmonic;

static bool
is_above_its_harmonic(const subharmonic *s, size_t line)
{
    return 2 * (line + 1) <= s->count + 1;
}

/* In cycles per glottal cycle. */
static double
offset_of(const subharmonic *s, size_t line)
{
    return (double)(line + 1) / (double)(s->count + 1) - (is_above_its_harmonic(s, line) ? 0 : 1);
}

/* One step of a walk that keeps a mean power of 1, and forgets in CYCLES_PER_DRIFT. */
static eve_complex
stepped(subharmonic *s, eve_complex walk)
{
    const float kept = 1 - 1.0f / CYCLES_PER_DRIFT, reach = sqrtf(1.5f * (1 - kept * kept));
    uint64_t bits = eve_random_bits(&s->pulses.random);
    return (eve_complex){kept * walk.re + reach * ((float)(bits >> 32) * 0x1p-31f - 1),
                         kept * walk.im + reach * ((float)(bits & UINT32_MAX) * 0x1p-31f - 1)};
}

static void
size_lines(subharmonic *s, const eve_mark *mark)
{
    const float *params = mark->control->params, *power = s->pulses.power;
    float level = (float)eve_db_to_gain(params[LEVEL]);
    float drift = params[DRIFT], steady = sqrtf(1 - drift * drift);
    float per_line = 1 / (float)(s->count + 1), top = params[TOP] / (float)mark->f0_hz;
    size_t room = s->pulses.room, n_bands = eve_pulses_bands(mark);
    for (size_t b = 0; b < n_bands; b++) {
        bool sounds = b + 1 < mark->n_bands && (float)(b + 1) < top;
        float ratio = sounds ? eve_clampf(power[b + 1] / power[b], 1 / STEEPEST, STEEPEST) : 1;
        float step = sounds ? powf(ratio, per_line / 2) : 1, size = level;
        for (size_t line = 0; line < s->count; line++) {
            size_t i = line * room + b;
            size *= step;
            if (!sounds || (float)(b + 1) + (float)(line + 1) * per_line > top) {
                s->to[i] = (eve_complex){0, 0};
                continue;
            }
            eve_complex walk = s->walk[i] = stepped(s, s->walk[i]);
            s->to[i] =
                eve_complex_scaled((eve_complex){steady + drift * walk.re, drift * walk.im},
                                   is_above_its_harmonic(s, line) ? size : size / sqrtf(ratio));
        }
    }
}

static void
clear_lines(subharmonic *s, size_t count)
{
    size_t n = MOST_LINES * s->pulses.room;
    for (size_t i = 0; i < 3 * n; i++)
        s->storage[i] = (eve_complex){0, 0};
    s->from = s->storage;
    s->to = s->storage + n;
    s->walk = s->storage + 2 * n;
    s->count = count;
}

static void
follow_count(subharmonic *s, const eve_mark *mark)
{
    size_t count = (size_t)mark->control->params[COUNT];
    double step = 1 / (FADE_S * EVE_MARKS_PER_CYCLE * mark->f0_hz);
    s->fade = mark->number == 0 ? 1 : eve_clamp(s->fade + (count == s->count ? step : -step), 0, 1);
    if (mark->number == 0 || s->fade == 0)
        clear_lines(s, count);
}

static void
add_line(eve_complex *restrict gains, const eve_complex *restrict from,
         const eve_complex *restrict to, float along, eve_complex turn, size_t n)
{
    for (size_t b = 0; b < n; b++) {
        eve_complex line = {from[b].re + along * (to[b].re - from[b].re),
                            from[b].im + along * (to[b].im - from[b].im)};
        line = eve_complex_times(line, turn);
        gains[b].re += line.re;
        gains[b].im += line.im;
    }
}

static const eve_complex *
shape(void *state, const eve_mark *mark)
{
    subharmonic *s = state;
    double place = eve_pulses_follow(&s->pulses, mark);
    follow_count(s, mark);
    if (eve_pulses_turn(&s->pulses, place)) {
        eve_complex *spent = s->from;
        s->from = s->to;
        s->to = spent;
        size_lines(s, mark);
    }
    /* The sub-harmonics add power, so everything comes down by as much. */
    double level = s->fade * eve_db_to_gain(mark->control->params[LEVEL]);
    float scale = (float)(1 / sqrt(1 + (double)s->count * level * level));
    eve_complex *gains = s->pulses.gains;
    for (size_t b = 0; b < mark->n_bands; b++)
        gains[b] = (eve_complex){scale, 0};
    double in_macro_period = fmod(place, (double)(s->count + 1));
    for (size_t line = 0; line < s->count; line++) {
        /* The bank joins marks by straight lines, which weakens a turning gain by sinc squared. */
        double offset = offset_of(s, line), x = EVE_TAU / 2 * offset / EVE_MARKS_PER_CYCLE;
        eve_complex turn = eve_complex_polar(scale * (float)(s->fade * (1 + x * x / 3)),
                                             (float)(EVE_TAU * offset * in_macro_period));
        size_t row = line * s->pulses.room;
        add_line(gains + !is_above_its_harmonic(s, line), s->from + row, s->to + row,
                 s->pulses.along, turn, mark->n_bands - 1);
    }
    return gains;
}

static void
destroy(void *state)
{
    subharmonic *s = state;
    eve_pulses_release(&s->pulses);
    free(s->storage);
    free(s);
}

static void *
create(const eve_input *input, const void *preset)
{
    (void)preset;
    subharmonic *s = calloc(1, sizeof *s);
    if (!s)
        return NULL;
    if (eve_pulses_init(&s->pulses, input, shape, s))
        s->storage = eve_calloc_aligned(3 * MOST_LINES * s->pulses.room, sizeof *s->storage);
    if (s->storage)
        return s;
    destroy(s);
    return NULL;
}

const eve_model eve_model_subharmonic = {
    .info = {.name = "subharmonic",
             .summary = "a steady growl: evenly spaced sub-harmonics added to the spectrum",
             .runs_live = true},
    .params = PARAMS,
    .n_params = N_PARAMS,
    .lookahead_s = EVE_BANK_LOOKAHEAD_S,
    .create = create,
    .destroy = destroy,
    .reset = eve_pulses_reset,
    .start = eve_pulses_start,
    .render = eve_pulses_render,
};
