#include "import/table/labels.h"

#include <stdlib.h>

#include "base/error.h"

eve_status
eve_labels_add(eve_list *labels, eve_region region, eve_span style, eve_error *error)
{
    eve_status status = eve_list_add(labels, &region, error);
    if (status || style.length == 0)
        return status;
    char *name = malloc(style.length + 1);
    if (!name)
        return eve_fail_nomem(error);
    eve_span_copy(style, name, style.length + 1);
    ((eve_region *)labels->items)[labels->count - 1].style = name;
    return EVE_OK;
}

eve_status
eve_labels_finish(eve_list *labels, eve_status status, eve_curve **out, eve_error *error)
{
    if (!status && labels->count == 0)
        status = eve_fail(error, EVE_ERR_UNSUITABLE,
                          "its labels mark points, not regions; select each stretch to growl "
                          "before labelling it");
    if (!status)
        status = eve_curve_from_regions(labels->items, labels->count, out, error);
    eve_region *region = labels->items;
    for (size_t i = 0; i < labels->count; i++)
        free((void *)region[i].style);
    free(region);
    return status;
}
