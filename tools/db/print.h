/* Entries on standard output, for people and as JSON. */
#ifndef EVE_TOOLS_DB_PRINT_H
#define EVE_TOOLS_DB_PRINT_H

#include "cli/json.h"
#include "eve.h"

/* Text from a database, with '?' for each control character or byte that is not UTF-8. */
void print_text(const char *text);

void print_table(const eve_entry_info *const *entries, size_t n_entries);
void print_details(const eve_entry_info *entry);
void print_json(json_writer *json, const eve_entry_info *entry);

/* The length of the character that text starts with; 0 if it is a control character or not UTF-8.
 */
size_t printable_length(const char *text);

#endif
