#include "notes/scat.h"

#include <complex.h>

#include "base/memory.h"
#include "dsp/random.h"

#define REST_S 0.5
#define EDGE_S 0.025
#define GLIDE_S 0.05
#define HISS_S 0.05

static const scat_note TUNE[] = {
    {SCAT_AH, 0.20, 0.60, 57, -20, 0, 0},     {SCAT_TAH, 0.80, 1.15, 60, -16, 0, 0},
    {SCAT_SLUR, 1.15, 1.50, 62, -16, 0, 0},   {SCAT_SLUR, 1.50, 1.85, 61, -18, 0, 0},
    {SCAT_DAH, 1.85, 2.20, 61, -18, 0, 0},    {SCAT_DAH, 2.20, 2.55, 69, -14, 0, 0},
    {SCAT_AH, 2.75, 3.95, 64.3, -30, 14, 70}, {SCAT_SLUR, 3.95, 4.35, 52, -20, 0, 0},
    {SCAT_TAH, 4.55, 4.70, 55, -24, 0, 0},    {SCAT_TAH, 4.80, 4.95, 55, -24, 0, 0},
    {SCAT_DAH, 4.95, 5.12, 59, -22, 0, 0},    {SCAT_SLUR, 5.12, 5.30, 57, -22, 0, 0},
    {SCAT_AH, 5.50, 6.00, 45, -34, 0, 0},
};
const scat_phrase SCAT_TUNE = {TUNE, EVE_COUNT(TUNE)};

double
scat_hz(double key)
{
    return 440 * exp2((key - 69) / 12);
}

size_t
scat_frames(const scat_phrase *phrase, double rate_hz)
{
    return (size_t)((phrase->notes[phrase->n_notes - 1].end_s + REST_S) * rate_hz);
}

static bool
is_joined(const scat_note *note)
{
    return note->syllable == SCAT_DAH || note->syllable == SCAT_SLUR;
}

typedef struct {
    double key, gain, hiss;
} gesture;

/* A note's edges are half way at its start and its end, where joined notes' shares sum to 1. */
static gesture
gesture_at(const scat_phrase *phrase, double time_s)
{
    const scat_note *end = phrase->notes + phrase->n_notes;
    double key = 0, gain = 0, hiss = 0, total = 1e-30, dip = 1;
    for (const scat_note *note = phrase->notes; note < end; note++) {
        double age_s = time_s - note->start_s, left_s = note->end_s - time_s;
        if (age_s < -0.2 || left_s < -0.2)
            continue;
        double out_s = note + 1 < end && is_joined(note + 1) ? GLIDE_S : EDGE_S;
        double share = eve_smoothstep(0.5 + age_s / (is_joined(note) ? GLIDE_S : EDGE_S)) *
                       eve_smoothstep(0.5 + left_s / out_s);
        double level = eve_db_to_gain(note->level_db + note->swell_db * age_s / (age_s + left_s));
        key += share * (note->key + note->vibrato_cents / 100 * sin(EVE_TAU * 5.5 * age_s));
        gain += share * level;
        total += share;
        if (note->syllable == SCAT_TAH)
            hiss += 0.35 * level * eve_hann(eve_clamp(1 + age_s / HISS_S, 0, 1));
        if (note->syllable == SCAT_DAH)
            dip -= 0.8 * eve_smoothstep(3 + age_s / EDGE_S) * eve_smoothstep(0.5 - age_s / EDGE_S);
    }
    return (gesture){key / total, gain * dip, hiss};
}

double
scat_hz_at(const scat_phrase *phrase, double time_s)
{
    return scat_hz(gesture_at(phrase, time_s).key);
}

/* At an RMS of 1, with a formant at 700 Hz. */
static double
vowel_at(double radians, double f0_hz)
{
    double complex turn = cexp(I * radians), carrier = 1;
    double sum = 0, power = 1e-30;
    for (int k = 1; k * f0_hz < 3400; k++) {
        double off = (k * f0_hz - 700) / 200;
        double amplitude = (1 + 3 / (1 + off * off)) / k * eve_smoothstep((3400 - k * f0_hz) / 900);
        carrier *= turn;
        sum += amplitude * cimag(carrier);
        power += amplitude * amplitude / 2;
    }
    return sum / sqrt(power);
}

float *
scat_sing(const scat_phrase *phrase, double rate_hz)
{
    size_t n = scat_frames(phrase, rate_hz);
    float *x = test_noise(n, 1e-4, 1);
    eve_random random = eve_random_seeded(2);
    double radians = 0;
    for (size_t i = 0; i < n; i++) {
        gesture now = gesture_at(phrase, (double)i / rate_hz);
        radians += EVE_TAU * scat_hz(now.key) / rate_hz;
        if (now.gain > 0)
            x[i] += (float)(now.gain * vowel_at(radians, scat_hz(now.key)));
        x[i] += (float)(now.hiss * eve_random_normal(&random));
    }
    return x;
}
