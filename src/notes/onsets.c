#include "notes/onsets.h"

#include <stdlib.h>

#include "base/memory.h"
#include "voice/pitch/tracker.h"

/* Lengths in hops of about 2.9 ms. */
enum {
    LEVEL_REACH = 6,   /* of the longest window that smooths the level */
    SHORTEST_RUN = 14, /* a voiced stretch shorter than this is no note */
    SHORTEST_NOTE = 30,
    TRANSITION = 5, /* on either side of a change of note, where the pitch is neither's */
    SETTLING = 14,
    SHORT_VIEW = 20,
    SWING = 42,   /* to one side of a slow vibrato and back */
    VIBRATO = 61, /* one cycle at 5.6 Hz */
    MEMORY = 170, /* of what the note has been */
    RISE_REACH = 6,
    DIP = 45
};
_Static_assert(TRANSITION + VIBRATO <= EVE_ONSETS_DELAY_HOPS, "the view ahead has arrived");
_Static_assert(TRANSITION + MEMORY + EVE_ONSETS_DELAY_HOPS < EVE_ONSETS_KEPT, "the past is kept");

/* A breathy lead-in this far below the note is not yet the note. */
#define LEAD_IN_DB 20.0f
/* A new syllable within a voiced stretch: the level dips, then rises steeply. */
#define MIN_DIP_DB 2.5f
#define MIN_RISE_DB 4.5f
#define MIN_DIP_AND_RISE_DB 10.0f
/* A change of note, in semitones. A view shorter than a vibrato cycle may be seeing one side of the
 * vibrato, so the step must also pass the spread of the pitch by up to this factor. */
#define MIN_STEP 0.62f
#define SPREAD_FACTOR 2.5f
/* A smaller step is no new note if the pitch swings back, or if it has only just settled. */
#define WIDEST_VIBRATO 3.0f
#define WIDEST_OVERSHOOT 1.8f
/* A scoop or a glide belongs to the note that it leads to, which is there once the pitch moves by
 * less than this in SETTLING hops. */
#define SETTLED_STEP 0.2f

void
eve_onsets_reset(eve_onsets *onsets, double rate_hz, bool live)
{
    *onsets = (eve_onsets){.rate_hz = rate_hz,
                           .hop_frames = eve_hop_frames(rate_hz),
                           .delay_hops = live ? 0 : EVE_ONSETS_DELAY_HOPS};
    for (size_t i = 0; i < EVE_ONSETS_KEPT; i++)
        onsets->hops[i].level_db = (float)eve_power_to_db(0);
}

static void
keep_hop(eve_onsets *onsets, const float *x, eve_quality quality)
{
    float f0_hz = quality.f0_hz;
    float energy = 0, slope_energy = 0, last = onsets->last_sample, n = (float)onsets->hop_frames;
    int n_crossings = 0;
    for (size_t i = 0; i < onsets->hop_frames; last = x[i++]) {
        energy += x[i] * x[i];
        slope_energy += (x[i] - last) * (x[i] - last);
        n_crossings += (x[i] < 0) != (last < 0);
    }
    onsets->last_sample = last;
    double crossing_hz = n_crossings * onsets->rate_hz / (2 * n);
    float hiss = f0_hz > 0 ? 0 : (float)eve_smoothstep((crossing_hz - 700) / 1500);
    onsets->hops[eve_onsets_slot(onsets, onsets->delay_hops)] =
        (eve_onsets_hop){.f0_hz = f0_hz,
                         .semitones = f0_hz > 0 ? (float)eve_semitones_of(f0_hz) : 0,
                         .power = energy / n,
                         .slope_power = slope_energy / n,
                         .hiss_power = hiss * energy / n,
                         .quality = quality};
}

/* Over two periods or more, so that the level does not ripple with the pulses. */
static void
smooth_level(eve_onsets *onsets, int offset)
{
    eve_onsets_hop *hop = &onsets->hops[eve_onsets_slot(onsets, offset)];
    double period = onsets->rate_hz / (double)onsets->hop_frames / hop->f0_hz;
    double reach = hop->f0_hz > 0 ? period * ceil(3.5 / period) : 4;
    double power = 0, slope_power = 0, total = 0;
    for (int i = -LEVEL_REACH; i <= LEVEL_REACH; i++) {
        double weight = eve_smoothstep(1 - abs(i) / reach);
        power += weight * eve_onsets_at(onsets, offset + i)->power;
        slope_power += weight * eve_onsets_at(onsets, offset + i)->slope_power;
        total += weight;
    }
    hop->level_db = (float)eve_power_to_db(power / total);
    hop->brightness_hz = (float)eve_brightness_hz(power, slope_power, onsets->rate_hz);
}

