#include "models/extreme/phrase.h"

#include "dsp/maths.h"

/* Vibrato and changes of vowel mostly move the level by less than the first of these. */
static const double FALL_FROM_DB = 4, FALL_TO_DB = 12;
static const double FALL_S = 0.9 * EVE_HISTORY_S;

static const eve_control *
control_from(const eve_input *input, double frame, int hops)
{
    return eve_input_control(input, frame + hops * (double)input->hop_frames);
}

static double
pause_ahead(const eve_input *input, double frame)
{
    int ending = (int)eve_input_hops(input, EVE_PHRASE_ENDING_S),
        pause = (int)eve_input_hops(input, EVE_PHRASE_PAUSE_S);
    int first = 0; /* of the unvoiced hops in a row */
    for (int hop = 0; first < ending; hop++) {
        const eve_control *control = control_from(input, frame, hop);
        if (control->voicing > 0 && !control->lingering)
            first = hop + 1;
        else if (hop + 1 - first >= pause)
            break;
    }
    return 1 - (double)first / ending;
}

static double
fall_of_level(const eve_input *input, double frame)
{
    double loudest = 0;
    for (int hop = -(int)eve_input_hops(input, FALL_S); hop <= 0; hop++)
        loudest = fmax(loudest, control_from(input, frame, hop)->power);
    double fall_db =
        eve_power_to_db(loudest) - eve_power_to_db(control_from(input, frame, 0)->power);
    return (fall_db - FALL_FROM_DB) / (FALL_TO_DB - FALL_FROM_DB);
}

double
eve_phrase_ending(const eve_input *input, double frame)
{
    if (!input->endings)
        return 0;
    return eve_smoothstep(input->live ? fall_of_level(input, frame) : pause_ahead(input, frame));
}
