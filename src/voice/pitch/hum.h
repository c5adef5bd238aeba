/* Telling mains hum from a voice. Whichever harmonics it has, hum is faint, and it repeats after
 * exactly 1/50 or 1/60 s for longer than a singer holds a pitch that still. */
#ifndef EVE_VOICE_PITCH_HUM_H
#define EVE_VOICE_PITCH_HUM_H

#include "voice/pitch/correlation.h"

enum {
    EVE_HUM_MAINS = 2,
    EVE_HUM_BLOCKS = 40 /* that are judged together */
};

typedef struct {
    float period[EVE_HUM_MAINS]; /* in samples */
    /* For each block, the newest first: its energy plus that of the sound a period earlier, and
     * the energy of their difference. */
    float both[EVE_HUM_MAINS][EVE_HUM_BLOCKS], change[EVE_HUM_MAINS][EVE_HUM_BLOCKS];
    size_t n_faint; /* of the newest blocks, which are all that can be hum */
} eve_hum;

/* rate_hz is the band's. */
void eve_hum_reset(eve_hum *hum, double rate_hz);

/* Take the block that the correlation has just taken. */
void eve_hum_push(eve_hum *hum, const eve_correlation *match);

/* The correlation of the recent band with itself a mains period earlier; 0 unless it is faint. */
float eve_hum_match(const eve_hum *hum);

#endif
