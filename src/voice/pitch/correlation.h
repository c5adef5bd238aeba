/* How well the signal matches itself at each lag: the correlation over the mean of the two
 * energies.
 *
 * Products are summed once, in rows of a block or two, and a window is a weighting of those sums.
 * So each lag has its own window, a few periods long, and all of them are centred on the same
 * instant. */
#ifndef EVE_VOICE_PITCH_CORRELATION_H
#define EVE_VOICE_PITCH_CORRELATION_H

#include "voice/pitch/bandpass.h"

/* Past the longest period at the highest rate of the band, with room to interpolate. */
#define EVE_CORRELATION_LAGS 224
#define EVE_CORRELATION_PAST 320 /* a block, and 1/50 s before it at that rate */
#define EVE_CORRELATION_BLOCKS 20
#define EVE_CORRELATION_LATEST_BLOCKS 5 /* the fewest in latest_power */
/* How far back the windows are centred, unless live. */
#define EVE_CORRELATION_DELAY_BLOCKS 10

typedef struct {
    float cross[EVE_CORRELATION_LAGS];  /* the block times the signal one lag earlier */
    float energy[EVE_CORRELATION_LAGS]; /* the mean of those two's energies */
} eve_correlation_sums;

typedef struct {
    size_t first, end;
} eve_correlation_ages;

typedef struct {
    eve_correlation_sums sums[EVE_CORRELATION_BLOCKS];           /* a ring */
    float weights[EVE_CORRELATION_BLOCKS][EVE_CORRELATION_LAGS]; /* by age, the newest first */
    float length[EVE_CORRELATION_LAGS]; /* the area of each window, in samples */
    float past[EVE_CORRELATION_PAST];   /* the signal, the newest first */
    float halves[EVE_CORRELATION_LAGS]; /* half the energy of a block from each of those on */
    float full_powers[EVE_CORRELATION_BLOCKS];                  /* a ring, like sums */
    eve_correlation_ages ages[EVE_CORRELATION_LAGS / EVE_TILE]; /* at which a tile has weights */
    size_t row_blocks, n_rows, newest;
    const eve_vector_ops *ops;
} eve_correlation;

typedef struct {
    float by_lag[EVE_CORRELATION_LAGS]; /* -1 to 1 */
    float energy[EVE_CORRELATION_LAGS]; /* of the band, under each window */
    float full_power;                   /* of the input, under the shortest window */
    float latest_power;                 /* of the band, in the newest blocks */
} eve_correlogram;

/* A row sums row_blocks blocks, and is to be whole when it is measured. band_delay is how many
 * samples late the blocks come. */
void eve_correlation_init(eve_correlation *match, bool live, size_t row_blocks, double band_delay);
void eve_correlation_reset(eve_correlation *match);
void eve_correlation_push(eve_correlation *match, const float *block, float full_power,
                          bool starts_row);
void eve_correlation_measure(const eve_correlation *match, eve_correlogram *correlogram);

/* How many samples before the end of the newest block the window of this lag has its centre. */
float eve_correlation_age(const eve_correlation *match, size_t lag);

/* The period near `lag`, to a small fraction of a sample. */
float eve_correlation_refine(const eve_correlogram *correlogram, float lag);

#endif
