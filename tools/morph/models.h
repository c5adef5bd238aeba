/* Models and styles on the command line. Each function gives an exit status, and has said
 * why if it is not CLI_OK. */
#ifndef EVE_MORPH_MODELS_H
#define EVE_MORPH_MODELS_H

#include "cli/setting.h"

int models_find(const char *name, const eve_model_info **out);

/* Describe one model, or all for NULL. */
int models_list(const eve_model_info *only);

/* A line for each style, saying what it is for. db_path is as for eve_db_open. */
int models_list_styles(const char *db_path);

#endif
