/* A pair of folds that the air sets vibrating: the symmetric two-mass model of Ishizaka and
 * Flanagan, in the simplified form of Steinecke and Herzel, without dimensions. */
#ifndef EVE_SAMPLES_FOLDS_H
#define EVE_SAMPLES_FOLDS_H

#include <stdbool.h>

#include "settings.h"

/* All zero is at rest. */
typedef struct {
    double shift[2], speed[2]; /* of the lower and the upper edge */
    double mean_shift;
    double swing;   /* the lower edge's movement near the folds' own rate */
    bool is_apart;  /* in the outer half of a swing */
    bool has_met;   /* since the last swing began; a flutter in a breath is no note to correct */
    double elapsed; /* intended cycles since the last swing began */
    double trim;    /* the share by which the muscles raise the rate */
} folds;

/* The pressures on a pair, with 1 as full lung pressure. */
typedef struct {
    double behind; /* downstream */
    double drop;   /* upstream minus downstream */
    double random;
} fold_load;

/* The narrowest cross-section, never below the leak. */
double folds_area(const folds *pair, const fold_settings *settings);

/* Advance by a time in which the singer intends `cycles` cycles, which must be below 0.02.
 * The tension is corrected so that the rate follows that intention on average. */
void folds_advance(folds *pair, const fold_settings *settings, fold_load load, double cycles);

#endif
