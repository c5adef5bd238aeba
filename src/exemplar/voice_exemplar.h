/* Making one exemplar from one stretch of a recording. */
#ifndef EVE_EXEMPLAR_VOICE_EXEMPLAR_H
#define EVE_EXEMPLAR_VOICE_EXEMPLAR_H

#include "rough/stretches.h"

/* Every time here, those of the hint's track too, counts from the start of the audio. */
typedef struct {
    const float *audio;
    size_t n_frames;
    double rate_hz;
    double start_s, end_s;
    double loop_start_s, loop_end_s; /* both 0 to have it chosen */
    eve_pitch_hint hint;
} eve_excerpt;

/* The caller owns out->exemplar. */
eve_status eve_voice_exemplar_make(const eve_excerpt *cut, eve_built_info *out, eve_error *error);

#endif
