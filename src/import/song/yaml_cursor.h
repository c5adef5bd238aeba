/* Walking through a YAML document with libyaml, one value at a time. No tree is built and no alias
 * is expanded, so memory does not grow with the document.
 *
 * The cursor stands on a value. The first failure is kept in `status`; after it every call does
 * nothing and every loop ends, so a reader checks once, when it is done:
 *
 *     for (eve_yaml_loop map = eve_yaml_map(y); eve_yaml_next(y, &map);)
 *         if (eve_yaml_key_is(&map, "bpm"))
 *             bpm = eve_yaml_number(y);
 *
 * What the body of a loop does not read is passed over. */
#ifndef EVE_IMPORT_SONG_YAML_CURSOR_H
#define EVE_IMPORT_SONG_YAML_CURSOR_H

#include <yaml.h>

#include "eve.h"
#include "import/text/span.h"

typedef struct {
    yaml_parser_t parser;
    yaml_event_t event;
    size_t depth; /* the maps and lists that are open, counting one that the cursor stands on */
    eve_status status;
    eve_error *error;
} eve_yaml;

typedef struct {
    size_t depth; /* 0 if there is nothing to loop over */
    bool is_map;
    char key[32];
} eve_yaml_loop;

/* Stand on the document's top value. Closing gives the status. */
void eve_yaml_open(eve_yaml *y, eve_span text, eve_error *error);
eve_status eve_yaml_close(eve_yaml *y);

/* Keep a failure of the reader's own, adding the line. Make that call only while status is 0. */
void eve_yaml_check(eve_yaml *y, eve_status status);

/* A null counts as an empty map or list. */
eve_yaml_loop eve_yaml_map(eve_yaml *y);
eve_yaml_loop eve_yaml_list(eve_yaml *y);

/* Move to the next item, or to the value of the next key; false at the end. */
bool eve_yaml_next(eve_yaml *y, eve_yaml_loop *loop);

static inline bool
eve_yaml_key_is(const eve_yaml_loop *map, const char *key)
{
    return strcmp(map->key, key) == 0;
}

/* The text lasts until the cursor moves. */
eve_span eve_yaml_text(eve_yaml *y);
bool eve_yaml_is_null(const eve_yaml *y);
double eve_yaml_number(eve_yaml *y);

#endif
