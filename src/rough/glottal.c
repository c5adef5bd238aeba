/* A growl repeats best at its macro period, so the best-fitting pitch is the wrong one. The right
 * one is the highest whose harmonics are all there and outdo what lies between them. */
#include "rough/glottal.h"

#include <stdlib.h>

#include "dsp/series.h"
#include "rough/evidence.h"
#include "xsx/xsx.h"

enum {
    N_EVEN_HINTS = 15, /* about three an octave */
    N_SALIENT_HINTS = 4,
    MAX_CANDIDATES = N_EVEN_HINTS + N_SALIENT_HINTS,
    /* More of a note adds time, and little certainty. */
    MOST_STEPS = 200
};

#define LEAST_FIT 0.025
#define SAME_PITCH 0.04
/* Readings whose scores, which are log odds, lie this close are both worth naming. */
#define DOUBT 2.0
/* A macro period taken for the pitch makes the effect vanish, so the octave above is named sooner.
 */
#define OCTAVE_DOUBT 4.0
/* Lines this strong need no second look. */
#define CLEAR_LINE_DB 9.0

typedef struct {
    double hint_hz, median_hz, fit;
    eve_evidence evidence;
} candidate;

typedef struct {
    candidate items[MAX_CANDIDATES];
    size_t n;
} candidates;

/* Of paths that run along one ridge, the best-fitting stays. */
static void
consider(candidates *list, candidate next)
{
    if (next.fit < LEAST_FIT)
        return;
    for (candidate *c = list->items; c < list->items + list->n; c++) {
        if (fabs(c->median_hz / next.median_hz - 1) < SAME_PITCH) {
            *c = next.fit > c->fit ? next : *c;
            return;
        }
    }
    list->items[list->n++] = next;
}

/* The most salient periodicities by XSX, and an even spread for those that it misses: its short
 * windows lose a pitch whose low harmonics are weak. Gives their count, or 0 when out of memory. */
static size_t
gather_hints(const eve_recording *sound, double *hints_hz)
{
    eve_xsx *xsx = eve_xsx_new(EVE_MIN_F0_HZ, EVE_MAX_F0_HZ);
    if (!xsx)
        return 0;
    eve_xsx_peak peaks[N_SALIENT_HINTS];
    eve_xsx_measure_mean(xsx, sound, 0, eve_recording_length_s(sound));
    size_t n = eve_xsx_peaks(xsx, peaks, N_SALIENT_HINTS);
    eve_xsx_free(xsx);
    for (size_t i = 0; i < n; i++)
        hints_hz[i] = peaks[i].hz;
    for (int i = 0; i < N_EVEN_HINTS; i++)
        hints_hz[n++] = 60 * pow(EVE_MAX_F0_HZ / 60.0, i / (N_EVEN_HINTS - 1.0));
    return n;
}

static bool
find_candidates(const eve_recording *sound, const eve_comb *comb, candidates *list)
{
    double hints_hz[MAX_CANDIDATES];
    size_t n_hints = gather_hints(sound, hints_hz);
    for (size_t h = 0; h < n_hints; h++) {
        float path[MOST_STEPS];
        if (!eve_comb_follow(comb, hints_hz[h], path))
            return false;
        candidate next = {.hint_hz = hints_hz[h]};
        for (size_t i = 0; i < comb->n_steps; i++)
            next.fit += eve_comb_fit(comb, i, path[i]) / (double)comb->n_steps;
        next.median_hz = eve_series_quantile(path, comb->n_steps, 0.5);
        consider(list, next);
    }
    return n_hints > 0;
}

static bool
weigh(const eve_recording *sound, const eve_comb *comb, candidate *c)
{
    eve_contour contour;
    bool ok = eve_contour_track(sound, comb, c->hint_hz, &contour) &&
              eve_evidence_weigh(sound, &contour, &c->evidence);
    free(contour.f0_hz);
    return ok;
}

/* How far the pitch speaks for itself. Higher is likelier, since whatever repeats at one period
 * also repeats at its multiples; the more so among macro rates, and no longer among formants. */
static double
pitch_odds(double f0_hz)
{
    return 2.9 * log2(f0_hz / 128) + 4.2 * fmin(log2(f0_hz / 110), 0) -
           4.4 * fmax(log2(f0_hz / 600), 0);
}

/* The glottal pitch, the macro rate and their harmonics stand in whole ratios. */
static bool
related(double a_hz, double b_hz)
{
    double ratio = fmax(a_hz / b_hz, b_hz / a_hz);
    return fabs(ratio / round(ratio) - 1) < 0.02;
}

static bool
is_octave(double upper_hz, double lower_hz)
{
    return fabs(upper_hz - 2 * lower_hz) < 0.04 * lower_hz;
}

/* The log odds that this is the glottal pitch rather than that there is none. The weights come from
 * a logistic regression; see docs/internals/analysis.md. */
static double
score(const candidate *c, const candidate *best_fitting)
{
    const eve_evidence *e = &c->evidence;
    double lines = 0.61 * fmin(e->line_db, 20) + 1.06 * fmin(e->line_db, 6);
    double fit = c->fit + (is_octave(e->f0_hz, best_fitting->evidence.f0_hz)
                               ? EVE_MACRO_SUPPORT * best_fitting->fit
                               : 0);
    double stray = related(e->f0_hz, best_fitting->evidence.f0_hz) ? 0 : best_fitting->fit;
    return pitch_odds(e->f0_hz) + lines + 0.55 * eve_clamp(e->margin_db, -15, 4) + 2.4 * log(fit) -
           6.2 * stray - 4.3;
}

typedef struct {
    double f0_hz, score, line_db;
} choice;

/* The likeliest reading, pitchless included, that is not about but_hz. */
static choice
choose(const candidates *list, double but_hz)
{
    const candidate *best_fitting = list->items, *end = list->items + list->n;
    for (const candidate *c = list->items; c < end; c++)
        best_fitting = c->fit > best_fitting->fit ? c : best_fitting;
    choice best = {0, but_hz == 0 ? -INFINITY : 0, 0};
    for (const candidate *c = list->items; c < end; c++) {
        choice next = {eve_clamp(c->evidence.f0_hz, EVE_MIN_F0_HZ, EVE_MAX_F0_HZ),
                       score(c, best_fitting), c->evidence.line_db};
        if (next.score > best.score && fabs(next.f0_hz - but_hz) > 2 * SAME_PITCH * but_hz)
            best = next;
    }
    return best;
}

static eve_reading
decide(const candidates *list)
{
    choice first = choose(list, -1), second = choose(list, first.f0_hz);
    bool in_doubt =
        first.score - second.score < (is_octave(second.f0_hz, first.f0_hz) ? OCTAVE_DOUBT : DOUBT);
    return (eve_reading){first.f0_hz, in_doubt ? second.f0_hz : -1, first.line_db > CLEAR_LINE_DB};
}

bool
eve_glottal_read(const eve_recording *sound, const eve_comb *comb, eve_reading *out)
{
    size_t n = eve_min_size(comb->n_steps, MOST_STEPS), first = (comb->n_steps - n) / 2;
    eve_comb map = eve_comb_part(comb, first, n);
    eve_recording middle = eve_recording_part(sound, (double)first * EVE_COMB_STEP_S,
                                              (double)(first + n) * EVE_COMB_STEP_S);
    candidates list = {0};
    if (!find_candidates(&middle, &map, &list))
        return false;
    for (size_t i = 0; i < list.n; i++) {
        if (!weigh(&middle, &map, &list.items[i]))
            return false;
    }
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
