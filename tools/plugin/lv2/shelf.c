#include "plugin/lv2/shelf.h"

#include <string.h>

static const eve_style *
default_style(const style_shelf *shelf, const eve_model_info *model)
{
    for (size_t s = STYLE_FIRST_INSTALLED; model->default_style && s < N_STYLES; s++)
        if (strcmp(STYLE_NAMES[s], model->default_style) == 0)
            return shelf->styles[s];
    return NULL;
}

bool
shelf_load(style_shelf *shelf, eve_error *error)
{
    eve_db *db;
    if (eve_db_open(NULL, 0, &db, error) != EVE_OK)
        return false;
    bool whole = true;
    for (size_t s = STYLE_FIRST_INSTALLED; s < N_STYLES; s++)
        if (eve_db_load_style(db, STYLE_NAMES[s], &shelf->styles[s], whole ? error : NULL) !=
            EVE_OK)
            whole = false;
    eve_db_close(db);
    for (size_t m = 0; m < N_MODELS; m++)
        shelf->defaults[m] = default_style(shelf, eve_model_find(MODEL_NAMES[m]));
    return whole;
}

void
shelf_release(style_shelf *shelf)
{
    for (size_t s = 0; s < N_STYLES; s++)
        eve_style_free(shelf->styles[s]);
}
