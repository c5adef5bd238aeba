/* Measuring how a sound is rough. */
#ifndef EVE_ROUGH_CHARACTER_H
#define EVE_ROUGH_CHARACTER_H

#include "rough/contour.h"

/* Along the glottal contour, or NULL for a pitchless sound. False when out of memory. */
bool eve_character_measure(const eve_recording *sound, const eve_contour *contour,
                           eve_character_info *out);

/* Whether it is about as clean as ordinary singing. */
bool eve_character_hardly_rough(const eve_character_info *character);

#endif
