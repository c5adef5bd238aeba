/* The inside of a curve, for the code that makes one. A curve is points joined by straight lines,
 * and cues that name styles. curve.c checks, stores and reads them, regions.c turns regions into
 * ramps and cues, and curve_max.c merges two curves. Only the reading runs on the audio thread. */
#ifndef EVE_CURVE_CURVE_H
#define EVE_CURVE_CURVE_H

#include "base/list.h"
#include "curve/limits.h"
#include "eve.h"

struct eve_curve {
    eve_curve_kind kind;
    size_t n_points;
    double *times_s, *values;
    eve_list cues; /* of eve_cue_info, whose names the curve owns */
};

typedef struct {
    double time_s, value;
} eve_point;

#define EVE_POINT_LIST EVE_LIST(eve_point, EVE_MAX_POINTS, "points")

static inline eve_status
eve_points_add(eve_list *points, double time_s, double value, eve_error *error)
{
    return eve_list_add(points, &(eve_point){time_s, value}, error);
}

/* The same for a point from a file, whose time must be within the limit and must not fall. */
eve_status eve_points_append(eve_list *points, double time_s, double value, eve_error *error);

/* eve_curve_new, from a list of eve_point. */
eve_status eve_curve_from_points(eve_curve_kind kind, const eve_list *points, eve_curve **out,
                                 eve_error *error);

/* The greater of two amount curves at every time, without their cues. */
eve_status eve_curve_max(const eve_curve *a, const eve_curve *b, eve_curve **out, eve_error *error);

/* Append a cue, copying the name, which may be NULL. */
eve_status eve_curve_add_cue(eve_curve *curve, double time_s, const char *style, eve_error *error);

/* The name in the cue that holds at a time; NULL if it has none, or there is no such cue. */
const char *eve_curve_style_at(const eve_curve *curve, double time_s);

/* Move the points and cues later by offset_s. A first cue at the start of time stays there. */
void eve_curve_shift(eve_curve *curve, double offset_s);

#endif
