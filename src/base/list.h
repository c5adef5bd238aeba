/* An array that grows up to a limit. */
#ifndef EVE_BASE_LIST_H
#define EVE_BASE_LIST_H

#include "eve.h"

typedef struct {
    void *items; /* release with free() */
    size_t count, capacity;
    size_t item_size, limit;
    const char *noun; /* what the items are, for the message at the limit */
} eve_list;

#define EVE_LIST(type, most, plural)                                                               \
    ((eve_list){.item_size = sizeof(type), .limit = (most), .noun = (plural)})

/* Append a copy of the item. Fails with EVE_ERR_LIMIT or EVE_ERR_NOMEM. */
eve_status eve_list_add(eve_list *list, const void *item, eve_error *error);

void eve_list_sort(eve_list *list, int (*compare)(const void *, const void *));

/* -1, 0 or 1, for comparison functions. */
#define EVE_ORDER(a, b) (((a) > (b)) - ((a) < (b)))

#endif
