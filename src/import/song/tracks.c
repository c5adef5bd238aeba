/* Choosing one of a song's tracks. */
#include <stdio.h>

#include "base/error.h"
#include "import/song/song.h"
#include "import/text/quantity.h"

enum {
    LISTING_BYTES = 600,
    ENTRY_BYTES = 100, /* room for a number and a name as EVE_SHOW cuts it */
};

typedef struct {
    char text[LISTING_BYTES];
} listing;

/* "1 (Lead), 3 (Choir)" */
static listing
list_tracks(const eve_list *tracks, bool only_with_growl)
{
    const eve_track *track = tracks->items;
    listing all = {"none"};
    size_t length = 0;
    for (size_t i = 0; i < tracks->count; i++) {
        if (only_with_growl && !track[i].has_growl)
            continue;
        char *end = all.text + length;
        if (length + 2 * ENTRY_BYTES > sizeof all.text) {
            snprintf(end, ENTRY_BYTES, " and more");
            break;
        }
        eve_span name = eve_span_of(track[i].name);
        snprintf(end, ENTRY_BYTES, "%s%zu%s%.*s%s", length ? ", " : "", i + 1,
                 name.length ? " (" : "", EVE_SHOW(name), name.length ? ")" : "");
        length += strlen(end);
    }
    return all;
}

/* A number goes before a name, so that every track can be asked for. */
static eve_status
find(const eve_list *tracks, const char *wanted, size_t *found, eve_error *error)
{
    const eve_track *track = tracks->items;
    eve_span name = eve_span_trim(eve_span_of(wanted));
    double number = 0;
    eve_parse_number(name, &number);
    size_t n_named = 0;
    for (size_t i = 0; i < tracks->count; i++) {
        if (number == (double)(i + 1)) {
            *found = i;
            return EVE_OK;
        }
        if (name.length > 0 && eve_span_is(name, track[i].name)) {
            *found = i;
            n_named++;
        }
    }
    if (n_named == 0)
        return eve_fail(error, EVE_ERR_NOT_FOUND, "there is no track '%.*s'; the tracks are: %s",
                        EVE_SHOW(name), list_tracks(tracks, false).text);
    if (n_named > 1)
        return eve_fail(error, EVE_ERR_ARG,
                        "several tracks are called '%.*s'; choose one by its number: %s",
                        EVE_SHOW(name), list_tracks(tracks, false).text);
    return EVE_OK;
}

eve_status
eve_tracks_choose(const eve_list *tracks, const char *wanted, const char *how_to_add,
                  size_t *chosen, eve_error *error)
{
    const eve_track *track = tracks->items;
    size_t n_with_growl = 0;
    for (size_t i = 0; i < tracks->count; i++) {
        if (track[i].has_growl) {
            *chosen = i;
            n_with_growl++;
        }
    }
    if (n_with_growl == 0)
        return eve_fail(error, EVE_ERR_UNSUITABLE, "the song has no growl in it; %s", how_to_add);
    if (!wanted && n_with_growl > 1)
        return eve_fail(error, EVE_ERR_ARG, "several tracks have growl; choose one (--track): %s",
                        list_tracks(tracks, true).text);
    eve_status status = wanted ? find(tracks, wanted, chosen, error) : EVE_OK;
    if (!status && !track[*chosen].has_growl)
        return eve_fail(error, EVE_ERR_UNSUITABLE, "track %zu has no growl in it; these have: %s",
                        *chosen + 1, list_tracks(tracks, true).text);
    return status;
}
