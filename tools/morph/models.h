/* Models and their parameters on the command line. Each function gives an exit status, and has said
 * why if it is not CLI_OK. */
#ifndef EVE_MORPH_MODELS_H
#define EVE_MORPH_MODELS_H

#include "audiofile/render.h"

int models_find(const char *name, const eve_model_info **out);

/* Read KEY=VALUE. */
int models_parse_setting(const eve_model_info *model, const char *text, param_setting *out);

/* Describe one model, or all for NULL. */
int models_list(const eve_model_info *only);

#endif
