/* The models' parameters, as controls need them. All of it is safe on the audio thread. */
#ifndef EVE_TOOLS_CLI_PARAMS_H
#define EVE_TOOLS_CLI_PARAMS_H

#include "eve.h"

/* NULL if there is no such one. It searches, so keep the result. */
const eve_param_info *param_find(const char *model, const char *name);

/* The nearest legal value; the initial one for NaN. Hosts may send anything. */
double param_legal(const eve_param_info *param, double value);

/* The value that a parameter of the morph takes from a style, which may be NULL. */
double param_of_style(const eve_param_info *param, const eve_style *style);

/* The words for the values of eve_follow, then NULL. */
extern const char *const FOLLOW_WORDS[];

#endif
