/* The vocal tract: a plain tube whose three lowest resonances are moved to those of a vowel. */
#ifndef EVE_SAMPLES_TRACT_H
#define EVE_SAMPLES_TRACT_H

#include <stddef.h>

#include "dsp/random.h"
#include "settings.h"

enum {
    TRACT_MAX_ECHO = 48
};

/* A pair of poles or of zeros, with a gain of 1 at 0 Hz. */
typedef struct {
    double gain, feedback[2], past[2];
} resonance;

typedef struct {
    double rate_hz;
    double echo[TRACT_MAX_ECHO]; /* the sound on its way to the lips and back */
    size_t n_echo, next_echo;
    double reflection;
    double dulling, dulled; /* a low-pass for the losses in the walls */
    double thinning, lows;  /* a low-pass whose output is taken away */
    resonance neutral[N_VOWEL_FORMANTS], vowel[N_VOWEL_FORMANTS];
    resonance teeth; /* the small cavity in front of an "s" */
    double hiss, last_noise;
    eve_random random;
} tract;

/* For rates of 16 to 48 kHz. Call tract_shape before tract_filter. */
tract tract_at_rest(double rate_hz, uint64_t seed);
void tract_shape(tract *mouth, const voice_settings *settings);
double tract_filter(tract *mouth, double source);

#endif
