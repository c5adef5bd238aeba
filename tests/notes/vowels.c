#include "notes/vowels.h"

#include "dsp/maths.h"
#include "support/signals.h"

static void
resonate(float *x, double hz, double width_hz)
{
    double radius = exp(-EVE_TAU / 2 * width_hz / HELD_RATE_HZ), last = 0, older = 0;
    for (size_t i = 0; i < HELD_FRAMES; i++) {
        double y =
            x[i] + 2 * radius * cos(EVE_TAU * hz / HELD_RATE_HZ) * last - radius * radius * older;
        older = last;
        last = y;
        x[i] = (float)y;
    }
}

float *
held_vowel_sing(const held_vowel *vowel)
{
    float *x = test_noise(HELD_FRAMES, vowel->breath, 1);
    double order = fmax(2, round(vowel->f0_hz / 70));
    for (size_t i = 0; i < HELD_FRAMES; i++) {
        double radians = EVE_TAU * vowel->f0_hz * (double)i / HELD_RATE_HZ, saw = 0;
        for (int k = 1; k * vowel->f0_hz < 8000; k++)
            saw += sin(k * radians) / k;
        x[i] += (float)(saw * (1 + vowel->depth * cos(radians / order)));
    }
    resonate(x, vowel->formant_hz[0], 90);
    resonate(x, vowel->formant_hz[1], 110);
    resonate(x, 2900, 200);
    resonate(x, 3700, 250);
    double gain = 0.1 / eve_db_to_gain(test_level_db(x, HELD_FRAMES));
    for (size_t i = 0; i < HELD_FRAMES; i++)
        x[i] *= (float)gain;
    return x;
}
