/* The harmonics of a running signal, measured at a mark from the two periods around it.
 *
 * The signal is first re-timed so that the marks are evenly spaced. Then a Hann window of two
 * periods has a zero at every other harmonic, however the pitch moves.
 *
 * The marks follow the pitch that pitch/tracker.h finds. From the harmonics, closures.h tells where
 * the glottis closes and slope.h how bright the voice is. All of it runs on the audio thread. */
#ifndef EVE_VOICE_HARMONICS_H
#define EVE_VOICE_HARMONICS_H

#include "dsp/cycle.h"
#include "dsp/ring.h"

enum {
    EVE_MARKS_KEPT = 32
};

/* Above this, even clean voices are mostly breath. */
#define EVE_BREATHY_HZ 4000.0

/* The frames at which recent marks lie. */
typedef struct {
    double frames[EVE_MARKS_KEPT];
} eve_marks;

_Static_assert((EVE_MARKS_KEPT & (EVE_MARKS_KEPT - 1)) == 0, "marks before 0 wrap like the rest");

static inline double
eve_mark_frame(const eve_marks *marks, int64_t mark)
{
    return marks->frames[(size_t)mark % EVE_MARKS_KEPT];
}

typedef struct eve_harmonics eve_harmonics;

/* Borrows the kit. NULL when out of memory. */
eve_harmonics *eve_harmonics_new(const eve_cycle_kit *kit);
void eve_harmonics_free(eve_harmonics *harmonics);

/* Call when the marks start anew. */
void eve_harmonics_forget(eve_harmonics *harmonics);

/* Reads the signal from EVE_MARKS_PER_CYCLE marks before `mark` to as many after, and
 * EVE_SINC_REACH + 1 frames beyond. Fills aligned bins 0 to half the size's points; bin k is
 * harmonic k as eve_wavetable takes it. */
void eve_harmonics_measure(eve_harmonics *harmonics, const eve_ring *signal, const eve_marks *marks,
                           int64_t mark, const eve_cycle_size *size, eve_complex *bins);

#endif
