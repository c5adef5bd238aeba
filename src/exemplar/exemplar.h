/* An analysed sample as a plain value. Every array comes from malloc and is owned by the value.
 *
 * builder.c cuts a recording into stretches, and voice_exemplar.c or note_exemplar.c measures each.
 * layers.c then makes what the engine plays, at the times that rows.c finds, through retime.c.
 * style.c gathers exemplars under a description, and packed/ takes them out of the program and
 * back. None of that runs on the audio thread. What does is reading: the slow part below, looper.c,
 * which plays a loop back and forth, and bandmap.c, which finds the band for a sung harmonic. */
#ifndef EVE_EXEMPLAR_EXEMPLAR_H
#define EVE_EXEMPLAR_EXEMPLAR_H

#include "dsp/maths.h"
#include "eve.h"

enum {
    /* Rises whenever the same audio would analyse differently. */
    EVE_ANALYSIS_VERSION = 2,
    /* A band is f0 wide, so one row a cycle would fold its two edges onto each other. */
    EVE_ROWS_PER_CYCLE = 2,
    EVE_ROWS_PER_KNOT = 12,
    /* The stored value of a gain of 1. */
    EVE_GAIN_UNIT = 4096,
    EVE_MIN_LOOP_ROWS = 16,
    EVE_MAX_BANDS = 512,
    EVE_MAX_LAYERS = 4
};

typedef struct {
    int16_t re, im;
} eve_gain;

typedef struct {
    float amplitude, phase;
} eve_harmonic;

/* The sample, re-timed to a constant period and split into one band per harmonic. Band b, counted
 * from 0, lies around harmonic b + 1. Its complex signal is the product of a slow part, the
 * harmonic's amplitude and phase, and a fast gain of mean power 1, which is the roughness. */
typedef struct {
    double f0_hz; /* the mean pitch; for a pitchless sample, the spacing of the bands */
    size_t n_bands;
    size_t n_rows;               /* row 0 is at the start of the audio */
    size_t loop_start, loop_end; /* rows; loop_start + EVE_MIN_LOOP_ROWS <= loop_end <= n_rows */
    eve_gain *gains;             /* [n_rows][n_bands] */
    eve_harmonic *harmonics;     /* [eve_layer_knots()][n_bands] */
    /* Means over the loop, [n_bands] each. */
    float *steadiness; /* of the gain: 1 for a pure harmonic, 0 for noise */
    float *amplitude;  /* of the band, as a root mean square */
} eve_layer;

/* Knot k of the harmonics is at row k * EVE_ROWS_PER_KNOT, and the last is past the last row. */
static inline size_t
eve_layer_knots(const eve_layer *layer)
{
    return layer->n_rows / EVE_ROWS_PER_KNOT + 2;
}

/* A band's slow part at a row; times the gain there, it gives the band's signal back. */
eve_complex eve_layer_slow_part(const eve_layer *layer, size_t band, size_t row);

struct eve_exemplar {
    eve_exemplar_info info; /* its pointers lead to the two members below */
    eve_character_info character;
    eve_instrument_info instrument;
    float *audio; /* NULL in a style, which has no use for it */
    float *f0_hz; /* smooth over macro periods, and never 0; NULL if pitchless or in a style */
    /* One layer if pitched. A pitchless sample has one per octave, so that whatever is sung, one
     * of them plays near its own speed. */
    size_t n_layers;
    eve_layer layers[EVE_MAX_LAYERS];
};

/* An empty voice exemplar of the current analysis version; NULL when out of memory. */
eve_exemplar *eve_exemplar_new(void);

/* A copy without the audio and the pitch track; NULL when out of memory. */
eve_exemplar *eve_exemplar_copy_analysis(const eve_exemplar *exemplar);

/* Compute the layers from the audio, the pitch track and the loop points, which must be in place
 * with their part of info. Fails with EVE_ERR_UNSUITABLE if the loop is too short, and with
 * EVE_ERR_LIMIT if the audio is far too loud. */
eve_status eve_exemplar_make_layers(eve_exemplar *exemplar, eve_error *error);

#endif
