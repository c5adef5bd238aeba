/* A growl repeats best at its macro period, so the best-fitting pitch is the wrong one. The right
 * one is the highest whose harmonics are all there and outdo what lies between them. */
#include "analysis/glottal.h"

#include <stdlib.h>

#include "analysis/evidence.h"
#include "analysis/series.h"
#include "analysis/xsx.h"

enum {
    N_EVEN_HINTS = 15, /* about three an octave */
    N_SALIENT_HINTS = 4,
    MAX_CANDIDATES = N_EVEN_HINTS + N_SALIENT_HINTS,
    /* More of a note adds time, and little certainty. */
    MOST_STEPS = 200
};

#define LEAST_FIT 0.025
#define SAME_PITCH 0.04
#define PITCHED_LINE_DB 5.5
/* Evidence this near to a threshold leaves the other side of it open. */
#define DOUBT_LINE_DB 1.3
#define DOUBT_MARGIN_DB 3.0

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
gather_hints(const eve_sound *sound, double *hints_hz)
{
    eve_xsx *xsx = eve_xsx_new(EVE_MIN_F0_HZ, EVE_MAX_F0_HZ);
    if (!xsx)
        return 0;
    eve_xsx_peak peaks[N_SALIENT_HINTS];
    eve_xsx_measure_mean(xsx, sound, 0, eve_sound_length_s(sound));
    size_t n = eve_xsx_peaks(xsx, peaks, N_SALIENT_HINTS);
    eve_xsx_free(xsx);
    for (size_t i = 0; i < n; i++)
        hints_hz[i] = peaks[i].hz;
    for (int i = 0; i < N_EVEN_HINTS; i++)
        hints_hz[n++] = 60 * pow(EVE_MAX_F0_HZ / 60.0, i / (N_EVEN_HINTS - 1.0));
    return n;
}

static bool
find_candidates(const eve_sound *sound, const eve_comb *comb, candidates *list)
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
weigh(const eve_sound *sound, const eve_comb *comb, candidate *c)
{
    eve_contour contour;
    bool ok = eve_contour_track(sound, comb, c->hint_hz, &contour) &&
              eve_evidence_weigh(sound, &contour, &c->evidence);
    free(contour.f0_hz);
    return ok;
}

/* Higher is better, unless its lines are far less clear. */
static double
score(const eve_evidence *e)
{
    return 7 * log2(e->f0_hz) + fmin(e->line_db, 20) + fmin(e->margin_db, 4);
}

/* The best of those that pass both thresholds, leaving one out; NULL if there is none. */
static const eve_evidence *
best_of(const candidates *list, double line_db, double margin_db, const eve_evidence *but)
{
    const eve_evidence *best = NULL;
    for (size_t i = 0; i < list->n; i++) {
        const eve_evidence *e = &list->items[i].evidence;
        if (e->line_db < line_db || e->margin_db < margin_db ||
            (but && fabs(e->f0_hz / but->f0_hz - 1) < 2 * SAME_PITCH))
            continue;
        if (!best || score(e) > score(best))
            best = e;
    }
    return best;
}

static double
pitch_of(const eve_evidence *e)
{
    return e ? eve_clamp(e->f0_hz, EVE_MIN_F0_HZ, EVE_MAX_F0_HZ) : -1;
}

static eve_reading
decide(const candidates *list)
{
    const eve_evidence *best = best_of(list, PITCHED_LINE_DB, 0, NULL);
    /* Lines that are beyond doubt mean some pitch, even if none of them dominates. */
    if (!best)
        best = best_of(list, 2 * PITCHED_LINE_DB, -DOUBT_MARGIN_DB, NULL);
    if (!best)
        return (eve_reading){0, pitch_of(best_of(list, PITCHED_LINE_DB - DOUBT_LINE_DB, 0, NULL))};
    const eve_evidence *nearly = best_of(list, PITCHED_LINE_DB, -DOUBT_MARGIN_DB, best);
    if (nearly && score(nearly) > score(best) - DOUBT_MARGIN_DB)
        return (eve_reading){pitch_of(best), pitch_of(nearly)};
    const eve_evidence *next = best_of(list, PITCHED_LINE_DB, 0, best);
    if (next && best->margin_db < DOUBT_MARGIN_DB)
        return (eve_reading){pitch_of(best), pitch_of(next)};
    return (eve_reading){pitch_of(best), best->line_db < PITCHED_LINE_DB + DOUBT_LINE_DB ? 0 : -1};
}

bool
eve_glottal_read(const eve_sound *sound, const eve_comb *comb, eve_reading *out)
{
    size_t n = eve_min_size(comb->n_steps, MOST_STEPS), first = (comb->n_steps - n) / 2;
    eve_comb map = eve_comb_part(comb, first, n);
    eve_sound middle = eve_sound_part(sound, (double)first * EVE_COMB_STEP_S,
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
eve_glottal_find(const eve_sound *sound, eve_reading *out)
{
    eve_comb comb;
    bool ok = eve_comb_measure(sound, 0, &comb) && eve_glottal_read(sound, &comb, out);
    free(comb.fit);
    return ok;
}
