/* Labelled regions, gathered one by one into a curve. */
#ifndef EVE_IMPORT_TABLE_LABELS_H
#define EVE_IMPORT_TABLE_LABELS_H

#include "base/list.h"
#include "curve/limits.h"
#include "import/text/span.h"

#define EVE_LABEL_LIST EVE_LIST(eve_region, EVE_MAX_REGIONS, "regions")

/* Append the region with a copy of the style's name, which may be empty. */
eve_status eve_labels_add(eve_list *labels, eve_region region, eve_span style, eve_error *error);

/* Make the curve if status, which is that of the reading so far, is EVE_OK. Frees the list. */
eve_status eve_labels_finish(eve_list *labels, eve_status status, eve_curve **out,
                             eve_error *error);

#endif
