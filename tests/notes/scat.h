/* Sung phrases whose notes are known. */
#ifndef EVE_TESTS_NOTES_SCAT_H
#define EVE_TESTS_NOTES_SCAT_H

#include "eve.h"
#include "support/signals.h"

typedef enum {
    SCAT_AH,  /* out of a rest, softly */
    SCAT_TAH, /* out of a rest, after a hiss */
    SCAT_DAH, /* on from the last note, after a dip in level */
    SCAT_SLUR /* on from the last note, by a glide alone */
} scat_syllable;

typedef struct {
    scat_syllable syllable;
    double start_s, end_s;
    double key;           /* 69 is 440 Hz */
    double level_db;      /* RMS, at the start */
    double swell_db;      /* added evenly over the note */
    double vibrato_cents; /* at 5.5 Hz */
} scat_note;

typedef struct {
    const scat_note *notes;
    size_t n_notes;
} scat_phrase;

/* Every syllable; leaps, semitones and repeats; short notes and long; vibrato and a swell. */
extern const scat_phrase SCAT_TUNE;

double scat_hz(double key);

/* The pitch that is sung at a time within a note. */
double scat_hz_at(const scat_phrase *phrase, double time_s);

/* The phrase and a rest after it, over a faint noise. The caller frees the samples. */
size_t scat_frames(const scat_phrase *phrase, double rate_hz);
float *scat_sing(const scat_phrase *phrase, double rate_hz);

#endif
