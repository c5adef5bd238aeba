/* Which of a layer's bands each sung harmonic takes: the one that lay at the same frequency in the
 * sample. That is m = round(i * f0 / the layer's f0), counting harmonics from 1; equation 1 of
 * Bonada and Blaauw (2013) has the ratio upside down. */
#ifndef EVE_EXEMPLAR_BANDMAP_H
#define EVE_EXEMPLAR_BANDMAP_H

#include "exemplar/exemplar.h"

typedef struct {
    uint16_t *bands; /* the caller's array */
    size_t n_bands;  /* how many of them are mapped; set it to 0 to begin anew */
    double f0_hz;    /* for which */
} eve_bandmap;

/* Map at least n_bands for this pitch. Returns whether anything may have changed. */
bool eve_bandmap_update(eve_bandmap *map, const eve_layer *layer, double f0_hz, size_t n_bands);

#endif
