/* Onsets from the past alone. A step in pitch cannot be told from vibrato in time, so a slur is
 * left to the note that is sounding, as a bend. */
#include "notes/onsets.h"

/* Lengths in hops of about 2.9 ms. */
enum {
    SHORTEST_LEVEL = 2,
    SHORTEST_NOTE = 30,
    RISE = 6,
    DIP = 45
};

/* A new syllable within a voiced stretch: the level has dipped, and is rising steeply. */
#define MIN_DIP_DB 4.0f
#define MIN_RISE_DB 4.5f
/* A note is struck while its level still has about this much to rise. */
#define RISE_LEFT_DB 3.0f
#define CENTRE_S 0.05 /* a time constant */

/* Over whole periods, so that the level does not ripple with the pulses. */
static void
trail_level(eve_onsets *onsets)
{
    eve_onsets_hop *now = &onsets->hops[eve_onsets_slot(onsets, 0)];
    double period = now->f0_hz > 0 ? onsets->rate_hz / (double)onsets->hop_frames / now->f0_hz : 1;
    double length = period * ceil(SHORTEST_LEVEL / period), power = 0, slope_power = 0;
    for (int age = 0; age < length + 1; age++) {
        double weight = fmin(fmin(age + 0.5, 1), length + 0.5 - age) / length;
        power += fmax(weight, 0) * eve_onsets_at(onsets, -age)->power;
        slope_power += fmax(weight, 0) * eve_onsets_at(onsets, -age)->slope_power;
    }
    now->level_db = (float)eve_power_to_db(power);
    now->brightness_hz = (float)eve_brightness_hz(power, slope_power, onsets->rate_hz);
}

static bool
begins_syllable(const eve_onsets *onsets)
{
    float low_db = eve_onsets_at(onsets, -RISE)->level_db;
    int since = onsets->age < DIP ? onsets->age : DIP;
    return onsets->age >= SHORTEST_NOTE &&
           eve_onsets_at(onsets, 0)->level_db - low_db >= MIN_RISE_DB &&
           eve_onsets_loudest_db(onsets, -since, -RISE) - low_db >= MIN_DIP_DB;
}

void
eve_onsets_judge_live(eve_onsets *onsets)
{
    trail_level(onsets);
    const eve_onsets_hop *now = eve_onsets_at(onsets, 0);
    eve_moment *moment = &onsets->moment;
    if (now->f0_hz == 0) {
        moment->articulation = EVE_REST;
    } else if (moment->articulation == EVE_REST || begins_syllable(onsets)) {
        moment->articulation = EVE_STRUCK;
        eve_onsets_begin_note(onsets, now->f0_hz, now->level_db + RISE_LEFT_DB);
    } else {
        moment->articulation = EVE_HELD;
        double share = (double)onsets->hop_frames / onsets->rate_hz / CENTRE_S;
        moment->centre_hz *= (float)pow((double)now->f0_hz / moment->centre_hz, share);
    }
}
