/* Choosing among each column's candidate periods, and "unvoiced", by the Viterbi algorithm. */
#ifndef EVE_VOICE_PITCH_VITERBI_H
#define EVE_VOICE_PITCH_VITERBI_H

#include <stdint.h>

#include "voice/pitch/correlation.h"
#include "voice/pitch/doubt.h"

#define EVE_VITERBI_STATES 8   /* state 0 is unvoiced */
#define EVE_VITERBI_COLUMNS 11 /* how many are remembered */

typedef struct {
    eve_correlogram match;
    size_t n_states;
    float lag[EVE_VITERBI_STATES], octave[EVE_VITERBI_STATES];
    float merit[EVE_VITERBI_STATES]; /* what each state earns in this column; the best come first */
    uint8_t from[EVE_VITERBI_STATES]; /* the state a column earlier, on the best path to here */
} eve_viterbi_column;

typedef struct {
    eve_viterbi_column columns[EVE_VITERBI_COLUMNS]; /* a ring */
    size_t newest, best;
    /* Of the best path to each of the newest column's states; the best of all has 0. */
    float scores[EVE_VITERBI_STATES], understudy[EVE_VITERBI_STATES];
    size_t min_lag, max_lag;             /* of the range of pitch */
    float octaves[EVE_CORRELATION_LAGS]; /* of each whole lag */
    bool live;
    eve_doubt doubt;
} eve_viterbi;

/* rate_hz is the band's, and a column comes every column_hops. */
void eve_viterbi_init(eve_viterbi *path, bool live, double rate_hz, size_t column_hops);
void eve_viterbi_reset(eve_viterbi *path);

/* The understudy's scores take over, and a new search starts at the newest column. */
void eve_viterbi_hand_over(eve_viterbi *path);

/* Measure a column and extend the paths to it. hum is as eve_hum_match gives it. */
void eve_viterbi_extend(eve_viterbi *path, const eve_correlation *match, float hum);

typedef struct {
    float period;      /* in samples; 0 for unvoiced. It may be too short for the range. */
    float correlation; /* at that period */
} eve_viterbi_choice;

/* What the best path had `age` columns ago. */
eve_viterbi_choice eve_viterbi_choose(const eve_viterbi *path, size_t age);

#endif
