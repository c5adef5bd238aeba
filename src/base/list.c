#include "base/list.h"

#include <stdlib.h>
#include <string.h>

#include "base/error.h"

eve_status
eve_list_add(eve_list *list, const void *item, eve_error *error)
{
    if (list->count == list->limit)
        return eve_fail(error, EVE_ERR_LIMIT, "more than %zu %s; thin them out or split the work",
                        list->limit, list->noun);
    if (list->count == list->capacity) {
        size_t capacity = 2 * list->capacity + 16;
        if (capacity > list->limit)
            capacity = list->limit;
        void *items = realloc(list->items, capacity * list->item_size);
        if (!items)
            return eve_fail_nomem(error);
        list->items = items;
        list->capacity = capacity;
    }
    memcpy((char *)list->items + list->count++ * list->item_size, item, list->item_size);
    return EVE_OK;
}

void
eve_list_sort(eve_list *list, int (*compare)(const void *, const void *))
{
    if (list->count > 1)
        qsort(list->items, list->count, list->item_size, compare);
}
