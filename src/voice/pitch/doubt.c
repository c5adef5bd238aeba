#include "voice/pitch/doubt.h"

#include <string.h>

#include "dsp/maths.h"

#define QUIET_DB 20.0f    /* below recent sound: reverberation, a neighbour's voice */
#define MOST_HISS 4.0f    /* 6 dB of the whole input above the band: fricatives */
#define FLOOR_DB (-100.f) /* of full scale: rounding errors, which can be periodic */

/* A fall in level marks a closure, or the room ringing on. */
#define FALL_DB 3.0f
#define LIVE_FALL_DB 6.0f
#define FALL_DB_PER_S 20.0f /* a slower one is a diminuendo */

/* Long after the singing, only full scale tells what is faint. What hisses is in doubt already. */
#define FAINT_DB (-48.0f)
#define MAX_FAINT_DOUBT_DB 8.0f

/* Singers also drop suddenly to piano, and a recording may just be quiet. So those two together
 * must not silence a clear voice. */
#define MAX_MILD_DOUBT_DB 12.0f

enum {
    GROUP = 4 /* levels that are compared at once */
};

_Static_assert(EVE_DOUBT_HOPS % (2 * GROUP) == 0, "whole groups, also at a column every two hops");

void
eve_doubt_init(eve_doubt *doubt, bool live, double rate_hz, size_t column_hops)
{
    doubt->n_levels = EVE_DOUBT_HOPS / column_hops;
    doubt->column_s = (float)((double)(column_hops * EVE_BANDPASS_BLOCK) / rate_hz);
    doubt->fall_db = live ? LIVE_FALL_DB : FALL_DB;
}

void
eve_doubt_reset(eve_doubt *doubt)
{
    for (size_t i = 0; i < EVE_DOUBT_HOPS; i++)
        doubt->levels_db[i] = FLOOR_DB;
}

static float
larger(float a, float b)
{
    return a > b ? a : b;
}

static float
decibels(float power)
{
    return (float)(10 / log(10)) * logf(power + 1e-20f);
}

/* The highest of the remembered levels, when each sinks by so much for every column of its age. */
static float
highest_db(const eve_doubt *doubt, float sink_db)
{
    float tops[GROUP] = {FLOOR_DB, FLOOR_DB, FLOOR_DB, FLOOR_DB};
    for (int age = 0; age < (int)doubt->n_levels; age += GROUP)
#pragma GCC unroll 1
        for (int i = 0; i < GROUP; i++)
            tops[i] = larger(tops[i], doubt->levels_db[age + i] - sink_db * (float)(age + i));
    return larger(larger(tops[0], tops[1]), larger(tops[2], tops[3]));
}

/* The whole input's power over the band's. */
static float
hiss_of(const eve_correlation *match, const eve_correlogram *column)
{
    return column->full_power * match->length[0] / column->energy[0];
}

bool
eve_doubt_hisses(const eve_correlation *match, const eve_correlogram *column)
{
    return hiss_of(match, column) > MOST_HISS;
}

float
eve_doubt_db(eve_doubt *doubt, const eve_correlation *match, const eve_correlogram *column,
             size_t lag)
{
    memmove(doubt->levels_db + 1, doubt->levels_db, (doubt->n_levels - 1) * sizeof(float));
    doubt->levels_db[0] = eve_clampf(decibels(column->latest_power), FLOOR_DB, 0);
    /* Under the likeliest period's window: a shorter one would see the gaps between low pulses. */
    float level_db = decibels(column->energy[lag] / match->length[lag]);
    float hiss_db =
        eve_doubt_hisses(match, column) ? decibels(hiss_of(match, column) / MOST_HISS) : 0;
    float fall_db = highest_db(doubt, FALL_DB_PER_S * doubt->column_s) - level_db;
    float mild_db = larger(fall_db - doubt->fall_db, 0) +
                    larger(eve_clampf(FAINT_DB - level_db, 0, MAX_FAINT_DOUBT_DB) - hiss_db, 0);
    return eve_clampf(mild_db, 0, MAX_MILD_DOUBT_DB) +
           larger(highest_db(doubt, 0) - level_db - QUIET_DB, 0) + hiss_db +
           larger(FLOOR_DB - level_db, 0);
}
