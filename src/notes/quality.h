/* A voice's vowel and quality, hop by hop and from the past alone: the vocal tract and voice
 * quality features of Janer and Loscos (2005), section 4.1. */
#ifndef EVE_NOTES_QUALITY_H
#define EVE_NOTES_QUALITY_H

#include "voice/harmonics.h"

/* As in eve_voice_info. Only the pitch means anything while the voice is unvoiced. */
typedef struct {
    float f0_hz; /* the glottal pitch, where the tracker is on a rough voice's macro period */
    float formant_hz[2];
    float roughness, breathiness;
} eve_quality;

/* About how many hops old the two kinds of measure are. */
enum {
    EVE_FORMANT_LAG_HOPS = 6,
    EVE_QUALITY_LAG_HOPS = 24
};

typedef struct eve_quality_meter eve_quality_meter;

/* NULL when out of memory. */
eve_quality_meter *eve_quality_meter_new(double rate_hz);
void eve_quality_meter_free(eve_quality_meter *meter);
void eve_quality_meter_reset(eve_quality_meter *meter);

/* Take a hop of the voice and its pitch, 0 for unvoiced. Real-time safe. */
eve_quality eve_quality_meter_step(eve_quality_meter *meter, const float *hop, float f0_hz);

/* eve_harmonics_measure for the two periods around a frame, at a steady pitch. */
void eve_harmonics_around(eve_harmonics *analyser, const eve_cycle_kit *kit, const eve_ring *signal,
                          double frame, double period_frames, eve_complex *bins);

#endif
