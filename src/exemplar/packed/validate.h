/* What the engine may take for granted in a style. The same rules guard writing and reading,
 * so whatever was stored will load. Each function names what is wrong, or gives NULL. */
#ifndef EVE_EXEMPLAR_PACKED_VALIDATE_H
#define EVE_EXEMPLAR_PACKED_VALIDATE_H

#include "exemplar/description.h"
#include "exemplar/exemplar.h"

enum {
    EVE_MAX_SETTING_NAME_BYTES = 63
};

/* The numbers, without touching an array. */
const char *eve_header_fault(const eve_exemplar *exemplar);
const char *eve_layer_shape_fault(const eve_exemplar *exemplar, const eve_layer *layer);

/* The arrays, once the numbers are known to be good. */
const char *eve_layer_data_fault(const eve_layer *layer);
const char *eve_recording_fault(const eve_exemplar *exemplar);

/* What describes a style. A setting is judged as the next one after those that it has. */
const char *eve_summary_fault(const char *summary);
const char *eve_next_setting_fault(const eve_description *description, const char *name,
                                   double value);
bool eve_is_setting_name(const char *name);

/* The size of the arrays of one layer, or of all, once their shapes are known to be good. */
uint64_t eve_layer_bytes(const eve_layer *layer);
uint64_t eve_analysis_bytes(const eve_exemplar *exemplar);

#endif
