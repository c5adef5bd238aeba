#include "cli/params.h"

#include <math.h>
#include <string.h>

const char *const FOLLOW_WORDS[] = {[EVE_FOLLOW_NOTHING] = "nothing",
                                    [EVE_FOLLOW_LEVEL] = "level",
                                    [EVE_FOLLOW_PITCH] = "pitch",
                                    NULL};

const eve_param_info *
param_find(const char *model, const char *name)
{
    const eve_model_info *info = eve_model_find(model);
    const eve_param_info *param = NULL;
    for (size_t i = 0; info && (param = eve_model_param_at(info, i)); i++)
        if (strcmp(param->name, name) == 0)
            break;
    return param;
}

double
param_legal(const eve_param_info *param, double value)
{
    if (isnan(value))
        return param->initial;
    value = value < param->min ? param->min : value > param->max ? param->max : value;
    return param->whole ? round(value) : value;
}

double
param_of_style(const eve_param_info *param, const eve_style *style)
{
    const eve_setting_info *const *setting = style ? eve_style_describe(style)->settings : NULL;
    for (; setting && *setting; setting++)
        if (strcmp((*setting)->name, param->name) == 0)
            return param_legal(param, (*setting)->value);
    return param->initial;
}
