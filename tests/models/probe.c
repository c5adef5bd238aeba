#include "models/probe.h"

#include <math.h>
#include <stdio.h>

#include "support/check.h"

enum {
    ONSET = 137,              /* in the period; nothing lines up with it by chance */
    BEFORE = PROBE_PERIOD / 3 /* a pulse is read for a period from this long before its onset */
};

void
probe_set(eve_stream *stream, const char *settings)
{
    char name[32];
    for (int used = 0; sscanf(settings, " %31[^=]=%n", name, &used) == 1;) {
        char *end = NULL;
        assert_ok(eve_stream_set_param(stream, name, strtod(settings + used, &end), NULL));
        settings = end;
    }
}

eve_stream *
probe_stream(const char *model, unsigned flags, const char *settings)
{
    eve_stream *stream = test_stream(model, PROBE_RATE, 1, flags, NULL);
    probe_set(stream, settings);
    return stream;
}

float *
probe_run(eve_stream *stream, const float *x, size_t n_frames)
{
    float *y = test_process(stream, x, n_frames, 1, 0);
    eve_stream_free(stream);
    return y;
}

float *
probe_harmonics(double f0_hz, double top_hz, double fall_db, size_t n_frames)
{
    float *x = test_silence(n_frames);
    for (int k = 1; k * f0_hz <= top_hz; k++) {
        double complex turn = cexp(2 * M_PI * I * k * f0_hz / PROBE_RATE);
        double complex partial = 0.1 * sqrt(f0_hz / top_hz) * pow(10, -fall_db * (k - 1) / 20);
        for (size_t i = 0; i < n_frames; i++, partial *= turn)
            x[i] += (float)creal(partial);
    }
    return x;
}

double
probe_line_db(const float *y, size_t n_frames, double hz, double reference_hz)
{
    return 20 * log10(test_amplitude(y + n_frames / 4, n_frames / 2, PROBE_RATE, hz) /
                      test_amplitude(y + n_frames / 4, n_frames / 2, PROBE_RATE, reference_hz));
}

probe_pulses
probe_pulses_through(eve_stream *stream, size_t n_pulses)
{
    size_t n = (n_pulses + 2 * PROBE_SETTLED) * PROBE_PERIOD;
    float *x = test_silence(n);
    for (size_t i = ONSET; i < n; i += PROBE_PERIOD)
        x[i] = 0.1f;
    for (size_t i = 0; i < n; i++)
        x[i] -= 0.1f / PROBE_PERIOD;
    return (probe_pulses){n_pulses, x, probe_run(stream, x, n)};
}

void
probe_pulses_free(probe_pulses *pulses)
{
    free(pulses->x);
    free(pulses->y);
}

double complex
probe_gain(const probe_pulses *pulses, size_t pulse, double hz)
{
    size_t first = (pulse + PROBE_SETTLED) * PROBE_PERIOD + ONSET - BEFORE;
    double complex turn = cexp(-2 * M_PI * I * hz / PROBE_RATE), probe = 1, in = 0, out = 0;
    for (size_t i = first; i < first + PROBE_PERIOD; i++, probe *= turn) {
        in += pulses->x[i] * probe;
        out += pulses->y[i] * probe;
    }
    return out / in;
}

double
probe_gain_db(const probe_pulses *pulses, size_t pulse, double hz)
{
    return 20 * log10(cabs(probe_gain(pulses, pulse, hz)));
}

double
probe_delay(const probe_pulses *pulses, size_t pulse)
{
    return -carg(probe_gain(pulses, pulse, 2 * PROBE_F0_HZ)) / (4 * M_PI);
}
