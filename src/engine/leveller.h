/* Keeping the mix of voice and effect as loud as the voice alone. */
#ifndef EVE_ENGINE_LEVELLER_H
#define EVE_ENGINE_LEVELLER_H

#include <stdbool.h>

#include "dsp/vector.h"

/* Gains come from the hops within this many on either side, about 120 ms in all: long enough to
 * leave the slowest macro periods alone. */
enum {
    EVE_LEVELLER_REACH_HOPS = 20,
    EVE_LEVELLER_HOPS = 2 * EVE_LEVELLER_REACH_HOPS
};

typedef struct {
    bool live;
    const eve_vector_ops *ops;
    float window[EVE_LEVELLER_HOPS];
    size_t next;
    size_t n_unbroken; /* the latest hops in which the model played, up to a window of them */
    /* The hops' products. Each stands twice, so that a window never wraps. */
    float xx[2 * EVE_LEVELLER_HOPS], xy[2 * EVE_LEVELLER_HOPS], yy[2 * EVE_LEVELLER_HOPS];
    eve_products past; /* live: fading sums */
    float prior;       /* live: the power that stands for a gain of 1 */
} eve_leveller;

void eve_leveller_reset(eve_leveller *leveller, bool live, const eve_vector_ops *ops);

/* Add a hop's sums of products, of the voice (x) and the model's output (y); all 0 if the
 * model did not play. haste is as in its controls. */
void eve_leveller_add(eve_leveller *leveller, eve_products hop, float haste);

/* The gain for a mix with this share of the model's output: EVE_LEVELLER_REACH_HOPS before the end
 * of the last hop added or, if live, at its end. Exactly 1 for a share of 0. */
float eve_leveller_gain(const eve_leveller *leveller, float share);

#endif
