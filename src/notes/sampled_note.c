#include "notes/sampled_note.h"

#include <stdlib.h>

#include "notes/onsets.h"
#include "rough/levels.h"

#define STEP_S EVE_COMB_STEP_S

/* Below the peak. */
#define START_DB 30
#define END_DB 50
#define ARRIVED_DB 4 /* the attack has arrived, or a pluck has decayed enough to be held */
#define RELEASE_DB 30
#define ROOM_DB 18 /* at least, or it is taken for a part of the note */
/* Above the room's noise. */
#define CLEAR_DB 6

#define MIN_SETTLING_S 0.1
#define MAX_SETTLING_S 0.25
#define MAX_RELEASE_S 0.4
/* A note that loses more than this within the view is being stopped. */
#define STOPPING_DB 1.5f
#define STOPPING_VIEW_S 0.04

static size_t
steps_in(double seconds)
{
    return (size_t)lround(seconds / STEP_S);
}

/* The first time from from_s on at which the sound reaches this size, or its end. */
static double
reaches(const eve_recording *sound, double from_s, float size)
{
    size_t i = (size_t)(from_s * EVE_RECORDING_RATE_HZ);
    while (i < sound->n_frames && fabsf(sound->samples[i]) < size)
        i++;
    return (double)i / EVE_RECORDING_RATE_HZ;
}

static double
brightness_hz(const eve_recording *whole, double start_s, double length_s)
{
    eve_recording part = eve_recording_part(whole, start_s, start_s + length_s);
    const float *x = part.samples;
    double power = 0, slope_power = 0;
    for (size_t i = 1; i < part.n_frames; i++) {
        power += x[i] * x[i];
        slope_power += (x[i] - x[i - 1]) * (x[i] - x[i - 1]);
    }
    return 1 + eve_brightness_hz(power, slope_power, EVE_RECORDING_RATE_HZ);
}

/* A harsh attack is quick, and brighter than the note that follows. */
static double
harshness(const eve_recording *sound, const eve_sampled_note *tone, float peak_size)
{
    const double slow_s = 0.06, quick_s = 0.002, burst_s = 0.025, body_s = 0.075;
    double rise_s = reaches(sound, tone->start_s, peak_size / 2) - tone->start_s;
    double speed = eve_clamp(log(slow_s / (rise_s + 1e-4)) / log(slow_s / quick_s), 0, 1);
    double octaves = log2(brightness_hz(sound, tone->start_s, burst_s) /
                          brightness_hz(sound, tone->sustain_s, body_s));
    return 0.4 * speed + 0.6 * eve_clamp(octaves / 1.5, 0, 1);
}

/* The level of the quietest stretch of MIN_SETTLING_S, if that can be the room's noise. */
static float
find_room_db(const float *level, size_t n, float peak_db)
{
    size_t view = steps_in(MIN_SETTLING_S);
    float room_db = INFINITY;
    for (size_t from = 0; from + view <= n; from++) {
        float most = level[from];
        for (size_t i = from; i < from + view; i++)
            most = fmaxf(most, level[i]);
        room_db = fminf(room_db, most);
    }
    return room_db < peak_db - ROOM_DB ? room_db : -INFINITY;
}

static size_t
find_sustain(const float *level, size_t first, size_t peak, size_t last)
{
    size_t at = first;
    while (level[at] < level[peak] - ARRIVED_DB)
        at++;
    size_t latest = eve_min_size(at + steps_in(MAX_SETTLING_S), (at + last) / 2);
    at = eve_min_size(at + steps_in(MIN_SETTLING_S), latest);
    bool decays = level[latest] <= level[peak] - ARRIVED_DB;
    while (decays && level[at] > level[peak] - ARRIVED_DB)
        at++;
    return at;
}

/* The last step at which the note is still sounding and is not being stopped. One that dies too
 * quickly for that is released half way. */
static size_t
find_release(const float *level, size_t sustain, size_t peak, size_t last)
{
    size_t view = steps_in(STOPPING_VIEW_S);
    for (size_t at = last; at > sustain + view; at--)
        if (level[at] > level[peak] - RELEASE_DB && level[at - view] - level[at] < STOPPING_DB)
            return at;
    return (sustain + last) / 2;
}

bool
eve_sampled_note_measure(const eve_recording *sound, eve_sampled_note *out)
{
    eve_levels levels;
    if (!eve_levels_measure(sound, &levels))
        return false;
    const float *level = levels.db;
    size_t n = levels.n_steps, peak = 0;
    for (size_t i = 1; i < n; i++)
        peak = level[i] > level[peak] ? i : peak;
    size_t first = peak, last = peak;
    float clear_db = find_room_db(level, n, level[peak]) + CLEAR_DB;
    while (first > 0 && level[first - 1] > fmaxf(clear_db, level[peak] - START_DB))
        first--;
    while (last + 1 < n && level[last + 1] > fmaxf(clear_db, level[peak] - END_DB))
        last++;
    size_t sustain = find_sustain(level, first, peak, last);
    size_t release = find_release(level, sustain, peak, last);
    float peak_size = (float)(sqrt(2) * eve_db_to_gain(level[peak]) / sound->scale);
    float noise_size = first > 0 ? (float)(2 * eve_db_to_gain(clear_db) / sound->scale) : 0;
    float start_size = fmaxf(0.05f * peak_size, noise_size);
    double length_s = eve_recording_length_s(sound),
           release_s = fmin((double)release * STEP_S, length_s);
    *out = (eve_sampled_note){
        .start_s = fmax(0, reaches(sound, (double)first * STEP_S, start_size) - 0.002),
        .end_s = fmin(fmin((double)(last + 1) * STEP_S, release_s + MAX_RELEASE_S), length_s),
        .sustain_s = (double)sustain * STEP_S,
        .release_s = release_s,
        .level_db = level[peak]};
    free(levels.db);
    out->attack = harshness(sound, out, peak_size);
    return true;
}
