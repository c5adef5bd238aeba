/* Synthetic notes of a trumpet and of an electric bass. The same note gives the same samples. */
#ifndef EVE_SAMPLES_INSTRUMENTS_SYNTH_H
#define EVE_SAMPLES_INSTRUMENTS_SYNTH_H

#include <stddef.h>

typedef struct {
    double rate_hz, f0_hz;
    double dynamics; /* 0 to 1 */
    double attack;   /* 0 to 1: how hard a trumpet is tongued; a bass from finger to slap */
    double held_s;   /* the release follows */
} synth_note;

size_t synth_frames(const synth_note *note);

/* Each adds the note to synth_frames() samples. */
void synth_trumpet(const synth_note *note, float *out);
void synth_bass(const synth_note *note, float *out);

#endif
