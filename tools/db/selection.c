#include "db/selection.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "cli/styles.h"
#include "cli/text.h"

const eve_style_info *
selection_style(const selection *picked, const char *name)
{
    /* A bisection, in which whatever lies past the last style sorts last. */
    for (size_t low = 0, high = SIZE_MAX; low < high;) {
        size_t middle = low + (high - low) / 2;
        const eve_style_info *style = eve_listing_style_info_at(picked->listing, middle);
        int order = style ? strcmp(name, style->name) : -1;
        if (order == 0)
            return style;
        if (order < 0)
            high = middle;
        else
            low = middle + 1;
    }
    return NULL;
}

static const char *
hint_for(const selection *picked, const char *name)
{
    if (selection_style(picked, name))
        return "for the style of that name, use --style";
    if (strcasecmp(path_extension(name), ".db") == 0)
        return "for the database of that name, use --db";
    return "eve-db list shows the names";
}

static bool
pick_named(selection *picked, const char *name, eve_error *error)
{
    const eve_entry_info *entry = styles_find_exemplar(picked->listing, name);
    if (!entry)
        return error_fail(error, "there is no exemplar '%s'; %s", name, hint_for(picked, name));
    picked->entries[picked->n_entries++] = entry;
    return true;
}

bool
selection_make(eve_db *db, const char *style, char *const *names, size_t n_names, selection *out,
               eve_error *error)
{
    *out = (selection){0};
    if (eve_db_list(db, &out->listing, error) != EVE_OK)
        return false;
    size_t n = 0;
    while (eve_listing_entry_at(out->listing, n))
        n++;
    out->entries = calloc(n + n_names + 1, sizeof(eve_entry_info *));
    if (!out->entries)
        return error_nomem(error);
    if (style && !selection_style(out, style))
        return error_fail(error, "there is no style '%s'; eve-db list shows the styles", style);
    for (size_t i = 0; !style && i < n_names; i++)
        if (!pick_named(out, names[i], error))
            return false;
    for (size_t i = 0; (style || n_names == 0) && i < n; i++) {
        const eve_entry_info *entry = eve_listing_entry_at(out->listing, i);
        if (!style || strcmp(entry->style, style) == 0)
            out->entries[out->n_entries++] = entry;
    }
    return true;
}

void
selection_free(selection *picked)
{
    free(picked->entries);
    eve_listing_free(picked->listing);
}

static bool
is_as_listed(const eve_exemplar_info *listed, const eve_exemplar_info *loaded)
{
    return listed->n_frames == loaded->n_frames && listed->n_f0 == loaded->n_f0 &&
           listed->loop_start_s == loaded->loop_start_s &&
           listed->character->f0_hz == loaded->character->f0_hz;
}

bool
selection_load(eve_db *db, const eve_entry_info *entry, eve_exemplar **out, eve_error *error)
{
    if (eve_db_load_exemplar(db, entry->name, out, error) != EVE_OK)
        return false;
    if (is_as_listed(entry->exemplar, eve_exemplar_describe(*out)))
        return true;
    eve_exemplar_free(*out);
    *out = NULL;
    if (entry->installed)
        return error_fail(error,
                          "your exemplar '%s' has the name of an installed one; give it another "
                          "with eve-db rename",
                          entry->name);
    return error_fail(error, "the database changed meanwhile; run the command again");
}
