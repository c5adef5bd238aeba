/* The rows that describe a style: its summary and its settings. */
#ifndef EVE_STORE_SETTINGS_H
#define EVE_STORE_SETTINGS_H

#include "exemplar/description.h"
#include "store/file.h"

/* During a read: give an empty description the style's name, summary and settings. Clear it even if
 * that fails. */
eve_status eve_read_description(eve_file *file, const char *style, eve_description *description,
                                eve_error *error);

/* Refuse what could not be read back. A value of NaN takes a setting away. */
eve_status eve_vet_setting(const char *name, double value, eve_error *error);
eve_status eve_vet_summary(const char *summary, eve_error *error);

/* During a write, with what has been vetted. On failure, the caller must roll back. */
eve_status eve_write_setting(eve_file *file, const char *style, const char *name, double value,
                             eve_error *error);
eve_status eve_write_summary(eve_file *file, const char *style, const char *summary,
                             eve_error *error);

/* Delete what describes styles that have no exemplar left. */
eve_status eve_prune_descriptions(eve_file *file, eve_error *error);

#endif
