/* Putting a measured character into words. */
#ifndef EVE_TOOLS_CHARACTER_H
#define EVE_TOOLS_CHARACTER_H

#include "eve.h"

#include <stdio.h>

/* An indented line each for pitch, pattern, roughness, jitter and shimmer, as far as known. */
void character_print(FILE *out, const eve_character_info *character);

/* The start of a line in the same layout. */
void character_label(FILE *out, const char *label);

#endif
