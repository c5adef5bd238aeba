#include <math.h>
#include <stdlib.h>

#include "curve/curve.h"

/* Both curves at one time. */
typedef struct {
    double time_s, a, b;
} pair;

/* The value that a curve approaches at time_s. Its point `next` is the first not before that. */
static double
value_before(const eve_curve *curve, size_t next, double time_s)
{
    bool on_point = next < curve->n_points && curve->times_s[next] == time_s;
    return on_point ? curve->values[next] : eve_curve_value(curve, time_s);
}

static double
time_at(const eve_curve *curve, size_t i)
{
    return i < curve->n_points ? curve->times_s[i] : INFINITY;
}

/* Both curves are straight from one pair to the next, so they cross at most once. */
static eve_status
add_crossing(eve_list *points, pair from, pair to, eve_error *error)
{
    double lead_from = from.a - from.b, lead_to = to.a - to.b;
    if (lead_from * lead_to >= 0)
        return EVE_OK;
    double part = lead_from / (lead_from - lead_to);
    double time_s = fmin(from.time_s + part * (to.time_s - from.time_s), to.time_s);
    return eve_points_add(points, time_s, fmin(from.a + part * (to.a - from.a), 1), error);
}

eve_status
eve_curve_max(const eve_curve *a, const eve_curve *b, eve_curve **out, eve_error *error)
{
    *out = NULL;
    eve_list points = EVE_POINT_LIST;
    eve_status status = EVE_OK;
    pair last = {0};
    for (size_t i = 0, j = 0; (i < a->n_points || j < b->n_points) && !status;) {
        double time_s = fmin(time_at(a, i), time_at(b, j));
        pair before = {time_s, value_before(a, i, time_s), value_before(b, j, time_s)};
        pair after = {time_s, eve_curve_value(a, time_s), eve_curve_value(b, time_s)};
        status = add_crossing(&points, last, before, error);
        if (!status && fmax(before.a, before.b) != fmax(after.a, after.b))
            status = eve_points_add(&points, time_s, fmax(before.a, before.b), error);
        if (!status)
            status = eve_points_add(&points, time_s, fmax(after.a, after.b), error);
        while (time_at(a, i) == time_s)
            i++;
        while (time_at(b, j) == time_s)
            j++;
        last = after;
    }
    if (!status)
        status = eve_curve_from_points(EVE_CURVE_AMOUNT, &points, out, error);
    free(points.items);
    return status;
}
