#include "exemplar/looper.h"

#include <assert.h>

#include "dsp/clones.h"

/* Loops also turn this far short of their ends, to leave room for it. */
static size_t
fade_rows(const eve_layer *layer)
{
    return eve_min_size(16 * EVE_ROWS_PER_CYCLE, (layer->loop_end - layer->loop_start) / 8);
}

static void
pick_turn(eve_looper *looper, eve_random *random)
{
    const eve_layer *layer = looper->layer;
    size_t offset =
        fade_rows(layer) + eve_random_below(random, (layer->loop_end - layer->loop_start) / 4);
    looper->turn = looper->backwards ? layer->loop_start + offset : layer->loop_end - 1 - offset;
}

void
eve_looper_enter_at(eve_looper *looper, const eve_layer *layer, size_t row, eve_random *random)
{
    *looper = (eve_looper){.layer = layer, .row = eve_min_size(row, layer->loop_end - 1)};
    pick_turn(looper, random);
}

void
eve_looper_enter(eve_looper *looper, const eve_layer *layer, eve_random *random)
{
    size_t row = layer->loop_start + eve_random_below(random, layer->loop_end - layer->loop_start);
    *looper = (eve_looper){.layer = layer, .row = row, .backwards = eve_random_below(random, 2)};
    pick_turn(looper, random);
}

void
eve_looper_step(eve_looper *looper, eve_random *random)
{
    if (looper->backwards ? looper->row <= looper->turn : looper->row >= looper->turn) {
        const eve_layer *layer = looper->layer;
        size_t room =
            looper->backwards ? looper->row - layer->loop_start : layer->loop_end - 1 - looper->row;
        looper->n_fading = eve_min_size(fade_rows(layer), room);
        looper->n_turned = 0;
        looper->backwards = !looper->backwards;
        pick_turn(looper, random);
    }
    looper->n_turned++;
    looper->row = looper->backwards ? looper->row - 1 : looper->row + 1;
    assert(looper->row < looper->layer->loop_end);
}

/* A style is larger than the nearer caches, and the processor does not foresee a backward walk. */
static void
prefetch_next_row(const eve_looper *looper)
{
    const eve_layer *layer = looper->layer;
    size_t row = looper->backwards ? looper->row - 1 : looper->row + 1;
    const size_t per_line = 64 / sizeof *layer->gains;
    for (size_t b = 0; row < layer->n_rows && b < layer->n_bands; b += per_line)
        __builtin_prefetch(layer->gains + row * layer->n_bands + b);
}

/* The harmonics of the two directions are the same, and their rough parts add as powers. */
static void
fade_from_old_direction(const eve_looper *looper, const uint16_t *map, size_t n, eve_complex *gains)
{
    const eve_layer *layer = looper->layer;
    size_t row =
        looper->backwards ? looper->row + 2 * looper->n_turned : looper->row - 2 * looper->n_turned;
    assert(row >= layer->loop_start && row < layer->loop_end);
    double angle = EVE_TAU / 4 * (double)looper->n_turned / (double)looper->n_fading;
    float rising = (float)sin(angle), falling = (float)cos(angle);
    float unit = falling / EVE_GAIN_UNIT, turned = looper->backwards ? unit : -unit;
    for (size_t b = 0; b < n; b++) {
        eve_gain old = layer->gains[row * layer->n_bands + map[b]];
        float harmonic = (1 - rising - falling) * layer->steadiness[map[b]];
        gains[b] = (eve_complex){rising * gains[b].re + unit * (float)old.re + harmonic,
                                 rising * gains[b].im + turned * (float)old.im};
    }
}

/* Picked first and converted afterwards, which vectorises. */
EVE_CLONED static void
pick(const eve_gain *restrict row, const uint16_t *restrict map, size_t n, bool backwards,
     eve_complex *restrict gains)
{
    const float unit = 1.0f / EVE_GAIN_UNIT, turned = backwards ? -unit : unit;
    eve_gain picked[EVE_MAX_BANDS];
#pragma GCC unroll 8
    for (size_t b = 0; b < n; b++)
        picked[b] = row[map[b]];
    for (size_t b = 0; b < n; b++)
        gains[b] = (eve_complex){unit * (float)picked[b].re, turned * (float)picked[b].im};
}

void
eve_looper_read(const eve_looper *looper, const uint16_t *map, size_t n, eve_complex *gains)
{
    const eve_gain *row = looper->layer->gains + looper->row * looper->layer->n_bands;
    prefetch_next_row(looper);
    for (size_t done = 0; done < n; done += EVE_MAX_BANDS)
        pick(row, map + done, eve_min_size(n - done, EVE_MAX_BANDS), looper->backwards,
             gains + done);
    if (looper->n_turned < looper->n_fading)
        fade_from_old_direction(looper, map, n, gains);
}
