/* How well one candidate for the glottal pitch explains a sound. */
#ifndef EVE_ROUGH_EVIDENCE_H
#define EVE_ROUGH_EVIDENCE_H

#include "rough/contour.h"

typedef struct {
    double f0_hz;
    /* How far its low harmonics rise above the spectrum right beside them, less what chance adds in
     * a short sound. Noise still gives up to 4 dB, since the contour has been tuned to it. */
    double line_db;
    /* By how much they outdo the strongest rival set of lines between them, beyond what formants
     * do by chance. Well below 0, the candidate is just a harmonic of some lower pitch. */
    double margin_db;
} eve_evidence;

/* False when out of memory. */
bool eve_evidence_weigh(const eve_recording *sound, const eve_contour *contour, eve_evidence *out);

#endif
