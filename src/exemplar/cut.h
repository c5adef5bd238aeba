/* Making one exemplar from one stretch of a recording. */
#ifndef EVE_EXEMPLAR_CUT_H
#define EVE_EXEMPLAR_CUT_H

#include "analysis/survey.h"

/* Every time here, those of the hint's track too, counts from the start of the audio. */
typedef struct {
    const float *audio;
    size_t n_frames;
    double rate_hz;
    double start_s, end_s;
    double loop_start_s, loop_end_s; /* both 0 to have it chosen */
    eve_pitch_hint hint;
} eve_cut;

/* The caller owns out->exemplar. */
eve_status eve_cut_exemplar(const eve_cut *cut, eve_built_info *out, eve_error *error);

#endif
