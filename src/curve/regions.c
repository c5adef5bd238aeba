/* Regions become a curve in two steps: flatten them into stretches that do not overlap, then put a
 * ramp at each boundary and a cue before each change of style. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/error.h"
#include "base/memory.h"
#include "curve/curve.h"

/* A few glottal cycles: long enough not to click, short enough to keep an attack. */
static const double FADE_S = 0.02;
/* Time for the stream to fade to a new style while the amount is still 0. */
static const double CUE_LEAD_S = 0.25;

typedef struct {
    eve_region region;
    size_t index;
} ranked_region;

/* Later in this order wins an overlap: the later start, then the shorter, then the later given. */
static int
by_precedence(const void *left, const void *right)
{
    const ranked_region *a = left, *b = right;
    if (a->region.start_s != b->region.start_s)
        return EVE_ORDER(a->region.start_s, b->region.start_s);
    if (a->region.end_s != b->region.end_s)
        return EVE_ORDER(b->region.end_s, a->region.end_s);
    return EVE_ORDER(a->index, b->index);
}

static bool
same_style(const char *a, const char *b)
{
    return a && b ? strcmp(a, b) == 0 : a == b;
}

/* Append the part of a region between two times, joining it to a like neighbour. */
static eve_status
add_stretch(eve_list *stretches, eve_region region, double start_s, double end_s, eve_error *error)
{
    if (region.amount == 0 || end_s <= start_s)
        return EVE_OK;
    if (stretches->count > 0) {
        eve_region *last = (eve_region *)stretches->items + stretches->count - 1;
        if (last->end_s == start_s && last->amount == region.amount &&
            same_style(last->style, region.style)) {
            last->end_s = end_s;
            return EVE_OK;
        }
    }
    region.start_s = start_s;
    region.end_s = end_s;
    return eve_list_add(stretches, &region, error);
}

/* The regions that have begun form a stack, kept at the front of the sorted array. Its top holds
 * until it ends or the next region begins. */
static eve_status
flatten(ranked_region *sorted, size_t n_regions, eve_list *stretches, eve_error *error)
{
    size_t depth = 0;
    double now_s = -INFINITY;
    for (size_t next = 0; next <= n_regions; next++) {
        double until_s = next < n_regions ? sorted[next].region.start_s : INFINITY;
        while (depth > 0 && now_s < until_s) {
            eve_region top = sorted[depth - 1].region;
            double end_s = fmin(top.end_s, until_s);
            eve_status status = add_stretch(stretches, top, now_s, end_s, error);
            if (status)
                return status;
            now_s = fmax(now_s, end_s);
            depth -= top.end_s <= until_s;
        }
        now_s = until_s;
        if (next < n_regions)
            sorted[depth++] = sorted[next];
    }
    return EVE_OK;
}

/* A stretch fades from and to 0 inside its bounds, but glides straight to one that it touches. */
static eve_status
add_ramps(const eve_region *stretches, size_t count, eve_list *points, eve_error *error)
{
    eve_status status = count ? EVE_OK : eve_points_add(points, 0, 0, error);
    for (size_t i = 0; i < count && !status; i++) {
        const eve_region *s = &stretches[i];
        bool joined_before = i > 0 && s[-1].end_s == s->start_s;
        bool joined_after = i + 1 < count && s[1].start_s == s->end_s;
        double middle_s = (s->start_s + s->end_s) / 2;
        double full_s = fmin(s->start_s + (joined_before ? FADE_S / 2 : FADE_S), middle_s);
        double fading_s = fmax(s->end_s - (joined_after ? FADE_S / 2 : FADE_S), middle_s);
        const eve_point corners[] = {
            {s->start_s, 0}, {full_s, s->amount}, {fading_s, s->amount}, {s->end_s, 0}};
        for (size_t k = joined_before; k < EVE_COUNT(corners) - joined_after && !status; k++)
            status = eve_list_add(points, &corners[k], error);
    }
    return status;
}

static eve_status
add_cues(const eve_region *stretches, size_t count, eve_curve *curve, eve_error *error)
{
    eve_status status = EVE_OK;
    if (count > 0 && stretches[0].style)
        status = eve_curve_add_cue(curve, fmin(stretches[0].start_s, 0), stretches[0].style, error);
    for (size_t i = 1; i < count && !status; i++) {
        const eve_region *s = &stretches[i];
        if (same_style(s[-1].style, s->style))
            continue;
        double lead_s = fmin(CUE_LEAD_S, (s->start_s - s[-1].end_s) / 2);
        status = eve_curve_add_cue(curve, s->start_s - lead_s, s->style, error);
    }
    return status;
}

static eve_status
check(const eve_region *regions, size_t n_regions, eve_error *error)
{
    if (n_regions > EVE_MAX_REGIONS)
        return eve_fail(error, EVE_ERR_LIMIT, "a curve may have at most %d regions",
                        EVE_MAX_REGIONS);
    for (size_t i = 0; i < n_regions; i++) {
        const eve_region *r = &regions[i];
        if (!(fabs(r->start_s) <= EVE_MAX_TIME_S && fabs(r->end_s) <= EVE_MAX_TIME_S))
            return eve_fail(error, EVE_ERR_ARG, "region %zu is not within a million seconds of 0",
                            i + 1);
        if (r->end_s < r->start_s)
            return eve_fail(error, EVE_ERR_ARG, "region %zu ends before it starts", i + 1);
        if (!(r->amount >= 0 && r->amount <= 1))
            return eve_fail(error, EVE_ERR_ARG, "region %zu: the amount is not from 0 to 1", i + 1);
    }
    return EVE_OK;
}

eve_status
eve_curve_from_regions(const eve_region *regions, size_t n_regions, eve_curve **out,
                       eve_error *error)
{
    *out = NULL;
    eve_list ranked = EVE_LIST(ranked_region, EVE_MAX_REGIONS, "regions");
    eve_list stretches = EVE_LIST(eve_region, 2 * EVE_MAX_REGIONS, "regions");
    eve_list points = EVE_POINT_LIST;
    eve_curve *curve = NULL;

    eve_status status = check(regions, n_regions, error);
    for (size_t i = 0; i < n_regions && !status; i++)
        status = eve_list_add(&ranked, &(ranked_region){regions[i], i}, error);
    eve_list_sort(&ranked, by_precedence);
    if (!status)
        status = flatten(ranked.items, ranked.count, &stretches, error);
    if (!status)
        status = add_ramps(stretches.items, stretches.count, &points, error);
    if (!status)
        status = eve_curve_from_points(EVE_CURVE_AMOUNT, &points, &curve, error);
    if (!status)
        status = add_cues(stretches.items, stretches.count, curve, error);

    free(ranked.items);
    free(stretches.items);
    free(points.items);
    if (status)
        eve_curve_free(curve);
    else
        *out = curve;
    return status;
}