static int
voiced_ahead(const eve_onsets *onsets)
{
    int n = 0;
    while (n < EVE_ONSETS_DELAY_HOPS && eve_onsets_at(onsets, n)->f0_hz > 0)
        n++;
    return n;
}

static int
least(int a, int b)
{
    return a < b ? a : b;
}

static float
rise_db(const eve_onsets *onsets, int offset)
{
    return eve_onsets_at(onsets, offset + RISE_REACH)->level_db -
           eve_onsets_at(onsets, offset - RISE_REACH)->level_db;
}

static bool
begins_syllable(const eve_onsets *onsets, int offset)
{
    float rise = rise_db(onsets, offset);
    if (rise < MIN_RISE_DB || rise < rise_db(onsets, offset + 1))
        return false;
    int low = offset - RISE_REACH;
    float before_db = eve_onsets_loudest_db(onsets, offset - least(onsets->age + offset, DIP), low);
    float dip = before_db - eve_onsets_at(onsets, low)->level_db;
    return dip >= MIN_DIP_DB && dip + rise >= MIN_DIP_AND_RISE_DB;
}

/* A voiced consonant pulls the pitch about just before its syllable. */
static bool
syllable_is_near(const eve_onsets *onsets)
{
    for (int offset = 1; offset < SHORTEST_NOTE; offset++)
        if (begins_syllable(onsets, offset))
            return true;
    return false;
}

/* A stretch of pitch, in semitones. */
typedef struct {
    float mean, spread;
} view;

static view
look(const eve_onsets *onsets, int from, int n)
{
    float mean = 0, spread = 0;
    for (int i = from; i < from + n; i++)
        mean += eve_onsets_at(onsets, i)->semitones;
    mean /= (float)n;
    for (int i = from; i < from + n; i++)
        spread += fabsf(eve_onsets_at(onsets, i)->semitones - mean);
    return (view){mean, spread / (float)n};
}

/* Whether no later hop would fit a step between these two pitches better, by least squares. */
static bool
steps_here(const eve_onsets *onsets, float from, float to, int n)
{
    float sum = 0;
    for (int i = 0; i < n && sum >= 0; i++)
        sum += (eve_onsets_at(onsets, i)->semitones - (from + to) / 2) * (to - from);
    return sum >= 0;
}

static bool
swings_back(const eve_onsets *onsets, float from, float to, int n_voiced)
{
    for (int i = SHORT_VIEW; i < least(SWING, n_voiced); i++)
        if ((eve_onsets_at(onsets, i)->semitones - from) / (to - from) < 0.4f)
            return fabsf(to - from) < WIDEST_VIBRATO;
    return false;
}

static bool
changes_note(const eve_onsets *onsets, int n_voiced)
{
    static const int VIEWS[] = {SHORT_VIEW, 2 * SHORT_VIEW, VIBRATO};
    int n_past = least(onsets->settled - TRANSITION, MEMORY), n_before = least(n_past, VIBRATO);
    if (n_before < SETTLING)
        return false;
    view before = look(onsets, -TRANSITION - n_before, n_before);
    float overshoot =
        (WIDEST_OVERSHOOT - MIN_STEP) * (float)(SHORTEST_NOTE - n_before) / SHORT_VIEW;
    for (size_t i = 0; i < EVE_COUNT(VIEWS) && TRANSITION + VIEWS[i] <= n_voiced; i++) {
        view after = look(onsets, TRANSITION, VIEWS[i]);
        float shortness = (float)(VIBRATO - least(n_before, VIEWS[i])) / (VIBRATO - SHORT_VIEW);
        float doubt = SPREAD_FACTOR * shortness * fmaxf(before.spread, after.spread);
        if (fabsf(after.mean - before.mean) > MIN_STEP + fmaxf(doubt, overshoot) &&
            fabsf(after.mean - look(onsets, -TRANSITION - n_past, n_past).mean) > MIN_STEP &&
            steps_here(onsets, before.mean, after.mean, TRANSITION + VIEWS[i]) &&
            (shortness == 0 || !swings_back(onsets, before.mean, after.mean, n_voiced)))
            return true;
    }
    return false;
}

