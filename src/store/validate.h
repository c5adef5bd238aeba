/* What the engine may take for granted in an exemplar. The same rules guard writing and reading,
 * so whatever was stored will load. Each function names what is wrong, or gives NULL. */
#ifndef EVE_STORE_VALIDATE_H
#define EVE_STORE_VALIDATE_H

#include "exemplar/exemplar.h"

/* The numbers, without touching an array. */
const char *eve_header_fault(const eve_exemplar *exemplar);
const char *eve_layer_shape_fault(const eve_exemplar *exemplar, const eve_layer *layer);

/* The arrays, once the numbers are known to be good. */
const char *eve_layer_data_fault(const eve_layer *layer);
const char *eve_recording_fault(const eve_exemplar *exemplar);

/* The size of the arrays of one layer, or of all, once their shapes are known to be good. */
uint64_t eve_layer_bytes(const eve_layer *layer);
uint64_t eve_analysis_bytes(const eve_exemplar *exemplar);

#endif
