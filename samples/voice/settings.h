/* What a recipe sets: the posture of the simulated singer. docs/internals/simulator.md explains
 * each value. */
#ifndef EVE_SAMPLES_SETTINGS_H
#define EVE_SAMPLES_SETTINGS_H

/* The pairs of folds, in the order in which the air passes them. */
enum {
    VOCAL,
    VENTRICULAR,
    ARYEPIGLOTTIC,
    N_FOLDS
};

enum {
    N_VOWEL_FORMANTS = 3
};

/* Openings are in units of the one that full lung pressure gives to folds of softness 1. */
typedef struct {
    double rate_hz;  /* the mean rate of vibration; 0 leaves the pair out of the airway */
    double gap;      /* at rest; below 0 the folds are pressed together */
    double softness; /* how far a given pressure moves them */
    double leak;     /* the area that stays open when the folds meet */
    double damping;
    double wander; /* slow unsteadiness of the rate: its deviation, as a share */
    double buffet; /* the random force of the turbulent air on the tissue */
} fold_settings;

typedef struct {
    double length_s;
    double lungs; /* pressure; 1 is full voice */
    double vibrato_cents;
    fold_settings folds[N_FOLDS];
    double turbulence; /* noise from the jet in the larynx */
    double hiss;       /* noise from the jet at the teeth */
    double formant_hz[N_VOWEL_FORMANTS];
    double bandwidth_hz; /* of the lowest formants */
    double low_cut_hz;   /* below this the sound falls by 6 dB an octave, as in a shout */
} voice_settings;

#endif
