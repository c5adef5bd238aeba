#include "import/pitch/points.h"

#include <math.h>
#include <stdlib.h>

#include "base/error.h"

enum {
    /* Wider than the stream's range, to which it clamps: these only catch a wrong unit or column.
     */
    LOWEST_HZ = 20,
    HIGHEST_HZ = 5000,
    FEWEST_FRAMES = 8,
    FRAMES_IN_A_GAP = 4,
};

/* Trackers step by 3 to 23 ms; points that a person places lie further apart. */
static const double LONGEST_FRAME_S = 0.025;
static const double SHORTEST_GAP_S = 0.025;

eve_status
eve_pitch_append(eve_list *points, double time_s, double f0_hz, eve_error *error)
{
    if (f0_hz > 0 && (f0_hz < LOWEST_HZ || f0_hz > HIGHEST_HZ))
        return eve_fail(error, EVE_ERR_FORMAT,
                        "the pitch is not from %d to %d Hz; give Hz, or 0 where there is no pitch",
                        LOWEST_HZ, HIGHEST_HZ);
    return eve_points_append(points, time_s, fmax(f0_hz, 0), error);
}

/* The step of the tracker that made the points, or 0 if they do not look like its frames. */
static double
frame_step_s(const eve_point *points, size_t count)
{
    size_t n_frames = 0, n_others = 0;
    double total_s = 0;
    for (size_t i = 1; i < count; i++) {
        double step_s = points[i].time_s - points[i - 1].time_s;
        if (step_s > LONGEST_FRAME_S) {
            n_others++;
        } else if (step_s > 0) {
            n_frames++;
            total_s += step_s;
        }
    }
    return n_frames >= FEWEST_FRAMES && n_frames >= 3 * n_others ? total_s / (double)n_frames : 0;
}

/* Put an unvoiced frame beside each voiced one that borders on a gap. */
static eve_status
mark_gaps(const eve_point *points, size_t count, double step_s, eve_list *marked, eve_error *error)
{
    double gap_s = fmax((FRAMES_IN_A_GAP + 0.5) * step_s, SHORTEST_GAP_S);
    bool any_gap = false;
    eve_status status = EVE_OK;
    for (size_t i = 0; i < count && !status; i++) {
        const eve_point *p = &points[i];
        bool gap_before = p->time_s - (i > 0 ? p[-1].time_s : 0) > gap_s;
        any_gap |= gap_before;
        bool gap_after = i + 1 < count ? p[1].time_s - p->time_s > gap_s : any_gap;
        if (gap_before && p->value > 0)
            status = eve_points_add(marked, p->time_s - step_s, 0, error);
        if (!status)
            status = eve_list_add(marked, p, error);
        if (!status && gap_after && p->value > 0)
            status = eve_points_add(marked, fmin(p->time_s + step_s, EVE_MAX_TIME_S), 0, error);
    }
    return status;
}

eve_status
eve_pitch_curve(const eve_list *points, eve_curve **out, eve_error *error)
{
    if (points->count == 0)
        return eve_fail(error, EVE_ERR_UNSUITABLE, "it holds no pitch points");
    double step_s = frame_step_s(points->items, points->count);
    if (step_s == 0)
        return eve_curve_from_points(EVE_CURVE_F0, points, out, error);
    eve_list marked = EVE_POINT_LIST;
    eve_status status = mark_gaps(points->items, points->count, step_s, &marked, error);
    if (!status)
        status = eve_curve_from_points(EVE_CURVE_F0, &marked, out, error);
    free(marked.items);
    return status;
}
