/* A value for one of a model's parameters, as the command line gives it. */
#ifndef EVE_TOOLS_CLI_SETTING_H
#define EVE_TOOLS_CLI_SETTING_H

#include "eve.h"

typedef struct {
    const char *name;
    double value;
} param_setting;

/* Read KEY=VALUE. Gives an exit status, and has said why if it is not CLI_OK. */
int setting_parse(const eve_model_info *model, const char *text, param_setting *out);

#endif
