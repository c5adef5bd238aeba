#include "exemplar/looper.h"

static void
pick_turn(eve_looper *looper, eve_random *random)
{
    const eve_layer *layer = looper->layer;
    size_t offset = eve_random_below(random, (layer->loop_end - layer->loop_start) / 4);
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
        looper->backwards = !looper->backwards;
        pick_turn(looper, random);
    }
    looper->row = looper->backwards ? looper->row - 1 : looper->row + 1;
}

void
eve_looper_read(const eve_looper *looper, const uint16_t *restrict map, size_t n,
                eve_complex *restrict gains)
{
    const eve_gain *restrict row = looper->layer->gains + looper->row * looper->layer->n_bands;
    const float unit = 1.0f / EVE_GAIN_UNIT, turned = looper->backwards ? -unit : unit;
    for (size_t b = 0; b < n; b++)
        gains[b] = (eve_complex){unit * (float)row[map[b]].re, turned * (float)row[map[b]].im};
}
