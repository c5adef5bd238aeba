/* Putting a measured character into words. */
#ifndef EVE_TOOLS_CLI_CHARACTER_H
#define EVE_TOOLS_CLI_CHARACTER_H

#include "cli/json.h"
#include "eve.h"

#include <stdio.h>

/* An indented line each for pitch, pattern, roughness, jitter and shimmer, as far as known. */
void character_print(FILE *out, const eve_character_info *character);

/* The start of a line in the same layout. */
void character_label(FILE *out, const char *label);

/* A line each if the pitch is in doubt and if the sound is hardly rough. */
void character_print_notices(FILE *out, const eve_built_info *built);

/* As members of the open object; what is not known is null. */
void character_write_json(json_writer *json, const eve_character_info *character);

#endif
