/* Meters for a melody that do not use the library's analysis. Times must lie well inside the track.
 */
#ifndef EVE_TESTS_NOTES_METERS_H
#define EVE_TESTS_NOTES_METERS_H

#include <stddef.h>

typedef struct {
    float *samples;
    size_t n_frames;
    double rate_hz;
} track;

double meter_level_db(const track *t, double from_s, double to_s);

/* The level of the sinusoid at hz. */
double meter_partial_db(const track *t, double from_s, double to_s, double hz);

/* How far the pitch lies from near_hz, over a few cycles. Infinite if it is not within three
 * semitones, an octave up included. */
double meter_cents(const track *t, double time_s, double near_hz);

/* The highest peak above 13 kHz, where no instrument plays but every click does, against the
 * highest peak of all. The rate must be 44.1 kHz or near it. */
double meter_click_db(const track *t);

#endif
