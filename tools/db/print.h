/* Entries and styles on standard output, for people and as JSON. */
#ifndef EVE_TOOLS_DB_PRINT_H
#define EVE_TOOLS_DB_PRINT_H

#include "db/selection.h"

void print_table(const selection *picked);
void print_details(const selection *picked);
void print_json(const selection *picked);
void print_style(const eve_style_info *style);

#endif
