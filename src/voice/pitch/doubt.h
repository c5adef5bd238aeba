/* What the levels say against a column being a voice, however well it matches. */
#ifndef EVE_VOICE_PITCH_DOUBT_H
#define EVE_VOICE_PITCH_DOUBT_H

#include "voice/pitch/correlation.h"

#define EVE_DOUBT_HOPS 64 /* for which a level is remembered */

typedef struct {
    float levels_db[EVE_DOUBT_HOPS]; /* one for each column, the newest first */
    size_t n_levels;
    float column_s, fall_db;
} eve_doubt;

/* rate_hz is the band's, and a column comes every column_hops. */
void eve_doubt_init(eve_doubt *doubt, bool live, double rate_hz, size_t column_hops);
void eve_doubt_reset(eve_doubt *doubt);

/* Whether the column lies mostly above the band. */
bool eve_doubt_hisses(const eve_correlation *match, const eve_correlogram *column);

/* Take the next column, whose likeliest period is `lag`, or 0 for none. Returns by how many dB, in
 * all, it is past the limits. */
float eve_doubt_db(eve_doubt *doubt, const eve_correlation *match, const eve_correlogram *column,
                   size_t lag);

#endif
