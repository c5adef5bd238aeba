/* Measuring one recorded note of an instrument: its pitch and the parts of its envelope. */
#ifndef EVE_NOTES_SAMPLED_NOTE_H
#define EVE_NOTES_SAMPLED_NOTE_H

#include "rough/contour.h"

/* Times count from the start of the sound. */
typedef struct {
    double start_s, end_s;
    double sustain_s, release_s;
    double level_db; /* RMS, at its loudest */
    double attack;   /* as eve_instrument_info's */
} eve_sampled_note;

/* Of the loudest note of a sound that is not silent. False when out of memory. */
bool eve_sampled_note_measure(const eve_recording *sound, eve_sampled_note *out);

/* Fill a contour with what the singing tracker hears when the sound is played at this speed; 0
 * where that is unvoiced. False when out of memory. */
bool eve_sung_track(const eve_recording *sound, double speed, eve_contour *contour);

/* The pitch, from EVE_MIN_NOTE_HZ to EVE_MAX_NOTE_HZ, or 0 in the steps that have none. near_hz
 * says about where it lies, or is 0. False when out of memory. Free f0_hz afterwards. */
bool eve_sampled_note_track(const eve_recording *sound, double near_hz, eve_contour *out);

#endif
