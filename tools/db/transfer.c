#include "db/transfer.h"

#include <math.h>
#include <string.h>

eve_status
transfer_exemplar(eve_db *from, const eve_entry_info *entry, eve_db *to, const char *name,
                  const char *style, unsigned flags, eve_error *error)
{
    eve_exemplar *exemplar;
    if (!selection_load(from, entry, &exemplar, error))
        return EVE_ERR_FORMAT;
    eve_status status = eve_db_add(to, exemplar, name, style, entry->credit, flags, error);
    eve_exemplar_free(exemplar);
    return status;
}

double
style_setting(const eve_style_info *style, const char *name)
{
    for (const eve_setting_info *const *setting = style->settings; *setting; setting++)
        if (strcmp((*setting)->name, name) == 0)
            return (*setting)->value;
    return NAN;
}

bool
transfer_settings(const eve_style_info *source, const eve_style_info *kept, eve_db *to,
                  const char *style, eve_error *error)
{
    for (const eve_setting_info *const *setting = source->settings; *setting; setting++) {
        const char *name = (*setting)->name;
        if ((!kept || isnan(style_setting(kept, name))) &&
            eve_db_set_setting(to, style, name, (*setting)->value, error) != EVE_OK)
            return false;
    }
    return (kept && kept->summary[0]) ||
           eve_db_set_summary(to, style, source->summary, error) == EVE_OK;
}

bool
transfer_clear_settings(eve_db *to, const eve_style_info *style, eve_error *error)
{
    for (const eve_setting_info *const *setting = style->settings; *setting; setting++)
        if (eve_db_set_setting(to, style->name, (*setting)->name, NAN, error) != EVE_OK)
            return false;
    return eve_db_set_summary(to, style->name, "", error) == EVE_OK;
}
