/* Rebuilding a voice as pulses and coloured noise, after Kawahara et al. (2010).
 *
 * pitch.c lays a smooth glottal pitch through the whole recording, pauses included. pulses.c cuts
 * it into cycles along that, and gives each harmonic of each cycle as a gain against its
 * neighbours. aperiodicity.c keeps what is orderly in those gains and turns the rest into noise.
 * synthesis.c passes both through the STRAIGHT envelope, and resynthesize.c joins the four for
 * eve.h. Nothing here runs on the audio thread. */
#ifndef EVE_VOCODER_VOCODER_H
#define EVE_VOCODER_VOCODER_H

#include "dsp/maths.h"
#include "rough/contour.h"

/* One harmonic's band of one cycle, on a scale where the mean power of the cycles around it is 1.
 */
typedef struct {
    eve_complex gain; /* of the pulse: its size is shimmer, and its angle jitter */
    float steady;     /* the mean gain */
    float noise;      /* RMS */
} eve_pulse_part;

typedef struct {
    double time_s, f0_hz;
    float voicing;         /* 0 in a consonant or a breath */
    eve_pulse_part *parts; /* the fundamental first */
    size_t n_parts;        /* at least 1 */
} eve_pulse;

typedef struct {
    eve_pulse *items;
    size_t n;
    eve_pulse_part *parts; /* of them all */
} eve_pulse_train;

/* A pulse's neighbours lie fewer than this many cycles away: enough to span the macro period. */
static inline size_t
eve_pulse_reach(double f0_hz)
{
    return (size_t)fmax(6, 0.03 * f0_hz);
}

/* The weight of a neighbour, which is above 0 within the reach. */
static inline float
eve_pulse_weight(size_t a, size_t b, size_t reach)
{
    return (float)eve_smoothstep(1 - fabs((double)a - (double)b) / (double)reach);
}

/* The first of the neighbours, and the one after the last. */
static inline size_t
eve_pulse_first(size_t i, size_t reach)
{
    return i < reach ? 0 : i - reach + 1;
}

static inline size_t
eve_pulse_end(const eve_pulse_train *train, size_t i, size_t reach)
{
    return eve_min_size(i + reach, train->n);
}

/* near_hz is as for eve_builder_set_f0. Where there is no pitch at all, *pitched is false and the
 * contour flat. False when out of memory. Free f0_hz afterwards. */
bool eve_vocoder_pitch(const eve_recording *sound, double near_hz, eve_contour *out, bool *pitched);

/* False when out of memory. Free the items and the parts afterwards. */
bool eve_pulse_train_measure(const eve_recording *sound, const eve_contour *contour,
                             eve_pulse_train *out);

/* Leave in each gain what repeats with the macro period or is common to a band of harmonics, and
 * make noise of the rest. Without a pitch, it is all noise. False when out of memory. */
bool eve_pulse_train_split(eve_pulse_train *train, bool pitched);

/* Add the pulses to out, with the envelope of `original`, whose rate and length it has. False when
 * out of memory. */
bool eve_pulse_train_play(const eve_pulse_train *pulses, const eve_recording *original,
                          double rate_hz, float *out);

#endif
