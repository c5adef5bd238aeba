#include "curve/curve.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/error.h"

static eve_status
allocate(eve_curve_kind kind, size_t n_points, eve_curve **out, eve_error *error)
{
    if (kind != EVE_CURVE_AMOUNT && kind != EVE_CURVE_F0)
        return eve_fail(error, EVE_ERR_ARG, "%d is not a kind of curve", (int)kind);
    if (n_points == 0)
        return eve_fail(error, EVE_ERR_ARG, "a curve needs at least one point");
    if (n_points > EVE_MAX_POINTS)
        return eve_fail(error, EVE_ERR_LIMIT, "a curve may have at most %d points", EVE_MAX_POINTS);
    eve_curve *curve = calloc(1, sizeof *curve);
    if (!curve || !(curve->times_s = calloc(2 * n_points, sizeof *curve->times_s))) {
        free(curve);
        return eve_fail_nomem(error);
    }
    curve->kind = kind;
    curve->n_points = n_points;
    curve->values = curve->times_s + n_points;
    curve->cues = EVE_LIST(eve_cue_info, 2 * EVE_MAX_REGIONS, "changes of style");
    *out = curve;
    return EVE_OK;
}

/* What is wrong with point i, or NULL. */
static const char *
fault_at(const eve_curve *curve, size_t i)
{
    double time_s = curve->times_s[i], value = curve->values[i];
    if (!(fabs(time_s) <= EVE_MAX_TIME_S))
        return "its time is not within a million seconds of 0";
    if (i > 0 && time_s < curve->times_s[i - 1])
        return "it is earlier than the one before; sort the points by time";
    if (curve->kind == EVE_CURVE_AMOUNT)
        return value >= 0 && value <= 1 ? NULL : "its amount is not from 0 to 1";
    return value >= 0 && isfinite(value) ? NULL : "its pitch is negative or not a number";
}

/* Hand the curve over if its points are sound, and free it if not. */
static eve_status
publish(eve_curve *curve, eve_curve **out, eve_error *error)
{
    for (size_t i = 0; i < curve->n_points; i++) {
        const char *fault = fault_at(curve, i);
        if (fault) {
            eve_curve_free(curve);
            return eve_fail(error, EVE_ERR_ARG, "point %zu of the curve: %s", i + 1, fault);
        }
    }
    *out = curve;
    return EVE_OK;
}

eve_status
eve_curve_new(eve_curve_kind kind, const double *times_s, const double *values, size_t n_points,
              eve_curve **out, eve_error *error)
{
    *out = NULL;
    eve_curve *curve;
    eve_status status = allocate(kind, n_points, &curve, error);
    if (status)
        return status;
    memcpy(curve->times_s, times_s, n_points * sizeof *times_s);
    memcpy(curve->values, values, n_points * sizeof *values);
    return publish(curve, out, error);
}

eve_status
eve_points_append(eve_list *points, double time_s, double value, eve_error *error)
{
    const eve_point *earlier = points->items;
    if (!(fabs(time_s) <= EVE_MAX_TIME_S))
        return eve_fail(error, EVE_ERR_LIMIT, "the time is past the limit of %d seconds",
                        EVE_MAX_TIME_S);
    if (points->count > 0 && time_s < earlier[points->count - 1].time_s)
        return eve_fail(error, EVE_ERR_FORMAT,
                        "the time is earlier than the one before; sort the points by time");
    return eve_points_add(points, time_s, value, error);
}

eve_status
eve_curve_from_points(eve_curve_kind kind, const eve_list *points, eve_curve **out,
                      eve_error *error)
{
    *out = NULL;
    eve_curve *curve;
    eve_status status = allocate(kind, points->count, &curve, error);
    if (status)
        return status;
    const eve_point *point = points->items;
    for (size_t i = 0; i < points->count; i++) {
        curve->times_s[i] = point[i].time_s;
        curve->values[i] = point[i].value;
    }
    return publish(curve, out, error);
}

void
eve_curve_free(eve_curve *curve)
{
    if (!curve)
        return;
    eve_cue_info *cues = curve->cues.items;
    for (size_t i = 0; i < curve->cues.count; i++)
        free((void *)cues[i].style);
    free(cues);
    free(curve->times_s);
    free(curve);
}

double
eve_curve_value(const eve_curve *curve, double time_s)
{
    const double *times_s = curve->times_s;
    size_t before = 0, after = curve->n_points - 1;
    if (!(time_s >= times_s[before]))
        return curve->values[before];
    if (time_s >= times_s[after])
        return curve->values[after];
    while (after - before > 1) {
        size_t middle = before + (after - before) / 2;
        if (times_s[middle] <= time_s)
            before = middle;
        else
            after = middle;
    }
    double from = curve->values[before], to = curve->values[after];
    double part = (time_s - times_s[before]) / (times_s[after] - times_s[before]);
    if (curve->kind == EVE_CURVE_F0 && (from == 0 || to == 0))
        return part < 0.5 ? from : to;
    return from + part * (to - from);
}

size_t
eve_curve_points(const eve_curve *curve, const double **times_s, const double **values)
{
    if (times_s)
        *times_s = curve->times_s;
    if (values)
        *values = curve->values;
    return curve->n_points;
}

const eve_cue_info *
eve_curve_cue_at(const eve_curve *curve, size_t index)
{
    const eve_cue_info *cues = curve->cues.items;
    return index < curve->cues.count ? &cues[index] : NULL;
}

const char *
eve_curve_style_at(const eve_curve *curve, double time_s)
{
    const eve_cue_info *cues = curve->cues.items;
    size_t n_passed = 0;
    for (size_t end = curve->cues.count; n_passed < end;) {
        size_t middle = n_passed + (end - n_passed) / 2;
        if (cues[middle].time_s <= fmax(time_s, 0))
            n_passed = middle + 1;
        else
            end = middle;
    }
    return n_passed > 0 ? cues[n_passed - 1].style : NULL;
}

eve_status
eve_curve_add_cue(eve_curve *curve, double time_s, const char *style, eve_error *error)
{
    eve_status status = eve_list_add(&curve->cues, &(eve_cue_info){time_s, NULL}, error);
    if (status || !style)
        return status;
    eve_cue_info *cue = (eve_cue_info *)curve->cues.items + curve->cues.count - 1;
    cue->style = strdup(style);
    return cue->style ? EVE_OK : eve_fail_nomem(error);
}

void
eve_curve_shift(eve_curve *curve, double offset_s)
{
    for (size_t i = 0; i < curve->n_points; i++)
        curve->times_s[i] += offset_s;
    eve_cue_info *cues = curve->cues.items;
    for (size_t i = 0; i < curve->cues.count; i++) {
        bool from_the_start = i == 0 && cues[i].time_s <= 0;
        cues[i].time_s += from_the_start ? fmin(offset_s, 0) : offset_s;
    }
}
