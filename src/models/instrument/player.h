/* The musician between the voice and the samples: which to play, when, at what pitch and level. */
#ifndef EVE_MODELS_INSTRUMENT_PLAYER_H
#define EVE_MODELS_INSTRUMENT_PLAYER_H

#include "models/instrument/colour.h"
#include "models/instrument/note.h"
#include "models/model.h"
#include "notes/onsets.h"

enum {
    EVE_INSTRUMENT_TIMBRE,
    EVE_INSTRUMENT_OCTAVE,
    EVE_INSTRUMENT_SCALE,
    EVE_INSTRUMENT_KEY,
    EVE_INSTRUMENT_MUTE_UNVOICED,
    EVE_INSTRUMENT_FORMANTS,
    EVE_INSTRUMENT_PLAYING,
    EVE_INSTRUMENT_DYNAMICS,
    EVE_INSTRUMENT_ATTACK,
    EVE_INSTRUMENT_VOWEL,
    EVE_INSTRUMENT_ROUGHNESS,
    EVE_INSTRUMENT_BREATH,
    EVE_INSTRUMENT_PARAMS
};
extern const eve_param_info eve_instrument_params[EVE_INSTRUMENT_PARAMS];

enum {
    EVE_PLAYER_NOTES = 4
};

typedef struct {
    eve_note notes[EVE_PLAYER_NOTES]; /* all but one are fading out */
    eve_note *held;                   /* NULL in a rest */
    eve_random random;
    eve_colour colour;
    bool plucked;
    int octave;
    double degree;            /* the note of the scale, in semitones; 0 if pitch is not quantised */
    double semitones, played; /* the pitch that is wanted, and that of the last mark */
    float wanted_level, level;
} eve_player;

/* Fall silent at once. The random numbers go on. */
void eve_player_stop(eve_player *player);

/* Act on one hop of the voice, hop_s long. The next mark begins this quarter of a cycle. */
void eve_player_hear(eve_player *player, const eve_moment *moment, const eve_control *control,
                     double hop_s, size_t quarter);

/* The pitch to play, step_s after the last call, while the voice is at voice_hz. */
double eve_player_pitch_hz(eve_player *player, double voice_hz, double step_s);

/* Write a mark's harmonics. The wish's level, tilt and `plucked` are the player's to fill in. */
void eve_player_play(eve_player *player, eve_note_wish wish, eve_complex *harmonics);

bool eve_player_uses_style(const eve_player *player, const eve_style *style);

#endif
