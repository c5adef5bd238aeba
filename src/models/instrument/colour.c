#include "models/instrument/colour.h"

#include "dsp/cycle.h"

/* The formants of an "ah", which leaves the sample as it is, and the tilt for each octave that they
 * lie above that. The first is how open the mouth is, so it counts for more. */
static const double NEUTRAL_HZ[] = {700, 1200};
static const double TILT_DB[] = {4, 2.5};
#define STEEPEST_DB 7.0
#define TILT_FROM_HZ 400.0

/* A growl modulates at about this rate whatever its pitch. */
#define MACRO_HZ 70.0
#define ORDER_MARGIN 0.7
#define DEEPEST 0.9f
/* At full breathiness, this much of the power is noise, and half of it so at this frequency. */
#define MOST_BREATH 0.7f
#define BREATH_HZ 1500.0f
#define BREATH_TOP_HZ 9000.0 /* its skirts reach a few harmonics further */
/* Fading from mark to mark loses a third of the power of what is random. */
#define FADE_LOSS 1.5f

float
eve_vowel_tilt_db(const eve_voice_info *voice)
{
    double tilt_db = 0;
    for (size_t i = 0; i < 2 && voice->formant_hz[i] > 0; i++)
        tilt_db += TILT_DB[i] * log2(voice->formant_hz[i] / NEUTRAL_HZ[i]);
    return (float)eve_clamp(tilt_db, -STEEPEST_DB, STEEPEST_DB);
}

void
eve_colour_tilt(float tilt_db, double f0_hz, float *amplitudes, size_t n)
{
    float exponent = tilt_db / (20 * log10f(2)), gain = 1;
    /* Harmonic by harmonic along the power law, by its Pade form, which spares a pow for each. */
    for (size_t h = 1; h < n && exponent != 0; h++) {
        float from = fmaxf((float)h, (float)(TILT_FROM_HZ / f0_hz)), to = fmaxf((float)h + 1, from);
        float half_step = exponent * (to - from) / (to + from);
        gain *= (1 + half_step) / (1 - half_step);
        amplitudes[h] *= gain;
    }
}

/* Of mean power 1. */
static eve_complex
draw(eve_random *random)
{
    uint64_t bits = eve_random_bits(random);
    float scale = sqrtf(6);
    return (eve_complex){scale * ((float)(bits >> 40) * 0x1p-24f - 0.5f),
                         scale * ((float)(bits & 0xFFFFFF) * 0x1p-24f - 0.5f)};
}

static void
add_breath(float breathiness, double f0_hz, eve_random *random, eve_complex *harmonics, size_t n)
{
    for (size_t h = 0; h < n && (double)(h + 3) * f0_hz < BREATH_TOP_HZ; h++) {
        float height = (float)((double)(h + 1) * f0_hz) / BREATH_HZ;
        float share =
            MOST_BREATH * breathiness * breathiness * height * height / (1 + height * height);
        eve_complex gain = eve_complex_scaled(draw(random), sqrtf(FADE_LOSS * share));
        gain.re += sqrtf(1 - share);
        harmonics[h] = eve_complex_times(harmonics[h], gain);
    }
}

void
eve_colour_roughen(eve_colour *colour, double f0_hz, eve_random *random, eve_complex *harmonics,
                   size_t n)
{
    if (fabs(fmax(2, f0_hz / MACRO_HZ) - colour->order) > ORDER_MARGIN)
        colour->order = (int)fmax(2, round(f0_hz / MACRO_HZ));
    colour->macro_turns =
        fmod(colour->macro_turns + 1.0 / (EVE_MARKS_PER_CYCLE * colour->order), 1);
    if (colour->roughness > 0) {
        float depth = DEEPEST * colour->roughness;
        float gain =
            (1 + depth * (float)cos(EVE_TAU * colour->macro_turns)) / sqrtf(1 + depth * depth / 2);
        for (size_t h = 0; h < n; h++)
            harmonics[h] = eve_complex_scaled(harmonics[h], gain);
    }
    if (colour->breathiness > 0)
        add_breath(colour->breathiness, f0_hz, random, harmonics, n);
}
