/* Measuring how a sound is rough. */
#ifndef EVE_ANALYSIS_CHARACTER_H
#define EVE_ANALYSIS_CHARACTER_H

#include "analysis/contour.h"

/* Along the glottal contour, or NULL for a pitchless sound. False when out of memory. */
bool eve_character_measure(const eve_sound *sound, const eve_contour *contour,
                           eve_character_info *out);

/* Whether it is about as clean as ordinary singing. */
bool eve_character_hardly_rough(const eve_character_info *character);

#endif
