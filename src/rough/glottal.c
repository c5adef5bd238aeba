/* A growl repeats best at its macro period, so the best-fitting pitch is the wrong one. The right
 * one is the highest whose harmonics are all there and outdo what lies between them. */
#include "rough/glottal.h"

#include <stdlib.h>

#include "dsp/series.h"

enum {
    /* More of a note adds time, and little certainty. */
    MOST_STEPS = 200
};

/* Paths start from pitches spread evenly from here up. */
#define LOWEST_HINT_HZ 60.0
#define LEAST_FIT 0.025
/* Pitches that differ by less than these shares are the same, or in a whole ratio. */
#define SAME_PITCH 0.04
#define SAME_RATIO 0.02
/* Readings whose scores, which are log odds, lie this close are both worth naming. */
#define DOUBT 2.0
/* A macro period taken for the pitch makes the effect vanish, so the octave above is named sooner.
 */
#define OCTAVE_DOUBT 4.0
/* Lines this strong need no second look. */
#define CLEAR_LINE_DB 9.0

/* Where the features bend. Higher is likelier, since whatever repeats at one period also repeats at
 * its multiples; the more so among macro rates, and no longer among formants. */
#define MIDDLE_HZ 128.0
#define MACRO_RATES_BELOW_HZ 110.0
#define FORMANTS_ABOVE_HZ 600.0
/* Past these, more of the same says nothing new. */
#define STRONG_LINE_DB 20.0
#define FAINT_LINE_DB 6.0
#define LEAST_MARGIN_DB (-15.0)
#define MOST_MARGIN_DB 4.0

/* The log odds that a candidate is the glottal pitch rather than that there is none are its
 * features times these. bench/accuracy/fit_glottal.py fits and prints them. */
const double eve_glottal_weights[EVE_GLOTTAL_FEATURES] = {
    [EVE_FEATURE_CONSTANT] = -0.76,
    [EVE_FEATURE_HEIGHT] = 3.51,
    [EVE_FEATURE_AMONG_MACRO_RATES] = 1.55,
    [EVE_FEATURE_AMONG_FORMANTS] = -2.90,
    [EVE_FEATURE_STRONG_LINES] = 0.65,
    [EVE_FEATURE_FAINT_LINES] = 0.67,
    [EVE_FEATURE_MARGIN] = 0.54,
    [EVE_FEATURE_FIT] = 3.92,
    [EVE_FEATURE_STRAY] = -0.76,
};

/* Of paths that run along one ridge, the best-fitting stays. */
static void
consider(eve_candidates *list, eve_candidate next)
{
    if (next.fit < LEAST_FIT)
        return;
    for (eve_candidate *c = list->items; c < list->items + list->n; c++) {
        if (fabs(c->median_hz / next.median_hz - 1) < SAME_PITCH) {
            *c = next.fit > c->fit ? next : *c;
            return;
        }
    }
    list->items[list->n++] = next;
}

static bool
find_candidates(const eve_comb *comb, eve_candidates *list)
{
    for (int h = 0; h < EVE_MAX_CANDIDATES; h++) {
        float path[MOST_STEPS];
        eve_candidate next = {.hint_hz = LOWEST_HINT_HZ * pow(EVE_MAX_F0_HZ / LOWEST_HINT_HZ,
                                                              h / (EVE_MAX_CANDIDATES - 1.0))};
        if (!eve_comb_follow(comb, next.hint_hz, path))
            return false;
        for (size_t i = 0; i < comb->n_steps; i++)
            next.fit += eve_comb_fit(comb, i, path[i]) / (double)comb->n_steps;
        next.median_hz = eve_series_quantile(path, comb->n_steps, 0.5);
        consider(list, next);
    }
    return true;
}

static bool
weigh(const eve_recording *sound, const eve_comb *comb, eve_candidate *c)
{
    eve_contour contour;
    bool ok = eve_contour_track(sound, comb, c->hint_hz, &contour) &&
              eve_evidence_weigh(sound, &contour, &c->evidence);
    free(contour.f0_hz);
    return ok;
}

/* The glottal pitch, the macro rate and their harmonics stand in whole ratios. */
static bool
related(double a_hz, double b_hz)
{
    double ratio = fmax(a_hz / b_hz, b_hz / a_hz);
    return fabs(ratio / round(ratio) - 1) < SAME_RATIO;
}

static bool
is_octave(double upper_hz, double lower_hz)
{
    return fabs(upper_hz - 2 * lower_hz) < SAME_PITCH * lower_hz;
}

