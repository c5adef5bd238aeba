/* Looping through a layer in alternating directions, turning a random way short of the loop points
 * so that it never repeats (Bonada and Blaauw 2013, section 2). */
#ifndef EVE_EXEMPLAR_LOOPER_H
#define EVE_EXEMPLAR_LOOPER_H

#include "dsp/random.h"
#include "exemplar/exemplar.h"

typedef struct {
    const eve_layer *layer;
    size_t row;
    size_t turn;    /* the row at which the direction changes next */
    bool backwards; /* phases are then to be negated */
    /* After a turn the old direction fades out, or the sub-harmonics would jump in phase. */
    size_t n_turned, n_fading; /* rows since the turn, and in the fade */
} eve_looper;

/* Begin anywhere in the loop, going either way. */
void eve_looper_enter(eve_looper *looper, const eve_layer *layer, eve_random *random);

/* Begin at a row, going forwards into the loop. */
void eve_looper_enter_at(eve_looper *looper, const eve_layer *layer, size_t row,
                         eve_random *random);

void eve_looper_step(eve_looper *looper, eve_random *random);

/* The current row's gains for n output bands, of which band b takes the layer's band map[b]. */
void eve_looper_read(const eve_looper *looper, const uint16_t *map, size_t n, eve_complex *gains);

#endif
