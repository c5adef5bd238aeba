#include "models/instrument/player.h"

#include <string.h>

#include "base/memory.h"
#include "exemplar/style.h"

static const char *const KEYS[] = {"C", "C#", "D", "Eb", "E", "F", "F#",
                                   "G", "Ab", "A", "Bb", "B", NULL};
static const char *const SCALES[] = {"off",           "chromatic", "major",       "minor",
                                     "pentatonic",    "blues",     "major-chord", "minor-chord",
                                     "seventh-chord", NULL};
/* For each scale, which semitones above the key note it has. */
static const char DEGREES[][13] = {"............", "xxxxxxxxxxxx", "x.x.xx.x.x.x",
                                   "x.xx.x.xx.x.", "x.x.x..x.x..", "x..x.xxx..x.",
                                   "x...x..x....", "x..x...x....", "x...x..x..x."};
_Static_assert(EVE_COUNT(DEGREES) + 1 == EVE_COUNT(SCALES), "every scale has its degrees");

enum {
    AUTOMATIC,
    BLOWN,
    PLUCKED
};
static const char *const WAYS[] = {"auto", "blown", "plucked", NULL};

const eve_param_info eve_instrument_params[EVE_INSTRUMENT_PARAMS] = {
    {"timbre", "", "the spectral shape, from the voice's at 0 to the instrument's at 1", 0, 1, 1,
     false, NULL},
    {"octave", "octaves", "shift of pitch; a bass instrument is already one down", -2, 2, 0, true,
     NULL},
    {"scale", "", "quantise the pitch to this scale or chord", 0, 8, 0, true, SCALES},
    {"key", "", "the first note of the scale or chord", 0, 11, 0, true, KEYS},
    {"mute_unvoiced", "", "0 lets consonants and breaths through, 1 mutes them", 0, 1, 1, false,
     NULL},
    {"formants", "", "1 keeps the sample's spectral shape, 0 moves it with the pitch", 0, 1, 1,
     false, NULL},
    {"playing", "", "blown slurs and swells with the voice; plucked strikes every note", 0, 2,
     AUTOMATIC, true, WAYS},
    {"dynamics", "", "lean towards the softer or the louder samples", -1, 1, 0, false, NULL},
    {"attack", "", "lean towards the softer or the harsher attacks", -1, 1, 0, false, NULL},
    {"vowel", "", "how far the vowel opens and closes the tone", 0, 1, 1, false, NULL},
    {"roughness", "", "how far a rough voice makes a rough note", 0, 1, 1, false, NULL},
    {"breath", "", "how far a breathy voice makes a breathy note", 0, 1, 1, false, NULL},
};

/* An instrument whose samples centre below C3 is a bass. */
#define BASS_BELOW 48.0
/* How much nearer another sample, or note of the scale, must be to take over in mid-note. */
#define SAMPLE_MARGIN 0.08
#define DEGREE_MARGIN 0.3
/* A string does not stop as quickly as a voice, which leaves something for the release. */
#define PLUCKED_FALL_DB_PER_S 60.0
/* Semitones a mark. The last mark's waveform fades out at the new pitch, and a leap aliases it. */
#define STEEPEST_GLIDE 1.0
/* Time constants. */
#define COLOUR_S 0.015
#define LEVEL_S 0.002
#define QUANTISED_GLIDE_S 0.005

/* The paper's input vector, with pitch in octaves. */
typedef struct {
    double octaves, dynamics, attack;
    bool attack_counts;
} request;

static double
distance(const eve_exemplar *exemplar, const request *wanted)
{
    static const eve_instrument_info plain = {.dynamics = 0.5, .attack = 0.5};
    const eve_instrument_info *has = exemplar->info.instrument ? exemplar->info.instrument : &plain;
    double pitch = eve_semitones_of(exemplar->layers->f0_hz) / 12 - wanted->octaves;
    double dynamics = has->dynamics - wanted->dynamics;
    /* Doubled, so that a harsh sample wins from most of an octave away. */
    double attack = wanted->attack_counts ? 2 * (has->attack - wanted->attack) : 0;
    return sqrt(pitch * pitch + dynamics * dynamics + attack * attack);
}

