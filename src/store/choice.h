/* Which exemplars of a large style to load, so that start-up time and memory stay bounded. */
#ifndef EVE_STORE_CHOICE_H
#define EVE_STORE_CHOICE_H

#include "eve.h"

enum {
    EVE_CHOICE_MAX_EXEMPLARS = 64,
    EVE_CHOICE_MAX_BYTES = 16000000
};

typedef struct {
    int64_t id, n_bytes;
    double octaves, dynamics, attack;
    double gap; /* the squared distance, in octaves, to the nearest one chosen */
    bool chosen;
} eve_candidate;

/* f0_hz is 0 if pitchless; dynamics and attack are 0 for a voice. Any values are safe. */
eve_candidate eve_candidate_at(int64_t id, int64_t n_bytes, double f0_hz, double dynamics,
                               double attack);

/* Mark at least one and at most EVE_CHOICE_MAX_EXEMPLARS of n >= 1 candidates in order of pitch. */
void eve_choose(eve_candidate *candidates, size_t n);

#endif
