/* Small numeric helpers. */
#ifndef EVE_DSP_MATHS_H
#define EVE_DSP_MATHS_H

#include <math.h>
#include <stddef.h>
#include <stdint.h>

#define EVE_TAU 6.283185307179586

/* Laid out as FFTW's. C's own complex product checks for infinities, which stops vectorising. */
typedef struct {
    float re, im;
} eve_complex;

static inline eve_complex
eve_complex_times(eve_complex a, eve_complex b)
{
    return (eve_complex){a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re};
}

/* a times the conjugate of b: its angle is the difference of theirs. */
static inline eve_complex
eve_complex_against(eve_complex a, eve_complex b)
{
    return (eve_complex){a.re * b.re + a.im * b.im, a.im * b.re - a.re * b.im};
}

static inline eve_complex
eve_complex_scaled(eve_complex a, float gain)
{
    return (eve_complex){a.re * gain, a.im * gain};
}

static inline eve_complex
eve_complex_polar(float magnitude, float radians)
{
    return (eve_complex){magnitude * cosf(radians), magnitude * sinf(radians)};
}

static inline float
eve_complex_power(eve_complex a)
{
    return a.re * a.re + a.im * a.im;
}

/* NaN becomes low. */
static inline double
eve_clamp(double x, double low, double high)
{
    return x > low ? (x < high ? x : high) : low;
}

static inline float
eve_clampf(float x, float low, float high)
{
    return x > low ? (x < high ? x : high) : low;
}

/* For |x| < 2^62. floor() itself is a library call or a long detour on plain x86-64. */
static inline int64_t
eve_floor(double x)
{
    int64_t whole = (int64_t)x;
    return whole - ((double)whole > x);
}

static inline int64_t
eve_ceil(double x)
{
    return -eve_floor(-x);
}

static inline size_t
eve_min_size(size_t a, size_t b)
{
    return a < b ? a : b;
}

static inline size_t
eve_max_size(size_t a, size_t b)
{
    return a > b ? a : b;
}

static inline size_t
eve_next_power_of_two(size_t n)
{
    size_t power = 1;
    while (power < n)
        power *= 2;
    return power;
}

static inline double
eve_db_to_gain(double db)
{
    return pow(10, db / 20);
}

static inline double
eve_power_to_db(double power)
{
    return 10 * log10(power + 1e-30);
}

/* MIDI's key numbers: 69 is 440 Hz. */
static inline double
eve_semitones_of(double hz)
{
    return 69 + 12 * log2(hz / 440);
}

static inline double
eve_hz_of(double semitones)
{
    return 440 * exp2((semitones - 69) / 12);
}

/* From 0 at x <= 0 to 1 at x >= 1, level at both ends. */
static inline double
eve_smoothstep(double x)
{
    x = eve_clamp(x, 0, 1);
    return x * x * (3 - 2 * x);
}

/* The Hann window, for x from 0 to 1. */
static inline double
eve_hann(double x)
{
    return 0.5 - 0.5 * cos(EVE_TAU * x);
}

#endif
