/* Signals whose every pulse or line is known, and reading a model's gains back from them.
 * Arrays come from malloc and belong to the caller. */
#ifndef EVE_TEST_PROBE_H
#define EVE_TEST_PROBE_H

#include <complex.h>

#include "support/streams.h"

enum {
    PROBE_RATE = 48000,
    PROBE_PERIOD = 480, /* of the pulses */
    PROBE_F0_HZ = PROBE_RATE / PROBE_PERIOD,
    PROBE_SETTLED = 20 /* pulses at either end that are not read */
};

/* settings is "KEY=VALUE KEY=VALUE ...". */
void probe_set(eve_stream *stream, const char *settings);
eve_stream *probe_stream(const char *model, unsigned flags, const char *settings);

/* The aligned output of a stream, which is then freed. */
float *probe_run(eve_stream *stream, const float *x, size_t n_frames);

/* The sum of cosines at multiples of f0_hz, up to top_hz, falling by this much at each. */
float *probe_harmonics(double f0_hz, double top_hz, double fall_db, size_t n_frames);

/* The amplitude at hz over that at reference_hz, from frame n_frames / 4 for half of the signal. */
double probe_line_db(const float *y, size_t n_frames, double hz, double reference_hz);

/* A train of clicks and what a stream made of it. */
typedef struct {
    size_t n_pulses; /* that can be read */
    float *x, *y;
} probe_pulses;

/* Frees the stream. */
probe_pulses probe_pulses_through(eve_stream *stream, size_t n_pulses);
void probe_pulses_free(probe_pulses *pulses);

/* What one pulse was multiplied by at a frequency. */
double complex probe_gain(const probe_pulses *pulses, size_t pulse, double hz);
double probe_gain_db(const probe_pulses *pulses, size_t pulse, double hz);

/* How late it is, in periods; up to a quarter. */
double probe_delay(const probe_pulses *pulses, size_t pulse);

#endif
