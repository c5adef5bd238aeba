/* The rate at which a rough voice's pattern of strong and weak cycles repeats. */
#ifndef EVE_ROUGH_MACRO_H
#define EVE_ROUGH_MACRO_H

#include "rough/cycles.h"

/* From the lines between the harmonics. With none that stands out, *macro_hz is NaN; with one that
 * is not locked to the pitch, or none, *order is 0. False when out of memory. */
bool eve_macro_of_cycles(const eve_cycles *cycles, int *order, double *macro_hz);

#endif
