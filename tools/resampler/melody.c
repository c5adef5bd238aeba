#include "config.h"

#include "resampler/melody.h"

#include "cli/text.h"
#include "resampler/protocol.h"

#include <math.h>
#include <stdlib.h>

#define MAX_ORDER 6
#define TOLERANCE_CENTS 100

typedef struct {
    int note;
    double step_s;
    short *cents;
    size_t n_values;
} score;

/* What these arguments mean is for the real resampler to judge, so bad ones are no error here. */
static bool
read_score(int argc, char *const *argv, score *out)
{
    *out = (score){0};
    if (!note_parse(argv[ARG_NOTE], &out->note))
        return false;
    return argc <= ARG_BEND || (tempo_parse_step(argv[ARG_TEMPO], &out->step_s) &&
                                bend_parse(argv[ARG_BEND], &out->cents, &out->n_values));
}

static double
score_hz(const score *s, double time_s)
{
    double cents = 0;
    if (s->n_values > 0)
        cents = s->cents[lrint(fmin(fmax(time_s / s->step_s, 0), (double)s->n_values - 1))];
    return 440 * exp2((s->note - 69 + cents / 100) / 12);
}

static double
mend(double tracked_hz, double wanted_hz)
{
    double order = tracked_hz > 0 ? round(wanted_hz / tracked_hz) : 0;
    double mended_hz = order * tracked_hz;
    bool is_locked = order >= 2 && order <= MAX_ORDER && mended_hz <= EVE_MAX_F0_HZ &&
                     fabs(1200 * log2(mended_hz / wanted_hz)) < TOLERANCE_CENTS;
    return is_locked ? mended_hz : tracked_hz;
}

static bool
mend_track(const eve_curve *track, const score *s, eve_curve **out, eve_error *error)
{
    const double *times_s, *tracked_hz;
    size_t n_points = eve_curve_points(track, &times_s, &tracked_hz);
    double *mended_hz = calloc(n_points, sizeof *mended_hz);
    if (!mended_hz)
        return error_nomem(error);
    for (size_t i = 0; i < n_points; i++)
        mended_hz[i] = mend(tracked_hz[i], score_hz(s, times_s[i]));
    bool ok = !eve_curve_new(EVE_CURVE_F0, times_s, mended_hz, n_points, out, error);
    free(mended_hz);
    return ok;
}

bool
melody_find(const recording *note, int argc, char *const *argv, eve_curve **out, eve_error *error)
{
    *out = NULL;
    score s;
    eve_curve *track = NULL;
    bool ok = !read_score(argc, argv, &s) || note->n_frames == 0 ||
              (!eve_track_pitch(note->samples, note->n_frames, 1, note->rate_hz, &track, error) &&
               mend_track(track, &s, out, error));
    eve_curve_free(track);
    free(s.cents);
    return ok;
}
