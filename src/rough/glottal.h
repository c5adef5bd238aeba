/* Deciding which of a rough voice's periodicities is the glottis's. */
#ifndef EVE_ROUGH_GLOTTAL_H
#define EVE_ROUGH_GLOTTAL_H

#include "rough/comb.h"

typedef struct {
    double f0_hz;    /* about; 0 if pitchless */
    double other_hz; /* the runner-up if it is close, 0 if that is pitchless; else negative */
    bool is_clear;   /* there is a pitch, and its harmonics stand well out of the noise */
} eve_reading;

/* For one note, given its comb map over all pitches. False when out of memory. */
bool eve_glottal_read(const eve_recording *sound, const eve_comb *comb, eve_reading *out);

/* The same for a note that has no map yet. */
bool eve_glottal_find(const eve_recording *sound, eve_reading *out);

#endif
