/* The exemplars that a command's arguments pick. */
#ifndef EVE_TOOLS_DB_SELECTION_H
#define EVE_TOOLS_DB_SELECTION_H

#include "eve.h"

typedef struct {
    eve_listing *listing;
    const eve_entry_info **entries;
    size_t n_entries;
} selection;

/* Those of the style unless it is NULL, else those named, else all. Free it even on failure. */
bool selection_make(eve_db *db, const char *style, char *const *names, size_t n_names,
                    selection *out, eve_error *error);
void selection_free(selection *picked);

/* NULL if the listing has no such style. */
const eve_style_info *selection_style(const selection *picked, const char *name);

/* Load an entry, unless its name leads to another exemplar. */
bool selection_load(eve_db *db, const eve_entry_info *entry, eve_exemplar **out, eve_error *error);

#endif
