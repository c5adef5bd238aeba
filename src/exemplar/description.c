#include "exemplar/description.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"

eve_description
eve_description_empty(void)
{
    static const eve_setting_info *const no_settings[] = {NULL};
    return (eve_description){.info = {.name = "", .summary = "", .settings = no_settings}};
}

void
eve_description_clear(eve_description *description)
{
    for (size_t i = 0; i < description->n_settings; i++)
        free(description->settings[i]);
    free(description->settings);
    free(description->name);
    free(description->summary);
    *description = eve_description_empty();
}

static bool
set_text(char **owned, const char **shown, const char *text)
{
    char *copy = eve_duplicate(text, strlen(text) + 1, 1);
    if (!copy)
        return false;
    free(*owned);
    *shown = *owned = copy;
    return true;
}

bool
eve_description_set_name(eve_description *description, const char *name)
{
    return set_text(&description->name, &description->info.name, name);
}

bool
eve_description_set_summary(eve_description *description, const char *summary)
{
    return set_text(&description->summary, &description->info.summary, summary);
}

bool
eve_description_add_setting(eve_description *description, const char *name, double value)
{
    size_t n = description->n_settings, name_bytes = strlen(name) + 1;
    eve_setting_info **grown = realloc(description->settings, (n + 2) * sizeof(eve_setting_info *));
    if (!grown)
        return false;
    description->settings = grown;
    description->info.settings = (const eve_setting_info *const *)grown;
    grown[n + 1] = NULL;
    /* The name lies behind its setting, in one block. */
    grown[n] = malloc(sizeof(eve_setting_info) + name_bytes);
    if (!grown[n])
        return false;
    *grown[n] = (eve_setting_info){memcpy(grown[n] + 1, name, name_bytes), value};
    description->n_settings++;
    return true;
}
