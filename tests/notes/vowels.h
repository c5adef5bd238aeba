/* A held vowel whose formants, roughness and breath are known. */
#ifndef EVE_TESTS_NOTES_VOWELS_H
#define EVE_TESTS_NOTES_VOWELS_H

#include <stddef.h>

#define HELD_RATE_HZ 22050.0

enum {
    HELD_FRAMES = 17640 /* 0.8 s */
};

typedef struct {
    double f0_hz, formant_hz[2];
    double depth;  /* of a modulation at a whole fraction of the pitch, near 70 Hz */
    double breath; /* the noise's RMS against the pulses', before the formants */
} held_vowel;

/* At an RMS of 0.1. The caller frees it. */
float *held_vowel_sing(const held_vowel *vowel);

#endif
