/* A set of exemplars at different pitches. */
#ifndef EVE_EXEMPLAR_STYLE_H
#define EVE_EXEMPLAR_STYLE_H

#include "exemplar/description.h"
#include "exemplar/exemplar.h"

struct eve_style {
    size_t n_exemplars; /* at least 1 */
    eve_exemplar **exemplars;
    size_t n_layers;
    const eve_layer **layers; /* those of all the exemplars, by rising pitch */
    eve_description description;
};

/* Like eve_style_new, but takes the exemplars over, also when it fails. The array stays the
 * caller's. */
eve_status eve_style_adopt(eve_exemplar *const *exemplars, size_t n_exemplars, eve_style **out);

#endif