static void
describe(eve_candidate *c, const eve_candidate *best_fitting)
{
    const eve_evidence *e = &c->evidence;
    double best_hz = best_fitting->evidence.f0_hz, *x = c->features;
    x[EVE_FEATURE_CONSTANT] = 1;
    x[EVE_FEATURE_HEIGHT] = log2(e->f0_hz / MIDDLE_HZ);
    x[EVE_FEATURE_AMONG_MACRO_RATES] = fmin(log2(e->f0_hz / MACRO_RATES_BELOW_HZ), 0);
    x[EVE_FEATURE_AMONG_FORMANTS] = fmax(log2(e->f0_hz / FORMANTS_ABOVE_HZ), 0);
    x[EVE_FEATURE_STRONG_LINES] = fmin(e->line_db, STRONG_LINE_DB);
    x[EVE_FEATURE_FAINT_LINES] = fmin(e->line_db, FAINT_LINE_DB);
    x[EVE_FEATURE_MARGIN] = eve_clamp(e->margin_db, LEAST_MARGIN_DB, MOST_MARGIN_DB);
    x[EVE_FEATURE_FIT] =
        log(c->fit + (is_octave(e->f0_hz, best_hz) ? EVE_MACRO_SUPPORT * best_fitting->fit : 0));
    x[EVE_FEATURE_STRAY] = related(e->f0_hz, best_hz) ? 0 : best_fitting->fit;
}

static void
describe_all(eve_candidates *list)
{
    const eve_candidate *best_fitting = list->items;
    for (const eve_candidate *c = list->items; c < list->items + list->n; c++)
        best_fitting = c->fit > best_fitting->fit ? c : best_fitting;
    for (size_t i = 0; i < list->n; i++)
        describe(&list->items[i], best_fitting);
}

static double
score(const eve_candidate *c)
{
    double sum = 0;
    for (size_t i = 0; i < EVE_GLOTTAL_FEATURES; i++)
        sum += eve_glottal_weights[i] * c->features[i];
    return sum;
}

typedef struct {
    double f0_hz, score, line_db;
} choice;

/* The likeliest reading, pitchless included, that is not about but_hz. */
static choice
choose(const eve_candidates *list, double but_hz)
{
    choice best = {0, but_hz == 0 ? -INFINITY : 0, 0};
    for (const eve_candidate *c = list->items; c < list->items + list->n; c++) {
        choice next = {eve_clamp(c->evidence.f0_hz, EVE_MIN_F0_HZ, EVE_MAX_F0_HZ), score(c),
                       c->evidence.line_db};
        if (next.score > best.score && fabs(next.f0_hz - but_hz) > 2 * SAME_PITCH * but_hz)
            best = next;
    }
    return best;
}

static eve_reading
decide(const eve_candidates *list)
{
    choice first = choose(list, -1), second = choose(list, first.f0_hz);
    bool in_doubt =
        first.score - second.score < (is_octave(second.f0_hz, first.f0_hz) ? OCTAVE_DOUBT : DOUBT);
    return (eve_reading){first.f0_hz, in_doubt ? second.f0_hz : -1, first.line_db > CLEAR_LINE_DB};
}

bool
eve_glottal_candidates(const eve_recording *sound, const eve_comb *comb, eve_candidates *list)
{
    size_t n = eve_min_size(comb->n_steps, MOST_STEPS), first = (comb->n_steps - n) / 2;
    eve_comb map = eve_comb_part(comb, first, n);
    eve_recording middle = eve_recording_part(sound, (double)first * EVE_COMB_STEP_S,
                                              (double)(first + n) * EVE_COMB_STEP_S);
    list->n = 0;
    if (!find_candidates(&map, list))
        return false;
    for (size_t i = 0; i < list->n; i++) {
        if (!weigh(&middle, &map, &list->items[i]))
            return false;
    }
    describe_all(list);
    return true;
}

bool
eve_glottal_read(const eve_recording *sound, const eve_comb *comb, eve_reading *out)
{
    eve_candidates list;
    if (!eve_glottal_candidates(sound, comb, &list))
        return false;
    *out = decide(&list);
    return true;
}

bool
eve_glottal_find(const eve_recording *sound, eve_reading *out)
{
    eve_comb comb;
    bool ok = eve_comb_measure(sound, 0, &comb) && eve_glottal_read(sound, &comb, out);
    free(comb.fit);
    return ok;
}