static const eve_exemplar *
nearest_sample(const eve_style *style, const request *wanted)
{
    const eve_exemplar *best = NULL;
    double least = INFINITY;
    for (size_t i = 0; i < style->n_exemplars; i++) {
        double here = distance(style->exemplars[i], wanted);
        if (!best || here < least) {
            best = style->exemplars[i];
            least = here;
        }
    }
    return best;
}

static bool
is_bass(const eve_style *style)
{
    double sum = 0;
    for (size_t i = 0; i < style->n_exemplars; i++)
        sum += eve_semitones_of(style->exemplars[i]->layers->f0_hz);
    return sum < BASS_BELOW * (double)style->n_exemplars;
}

/* By a majority, since a blown note may fade too. */
static bool
is_plucked(const eve_style *style)
{
    size_t n_decaying = 0;
    for (size_t i = 0; i < style->n_exemplars; i++)
        n_decaying += eve_note_decays(style->exemplars[i]);
    return 2 * n_decaying > style->n_exemplars;
}

/* The degree that is sounding, `current`, is favoured. 0 if there is no scale. */
static double
nearest_degree(const float *params, double semitones, double current)
{
    const char *degrees = DEGREES[(size_t)params[EVE_INSTRUMENT_SCALE]];
    int key = (int)params[EVE_INSTRUMENT_KEY], sung = (int)lround(semitones);
    double best = 0, least = INFINITY;
    for (int note = sung - 6; note <= sung + 6; note++) {
        double off = fabs(note - semitones) - (note == current ? DEGREE_MARGIN : 0);
        if (degrees[(note + 12 - key) % 12] == 'x' && off < least) {
            best = note;
            least = off;
        }
    }
    return best;
}

void
eve_player_stop(eve_player *player)
{
    for (size_t i = 0; i < EVE_PLAYER_NOTES; i++)
        player->notes[i].exemplar = NULL;
    player->held = NULL;
    player->colour = (eve_colour){0};
    player->plucked = false;
    player->octave = 0;
    player->degree = 0;
    player->semitones = player->played = 60;
    player->wanted_level = player->level = 0;
}

/* A silent one, or else the faintest. */
static eve_note *
spare_note(eve_player *player)
{
    eve_note *spare = player->held == player->notes ? player->notes + 1 : player->notes;
    for (eve_note *note = player->notes; note < player->notes + EVE_PLAYER_NOTES; note++)
        if (note != player->held && spare->exemplar &&
            (!note->exemplar || note->weight < spare->weight))
            spare = note;
    return spare;
}

static void
hand_over(eve_player *player, eve_note *next)
{
    for (eve_note *note = player->notes; note < player->notes + EVE_PLAYER_NOTES; note++)
        if (note != next && note->exemplar)
            eve_note_give_way(note, next);
    player->held = next->releasing ? NULL : next;
}

static void
release(eve_player *player)
{
    eve_note *next = spare_note(player);
    eve_note_release(next, player->held);
    hand_over(player, next);
}

static request
request_for(const eve_player *player, const eve_moment *moment, const float *params, bool striking)
{
    double dynamics = striking ? eve_dynamics_of(moment->onset_db) : moment->voice.dynamics;
    return (request){eve_semitones_of(moment->centre_hz) / 12 + player->octave,
                     eve_clamp(dynamics + params[EVE_INSTRUMENT_DYNAMICS], 0, 1),
                     eve_clamp(moment->attack + params[EVE_INSTRUMENT_ATTACK], 0, 1), striking};
}

static void
strike(eve_player *player, const eve_moment *moment, const eve_control *control, size_t quarter)
{
    request wanted = request_for(player, moment, control->params, true);
    const eve_exemplar *sample = nearest_sample(control->style, &wanted);
    int way = (int)control->params[EVE_INSTRUMENT_PLAYING];
    player->plucked = way == AUTOMATIC ? is_plucked(control->style) : way == PLUCKED;
    if (player->plucked)
        player->wanted_level = (float)eve_db_to_gain(moment->onset_db);
    if (!player->held && player->degree > 0)
        player->semitones = player->degree + 12 * player->octave;
    eve_note *next = spare_note(player);
    eve_note_strike(next, control->style, sample, quarter, &player->random);
    hand_over(player, next);
}

