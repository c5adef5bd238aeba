/* Putting listed exemplars and their styles' settings into a database: the common part of copy,
 * rename and set. Call these within a transaction of `to`, which may be `from`. */
#ifndef EVE_TOOLS_DB_TRANSFER_H
#define EVE_TOOLS_DB_TRANSFER_H

#include "db/selection.h"

/* With its credit. flags is that of eve_db_add. */
eve_status transfer_exemplar(eve_db *from, const eve_entry_info *entry, eve_db *to,
                             const char *name, const char *style, unsigned flags, eve_error *error);

/* Give the named style the summary and settings of `source`, but not those that `kept` has a value
 * of. kept may be NULL. */
bool transfer_settings(const eve_style_info *source, const eve_style_info *kept, eve_db *to,
                       const char *style, eve_error *error);

/* Take away the summary and every setting of the style. */
bool transfer_clear_settings(eve_db *to, const eve_style_info *style, eve_error *error);

/* NaN if the style has no such setting. */
double style_setting(const eve_style_info *style, const char *name);

#endif
