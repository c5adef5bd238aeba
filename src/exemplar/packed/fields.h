/* The numbers of a row: where each lies in its structure, and its legal range. */
#ifndef EVE_EXEMPLAR_PACKED_FIELDS_H
#define EVE_EXEMPLAR_PACKED_FIELDS_H

#include "exemplar/exemplar.h"

/* Wider than what is sung, for the notes of instruments. */
#define EVE_STORE_MIN_F0_HZ 10
#define EVE_STORE_MAX_F0_HZ 10000
/* For the layers of one exemplar: the longest pitchless sample fits, and a process that loads it
 * stays under 40 MB. */
#define EVE_STORE_MAX_ANALYSIS_BYTES 30000000

/* Runs of columns, in the order of the schema and of a style's bytes. */
typedef enum {
    EVE_FIELDS_EXEMPLAR,   /* of an eve_exemplar: analysis_version to shimmer */
    EVE_FIELDS_INSTRUMENT, /* of an eve_instrument_info: dynamics to release_s */
    EVE_FIELDS_LAYER       /* of an eve_layer: f0_hz to loop_end */
} eve_fields;

int eve_fields_count(eve_fields fields);

double eve_fields_get(eve_fields fields, int index, const void *structure);

/* These two give the name of a column that is out of range, or NULL. Only a legal value is set. */
const char *eve_fields_set(eve_fields fields, int index, void *structure, double value);
const char *eve_fields_fault(eve_fields fields, const void *structure);

#endif
