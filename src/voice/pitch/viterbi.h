/* Choosing among each column's candidate periods, and "unvoiced", by the Viterbi algorithm. */
#ifndef EVE_VOICE_PITCH_VITERBI_H
#define EVE_VOICE_PITCH_VITERBI_H

#include <stdint.h>

#include "voice/pitch/correlation.h"

#define EVE_VITERBI_STATES 8   /* state 0 is unvoiced */
#define EVE_VITERBI_COLUMNS 11 /* how many are remembered */

typedef struct {
    eve_correlogram match;
    size_t n_states;
    float lag[EVE_VITERBI_STATES], octave[EVE_VITERBI_STATES];
    float score[EVE_VITERBI_STATES];  /* of the best path that ends here; the best of all has 0 */
    uint8_t from[EVE_VITERBI_STATES]; /* that path's state a column earlier */
} eve_viterbi_column;

typedef struct {
    eve_viterbi_column columns[EVE_VITERBI_COLUMNS]; /* a ring */
    size_t newest, best;
    size_t min_lag, max_lag;
    bool live;
    float column_s;
    float voice_db; /* the level of recent singing */
    float peak_db;  /* the level of the moments around the column */
} eve_viterbi;

/* rate_hz is the band's, and a column comes every column_s. */
void eve_viterbi_init(eve_viterbi *path, bool live, double rate_hz, double column_s);
void eve_viterbi_reset(eve_viterbi *path);

/* Measure a column and extend the paths to it. */
void eve_viterbi_extend(eve_viterbi *path, const eve_correlation *match);

/* The period that the best path had `age` columns ago, in samples; 0 for unvoiced. */
float eve_viterbi_period(const eve_viterbi *path, size_t age);

#endif