/* A blown note moves to whichever sample is nearest, once its attack is over. */
static void
follow(eve_player *player, const eve_moment *moment, const eve_control *control)
{
    const eve_note *held = player->held;
    if (held->weight < 1 || held->looper.row < held->looper.layer->loop_start)
        return;
    request wanted = request_for(player, moment, control->params, false);
    const eve_exemplar *sample = nearest_sample(control->style, &wanted);
    if (distance(sample, &wanted) + SAMPLE_MARGIN > distance(held->exemplar, &wanted))
        return;
    eve_note *next = spare_note(player);
    eve_note_slur(next, held, control->style, sample, &player->random);
    hand_over(player, next);
}

static void
follow_colour(eve_colour *colour, const eve_voice_info *voice, const float *params, double hop_s)
{
    float share = (float)(hop_s / COLOUR_S);
    colour->tilt_db +=
        share * (params[EVE_INSTRUMENT_VOWEL] * eve_vowel_tilt_db(voice) - colour->tilt_db);
    colour->tilt_db = fabsf(colour->tilt_db) < 1e-6f ? 0 : colour->tilt_db;
    colour->roughness += eve_clampf(
        params[EVE_INSTRUMENT_ROUGHNESS] * voice->roughness - colour->roughness, -share, share);
    colour->breathiness = params[EVE_INSTRUMENT_BREATH] * voice->breathiness;
}

void
eve_player_hear(eve_player *player, const eve_moment *moment, const eve_control *control,
                double hop_s, size_t quarter)
{
    eve_articulation how = moment->articulation;
    if (how == EVE_REST || !control->style) {
        if (player->held)
            release(player);
        return;
    }
    player->octave = (int)control->params[EVE_INSTRUMENT_OCTAVE] - is_bass(control->style);
    player->degree = nearest_degree(control->params, eve_semitones_of(moment->centre_hz),
                                    how == EVE_HELD ? player->degree : 0);
    if (!player->held || player->held->style != control->style || how == EVE_STRUCK ||
        (how == EVE_SLURRED && player->plucked))
        strike(player, moment, control, quarter);
    else if (!player->plucked)
        follow(player, moment, control);
    follow_colour(&player->colour, &moment->voice, control->params, hop_s);
    double kept = player->plucked ? eve_db_to_gain(-PLUCKED_FALL_DB_PER_S * hop_s) : 0;
    player->wanted_level =
        (float)fmax(eve_db_to_gain(moment->voice.level_db), kept * player->wanted_level);
}

static bool
is_sounding(const eve_player *player)
{
    for (size_t i = 0; i < EVE_PLAYER_NOTES; i++)
        if (player->notes[i].exemplar && player->notes[i].weight > 0)
            return true;
    return false;
}

double
eve_player_pitch_hz(eve_player *player, double voice_hz, double step_s)
{
    if (player->held && player->degree > 0) {
        double left = player->degree + 12 * player->octave - player->semitones;
        player->semitones += left * step_s / (step_s + QUANTISED_GLIDE_S);
    } else if (player->held) {
        player->semitones = eve_semitones_of(voice_hz) + 12 * player->octave;
    }
    double most = is_sounding(player) ? STEEPEST_GLIDE : INFINITY;
    player->played = eve_clamp(player->semitones, player->played - most, player->played + most);
    return eve_hz_of(player->played);
}

void
eve_player_play(eve_player *player, eve_note_wish wish, eve_complex *harmonics)
{
    player->level +=
        (player->wanted_level - player->level) * (float)(wish.step_s / (wish.step_s + LEVEL_S));
    wish.level = player->level;
    wish.tilt_db = player->colour.tilt_db;
    wish.plucked = player->plucked;
    memset(harmonics, 0, wish.n_harmonics * sizeof *harmonics);
    for (size_t i = 0; i < EVE_PLAYER_NOTES; i++)
        if (player->notes[i].exemplar)
            eve_note_play(&player->notes[i], &wish, &player->random, harmonics);
    eve_colour_roughen(&player->colour, wish.f0_hz, &player->random, harmonics, wish.n_harmonics);
}

bool
eve_player_uses_style(const eve_player *player, const eve_style *style)
{
    for (size_t i = 0; i < EVE_PLAYER_NOTES; i++)
        if (player->notes[i].exemplar && player->notes[i].style == style)
            return true;
    return false;
}