static bool
ends_rest(const eve_onsets *onsets, int n_voiced)
{
    if (n_voiced < SHORTEST_RUN)
        return false;
    int n_known = least(n_voiced, EVE_ONSETS_DELAY_HOPS - LEVEL_REACH);
    return eve_onsets_at(onsets, 0)->level_db >
           eve_onsets_loudest_db(onsets, 0, n_known) - LEAD_IN_DB;
}

static eve_articulation
articulate(const eve_onsets *onsets, int n_voiced)
{
    if (onsets->moment.articulation == EVE_REST)
        return ends_rest(onsets, n_voiced) ? EVE_STRUCK : EVE_REST;
    if (n_voiced == 0)
        return EVE_REST;
    if (onsets->age < SHORTEST_NOTE || n_voiced < SHORT_VIEW)
        return EVE_HELD;
    if (begins_syllable(onsets, 0))
        return EVE_STRUCK;
    bool slurs =
        n_voiced >= SHORTEST_NOTE && changes_note(onsets, n_voiced) && !syllable_is_near(onsets);
    return slurs ? EVE_SLURRED : EVE_HELD;
}

static void
grow_older(eve_onsets *onsets)
{
    onsets->age = least(onsets->age + 1, EVE_ONSETS_KEPT);
    if (onsets->settled > 0)
        onsets->settled = least(onsets->settled + 1, EVE_ONSETS_KEPT);
    else if (onsets->age >= TRANSITION + SETTLING &&
             fabsf(eve_onsets_at(onsets, 0)->semitones -
                   eve_onsets_at(onsets, -SETTLING)->semitones) < SETTLED_STEP)
        onsets->settled = SETTLING;
}

/* The pitch ahead. A median, since the view may begin in a scoop or end in the next note. */
static float
aim_of(const eve_onsets *onsets, int n_voiced)
{
    int end = least(n_voiced, TRANSITION + VIBRATO);
    float median = INFINITY;
    for (int i = TRANSITION; i < end; i++) {
        int n_below = 0;
        for (int k = TRANSITION; k < end; k++)
            n_below += eve_onsets_at(onsets, k)->semitones <= eve_onsets_at(onsets, i)->semitones;
        if (2 * n_below >= end - TRANSITION)
            median = fminf(median, eve_onsets_at(onsets, i)->semitones);
    }
    return median;
}

static void
judge(eve_onsets *onsets)
{
    smooth_level(onsets, EVE_ONSETS_DELAY_HOPS - LEVEL_REACH);
    eve_moment *moment = &onsets->moment;
    int n_voiced = voiced_ahead(onsets);
    moment->articulation = articulate(onsets, n_voiced);
    if (moment->articulation == EVE_STRUCK || moment->articulation == EVE_SLURRED)
        eve_onsets_begin_note(
            onsets, (float)eve_hz_of(aim_of(onsets, n_voiced)),
            eve_onsets_loudest_db(onsets, TRANSITION, least(n_voiced, SHORTEST_NOTE - TRANSITION)));
    if (moment->articulation == EVE_HELD && onsets->settled >= VIBRATO)
        moment->centre_hz = (float)eve_hz_of(look(onsets, -VIBRATO, VIBRATO).mean);
}

/* The quality is read from as far ahead as it lags, within the voiced stretch. */
static eve_voice_info
describe(const eve_onsets *onsets)
{
    const eve_onsets_hop *now = eve_onsets_at(onsets, 0);
    eve_voice_info voice = {.f0_hz = now->f0_hz,
                            .level_db = now->level_db,
                            .dynamics = (float)eve_dynamics_of(now->level_db),
                            .brightness_hz = now->brightness_hz};
    if (now->f0_hz == 0)
        return voice;
    int ahead = onsets->delay_hops ? voiced_ahead(onsets) - 1 : 0;
    const eve_quality *vowel = &eve_onsets_at(onsets, least(ahead, EVE_FORMANT_LAG_HOPS))->quality;
    const eve_quality *quality =
        &eve_onsets_at(onsets, least(ahead, EVE_QUALITY_LAG_HOPS))->quality;
    voice.formant_hz[0] = vowel->formant_hz[0];
    voice.formant_hz[1] = vowel->formant_hz[1];
    voice.roughness = quality->roughness;
    voice.breathiness = quality->breathiness;
    return voice;
}

const eve_moment *
eve_onsets_step(eve_onsets *onsets, const float *hop, eve_quality quality)
{
    onsets->now++;
    keep_hop(onsets, hop, quality);
    grow_older(onsets);
    if (onsets->delay_hops)
        judge(onsets);
    else
        eve_onsets_judge_live(onsets);
    onsets->moment.voice = describe(onsets);
    return &onsets->moment;
}
