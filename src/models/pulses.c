#include "models/pulses.h"

#include <stdlib.h>

#include "base/memory.h"

enum {
    ENVELOPE_MARKS = 3 * EVE_MARKS_PER_CYCLE, /* its time constant */
    GAIN_ARRAYS = 3
};

static const float LEAST_POWER = 1e-20f;
/* In cycles: a pulse's gains begin to take over this long before its closure, where the voice is
 * weakest, and need this long. */
static const float LEAD = 0.45f, CHANGE = 0.25f;

bool
eve_pulses_init(eve_pulses *pulses, const eve_input *input, eve_bank_shape *shape, void *model)
{
    *pulses = (eve_pulses){.bank = eve_bank_new(input, false, shape, model)};
    if (!pulses->bank)
        return false;
    pulses->room = eve_bank_room(pulses->bank);
    pulses->power = eve_calloc_aligned(pulses->room, sizeof *pulses->power);
    pulses->storage = eve_calloc_aligned(GAIN_ARRAYS * pulses->room, sizeof *pulses->storage);
    return pulses->power && pulses->storage;
}

void
eve_pulses_release(eve_pulses *pulses)
{
    eve_bank_free(pulses->bank);
    free(pulses->power);
    free(pulses->storage);
}

void
eve_pulses_reset(void *state, uint64_t seed)
{
    ((eve_pulses *)state)->random = eve_random_seeded(seed);
}

void
eve_pulses_start(void *state, int64_t frame)
{
    eve_pulses *pulses = state;
    for (size_t b = 0; b < pulses->room; b++)
        pulses->power[b] = LEAST_POWER;
    for (size_t i = 0; i < GAIN_ARRAYS * pulses->room; i++)
        pulses->storage[i] = (eve_complex){1, 0};
    pulses->before = pulses->storage;
    pulses->after = pulses->storage + pulses->room;
    pulses->gains = pulses->storage + 2 * pulses->room;
    pulses->number = INT64_MIN;
    eve_bank_start(pulses->bank, frame);
}

void
eve_pulses_render(void *state, int64_t frame, size_t n_frames, float *const *wet)
{
    eve_bank_render(((eve_pulses *)state)->bank, frame, n_frames, wet);
}

double
eve_pulses_follow(eve_pulses *pulses, const eve_mark *mark)
{
    float *restrict power = pulses->power;
    const eve_complex *restrict voice = mark->voice;
    for (size_t b = 0; b < mark->n_bands; b++)
        power[b] +=
            (eve_complex_power(voice[b]) + LEAST_POWER - power[b]) * (1.0f / ENVELOPE_MARKS);
    return eve_closures_follow(&pulses->closures, mark->number, voice, mark->n_bands, mark->f0_hz);
}

bool
eve_pulses_turn(eve_pulses *pulses, double place)
{
    int64_t number = (int64_t)floor(place + LEAD);
    pulses->along = (float)(place + LEAD - (double)number);
    if (number <= pulses->number)
        return false;
    eve_complex *spent = pulses->before;
    pulses->before = pulses->after;
    pulses->after = spent;
    pulses->number = number;
    return true;
}

void
eve_pulses_delay(eve_pulses *pulses, double cycles, size_t n_bands)
{
    if (cycles == 0)
        return;
    eve_complex step = eve_complex_polar(1, (float)(-EVE_TAU * cycles)), turn = step;
    for (size_t b = 0; b < n_bands; b++) {
        pulses->after[b] = eve_complex_times(pulses->after[b], turn);
        turn = eve_complex_times(turn, step);
    }
}

const eve_complex *
eve_pulses_blend(eve_pulses *pulses, size_t n_bands)
{
    float share = pulses->along / CHANGE;
    if (share >= 1)
        return pulses->after;
    const eve_complex *restrict before = pulses->before, *restrict after = pulses->after;
    eve_complex *restrict gains = pulses->gains;
    for (size_t b = 0; b < n_bands; b++) {
        gains[b].re = before[b].re + share * (after[b].re - before[b].re);
        gains[b].im = before[b].im + share * (after[b].im - before[b].im);
    }
    return gains;
}
