/* How well the signal matches itself at each lag: the normalised cross-correlation.
 *
 * Products are summed once, block by block, and a window is a weighting of those sums. So each lag
 * has its own window, a few periods long, and all of them are centred on the same instant. */
#ifndef EVE_ANALYSIS_TRACKER_MATCH_H
#define EVE_ANALYSIS_TRACKER_MATCH_H

#include "analysis/tracker_band.h"

/* Past the longest period at the highest rate of the band, with room to interpolate. */
#define EVE_MATCH_LAGS 224
#define EVE_MATCH_TILE 32 /* lags that are measured together */
#define EVE_MATCH_BLOCKS 20
/* How far back the windows are centred, unless live. */
#define EVE_MATCH_DELAY_BLOCKS 10

typedef struct {
    float cross[EVE_MATCH_LAGS];   /* the block times the signal one lag earlier */
    float earlier[EVE_MATCH_LAGS]; /* the energy of that earlier signal; at lag 0, the block's */
} eve_match_sums;

typedef struct {
    size_t first, end;
} eve_match_ages;

typedef struct {
    eve_match_sums sums[EVE_MATCH_BLOCKS];                /* a ring */
    float weights[EVE_MATCH_BLOCKS][EVE_MATCH_LAGS];      /* by age, the newest first */
    float length[EVE_MATCH_LAGS];                         /* the area of each window, in samples */
    float past[EVE_BAND_BLOCK + EVE_MATCH_LAGS];          /* the signal, the newest first */
    float variances[EVE_MATCH_BLOCKS];                    /* a ring, like sums */
    eve_match_ages ages[EVE_MATCH_LAGS / EVE_MATCH_TILE]; /* at which a tile has weights */
    size_t newest;
    bool avx2;
} eve_match;

typedef struct {
    float by_lag[EVE_MATCH_LAGS]; /* -1 to 1 */
    float energy[EVE_MATCH_LAGS]; /* of the band, under each window */
    float full_power;             /* of the input, under the shortest window */
    float latest_power;           /* of the band, in the newest blocks */
} eve_match_frame;

/* band_delay is how many samples late the blocks come. */
void eve_match_init(eve_match *match, bool live, double band_delay);
void eve_match_reset(eve_match *match);
void eve_match_push(eve_match *match, const float *block, float variance);
void eve_match_measure(const eve_match *match, eve_match_frame *frame);

/* How many samples before the end of the newest block the window of this lag has its centre. */
float eve_match_age(const eve_match *match, size_t lag);

/* The period near `lag`, to a small fraction of a sample. */
float eve_match_refine(const eve_match_frame *frame, float lag);

#endif
