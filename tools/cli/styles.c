#include "cli/styles.h"

#include <string.h>
#include <strings.h>

style_contents
styles_contents(const eve_listing *listing, const char *style)
{
    style_contents contents = {0};
    const eve_entry_info *entry;
    for (size_t i = 0; listing && (entry = eve_listing_entry_at(listing, i)); i++) {
        if (strcmp(entry->style, style) != 0)
            continue;
        contents.n_notes += entry->exemplar->instrument != NULL;
        contents.n_voices += entry->exemplar->instrument == NULL;
        contents.installed = entry->installed;
    }
    return contents;
}

const char *
styles_match(const eve_listing *listing, const char *word)
{
    const char *found = NULL, *style;
    for (size_t i = 0; listing && (style = eve_listing_style_at(listing, i)); i++) {
        if (strcmp(style, word) == 0)
            return style;
        if (!found && strcasecmp(style, word) == 0)
            found = style;
    }
    return found;
}

const eve_entry_info *
styles_find_exemplar(const eve_listing *listing, const char *name)
{
    const eve_entry_info *entry, *found = NULL;
    for (size_t i = 0; listing && (entry = eve_listing_entry_at(listing, i)); i++)
        if (strcmp(entry->name, name) == 0 && (!found || found->installed))
            found = entry;
    return found;
}
