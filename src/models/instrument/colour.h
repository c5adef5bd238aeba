/* What the voice's vowel and quality do to a note: they open and close its tone, and make it rough
 * or breathy, all at the same level. */
#ifndef EVE_MODELS_INSTRUMENT_COLOUR_H
#define EVE_MODELS_INSTRUMENT_COLOUR_H

#include "dsp/random.h"
#include "eve.h"

typedef struct {
    float tilt_db; /* for each octave */
    float roughness, breathiness;
    int order;          /* of the modulation; 0 before the first mark */
    double macro_turns; /* its phase */
} eve_colour;

/* The tilt that a voice's vowel asks for; about 0 for "ah". */
float eve_vowel_tilt_db(const eve_voice_info *voice);

/* Tilt the amplitudes of n harmonics. */
void eve_colour_tilt(float tilt_db, double f0_hz, float *amplitudes, size_t n);

/* Roughen the n harmonics of the next mark, and add the breath. */
void eve_colour_roughen(eve_colour *colour, double f0_hz, eve_random *random,
                        eve_complex *harmonics, size_t n);

#endif
