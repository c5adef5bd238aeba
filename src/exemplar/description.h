/* What describes a style, as a value that owns its text. */
#ifndef EVE_EXEMPLAR_DESCRIPTION_H
#define EVE_EXEMPLAR_DESCRIPTION_H

#include "eve.h"

typedef struct {
    eve_style_info info; /* its pointers lead to what the members below own, or to empty ones */
    char *name, *summary;
    eve_setting_info **settings;
    size_t n_settings;
} eve_description;

/* With no name, summary or settings. */
eve_description eve_description_empty(void);
void eve_description_clear(eve_description *description);

/* These copy the text, check nothing, and are false when out of memory. Add settings in the order
 * of their names. */
bool eve_description_set_name(eve_description *description, const char *name);
bool eve_description_set_summary(eve_description *description, const char *summary);
bool eve_description_add_setting(eve_description *description, const char *name, double value);

#endif
