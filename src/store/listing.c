/* A snapshot of the names and numbers in a database. */
#include <stdlib.h>
#include <string.h>

#include "base/error.h"
#include "store/db.h"
#include "store/read.h"
#include "store/settings.h"

struct eve_listing {
    eve_entry *entries;
    size_t n_entries, capacity;
    eve_description *styles;
    size_t n_styles;
};

/* NULL when out of memory. */
static eve_entry *
append_entry(eve_listing *listing)
{
    if (listing->n_entries == listing->capacity) {
        size_t capacity = 2 * listing->capacity + 16;
        eve_entry *grown = realloc(listing->entries, capacity * sizeof *grown);
        if (!grown)
            return NULL;
        listing->entries = grown;
        listing->capacity = capacity;
    }
    return memset(&listing->entries[listing->n_entries++], 0, sizeof(eve_entry));
}

static eve_status
append_file(eve_listing *listing, eve_file *file, eve_error *error)
{
    sqlite3_stmt *query;
    eve_status status = eve_file_prepare(file, "SELECT * FROM exemplar", NULL, &query, error);
    for (size_t n = 0; eve_file_step(file, query, &status, error); n++) {
        eve_entry *entry = NULL;
        if (n == EVE_DB_MAX_EXEMPLARS)
            status = eve_db_fail_too_many(file, error);
        else if ((entry = append_entry(listing)))
            status = eve_entry_read(file, query, entry, error);
        else
            status = eve_fail_nomem(error);
    }
    sqlite3_finalize(query);
    return status;
}

/* Within a style the user's entries come first, which is what drop_hidden needs. */
static int
compare_entries(const void *left, const void *right)
{
    const eve_entry *a = left, *b = right;
    double a_hz = a->exemplar->character.f0_hz, b_hz = b->exemplar->character.f0_hz;
    int order = strcmp(a->style, b->style);
    if (order == 0)
        order = a->info.installed - b->info.installed;
    if (order == 0)
        order = (a_hz > b_hz) - (a_hz < b_hz);
    return order != 0 ? order : strcmp(a->name, b->name);
}

/* Sort the entries, and drop those of hidden styles. Gives the number of styles. */
static size_t
drop_hidden(eve_listing *listing)
{
    qsort(listing->entries, listing->n_entries, sizeof(eve_entry), compare_entries);
    size_t n_kept = 0, n_styles = 0;
    for (size_t i = 0; i < listing->n_entries; i++) {
        eve_entry *entry = &listing->entries[i];
        const eve_entry *last = n_kept > 0 ? &listing->entries[n_kept - 1] : NULL;
        if (!last || strcmp(entry->style, last->style) != 0) {
            n_styles++;
        } else if (entry->info.installed != last->info.installed) {
            eve_entry_clear(entry);
            continue;
        }
        listing->entries[n_kept++] = *entry;
    }
    listing->n_entries = n_kept;
    return n_styles;
}

static eve_status
describe_styles(eve_listing *listing, size_t n_styles, eve_db *db, eve_error *error)
{
    listing->styles = calloc(n_styles, sizeof *listing->styles);
    eve_status status = listing->styles ? EVE_OK : eve_fail_nomem(error);
    eve_description *style = NULL;
    for (size_t i = 0; status == EVE_OK && i < listing->n_entries; i++) {
        const eve_entry *entry = &listing->entries[i];
        if (!style || strcmp(style->info.name, entry->style) != 0) {
            style = &listing->styles[listing->n_styles++];
            *style = eve_description_empty();
            style->info.instrument = true;
            status =
                eve_read_description(&db->files[entry->info.installed], entry->style, style, error);
        }
        if (!entry->exemplar->info.instrument)
            style->info.instrument = false;
    }
    return status;
}

eve_status
eve_db_list(eve_db *db, eve_listing **out, eve_error *error)
{
    *out = NULL;
    eve_listing *listing = calloc(1, sizeof *listing);
    if (!listing)
        return eve_fail_nomem(error);
    eve_status status = eve_db_begin_read(db, error);
    for (size_t i = 0; status == EVE_OK && i < EVE_DB_FILES; i++)
        if (db->files[i].format > 0)
            status = append_file(listing, &db->files[i], error);
    if (status == EVE_OK && listing->n_entries > 0)
        status = describe_styles(listing, drop_hidden(listing), db, error);
    eve_db_end_read(db);
    if (status == EVE_OK)
        *out = listing;
    else
        eve_listing_free(listing);
    return status;
}

void
eve_listing_free(eve_listing *listing)
{
    if (!listing)
        return;
    for (size_t i = 0; i < listing->n_entries; i++)
        eve_entry_clear(&listing->entries[i]);
    free(listing->entries);
    for (size_t i = 0; i < listing->n_styles; i++)
        eve_description_clear(&listing->styles[i]);
    free(listing->styles);
    free(listing);
}

const eve_entry_info *
eve_listing_entry_at(const eve_listing *listing, size_t index)
{
    return index < listing->n_entries ? &listing->entries[index].info : NULL;
}

const char *
eve_listing_style_at(const eve_listing *listing, size_t index)
{
    return index < listing->n_styles ? listing->styles[index].info.name : NULL;
}

const eve_style_info *
eve_listing_style_info_at(const eve_listing *listing, size_t index)
{
    return index < listing->n_styles ? &listing->styles[index].info : NULL;
}
