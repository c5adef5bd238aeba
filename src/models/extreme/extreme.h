/* The extreme vocal effects of Nieto (2008): one renderer, and a preset for each effect.
 * extreme.c shapes each glottal pulse by the filters and parameters in presets.c, and phrase.c
 * tells it when a phrase is ending. It runs on the audio thread. */
#ifndef EVE_MODELS_EXTREME_EXTREME_H
#define EVE_MODELS_EXTREME_EXTREME_H

#include "models/model.h"

/* The order of a preset's parameters. */
enum {
    EVE_EXTREME_FILTERS,
    EVE_EXTREME_NOISE,
    EVE_EXTREME_TIMBRE,
    EVE_EXTREME_MIN_PULSES,
    EVE_EXTREME_MAX_PULSES,
    EVE_EXTREME_GAIN_VARIATION,
    EVE_EXTREME_PITCH_VARIATION,
    EVE_EXTREME_HARMONIC_1,
    EVE_EXTREME_HARMONIC_2,
    EVE_EXTREME_END_DEGREE,
    EVE_EXTREME_END_TIMBRE,
    EVE_EXTREME_PARAMS
};

enum {
    EVE_PULSE_KINDS = 3, /* the first of a macro pulse, the second, and the rest */
    EVE_MOST_FILTER_POINTS = 17
};

/* Straight lines in Hz and dB between the points, of which the first is at 0 Hz; level after the
 * last. */
typedef struct {
    size_t n_points;
    const float *hz, *db;
} eve_pulse_filter;

/* As the functions of an eve_model, whose preset is an array of EVE_PULSE_KINDS filters. Its start
 * and render are those of pulses.h. */
void *eve_extreme_create(const eve_input *input, const void *preset);
void eve_extreme_destroy(void *state);
void eve_extreme_reset(void *state, uint64_t seed);

#endif
