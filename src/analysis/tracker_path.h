/* Choosing among each frame's candidate periods, and "unvoiced", by the Viterbi algorithm. */
#ifndef EVE_ANALYSIS_TRACKER_PATH_H
#define EVE_ANALYSIS_TRACKER_PATH_H

#include <stdint.h>

#include "analysis/tracker_match.h"

#define EVE_PATH_STATES 8  /* state 0 is unvoiced */
#define EVE_PATH_FRAMES 11 /* how many are remembered */

typedef struct {
    eve_match_frame match;
    size_t n_states;
    float lag[EVE_PATH_STATES], octave[EVE_PATH_STATES];
    float score[EVE_PATH_STATES];  /* of the best path that ends here; the best of all has 0 */
    uint8_t from[EVE_PATH_STATES]; /* that path's state a frame earlier */
} eve_path_frame;

typedef struct {
    eve_path_frame frames[EVE_PATH_FRAMES]; /* a ring */
    size_t newest, best;
    size_t min_lag, max_lag;
    bool live;
    float frame_s;
    float voice_db; /* the level of recent singing */
    float peak_db;  /* the level of the moments around the frame */
} eve_path;

/* rate_hz is the band's, and a frame comes every frame_s. */
void eve_path_init(eve_path *path, bool live, double rate_hz, double frame_s);
void eve_path_reset(eve_path *path);

/* Measure a frame and extend the paths to it. */
void eve_path_extend(eve_path *path, const eve_match *match);

/* The period that the best path had `age` frames ago, in samples; 0 for unvoiced. */
float eve_path_period(const eve_path *path, size_t age);

#endif
