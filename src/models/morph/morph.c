/* The spectral morph of Bonada and Blaauw (2013).
 *
 * Their equation 2 makes output band i from the sample's band m, times the voice's harmonic over
 * the sample's. The layers hold the sample's bands already divided by its harmonics; playing one
 * of their cycles per sung cycle resamples them to the singer's pitch, and the bank multiplies by
 * the voice's harmonics.
 *
 * Every half cycle the blend reads a row of gains from the style, the shaper scales its roughness
 * and the timbre colours it. A read head moves through those rows, steered by align.h. All of it
 * runs on the audio thread. */
#include <stdlib.h>

#include "base/memory.h"
#include "exemplar/exemplar.h"
#include "models/morph/align.h"
#include "models/morph/params.h"
#include "models/morph/shape.h"
#include "models/morph/timbre.h"

enum {
    ROWS_KEPT = 4, /* for a cubic */
    STEER_MARKS = 6 * EVE_MARKS_PER_CYCLE
};

static const double ROWS_PER_MARK = (double)EVE_ROWS_PER_CYCLE / EVE_MARKS_PER_CYCLE;
/* The share of the misalignment that is made good from one steering to the next, at most. It
 * changes the macro rate by up to 4% while it lasts. */
static const double MOST_STEERING = 0.5;

typedef struct {
    eve_bank *bank;
    eve_blend *blend;
    eve_shaper *shaper;
    eve_timbre *timbre;
    const eve_vector_ops *ops;
    size_t room;
    eve_complex *storage;         /* the gains, then the rows */
    eve_complex *rows[ROWS_KEPT]; /* oldest first */
    double along;                 /* the read head, in rows past the second */
    double step;                  /* its rows per mark */
} morph;

static void
push_row(morph *m, const eve_mark *mark)
{
    eve_blend_row row = {.gains = m->rows[0]};
    for (size_t i = 0; i + 1 < ROWS_KEPT; i++)
        m->rows[i] = m->rows[i + 1];
    m->rows[ROWS_KEPT - 1] = row.gains;
    /* A few more than now, as the pitch may fall before the row is played. Whole lanes spare every
     * loop a slow remainder. */
    size_t n_bands = eve_whole_lanes(mark->n_bands + 2);
    eve_blend_next(m->blend, mark->control->style, mark->f0_hz, n_bands, &row);
    eve_shaper_apply(m->shaper, mark, n_bands, &row);
    eve_timbre_apply(m->timbre, mark, n_bands, &row);
}

/* By how many rows, from -1 to 1, the read head trails the voice; and how sure that is, up to 1. */
static double
rows_behind(const morph *m, const eve_mark *mark, double *certainty)
{
    eve_complex gap = eve_complex_against(eve_voice_place(mark), eve_blend_place(m->blend));
    *certainty = sqrtf(eve_complex_power(gap));
    double cycles = atan2f(gap.im, gap.re) / EVE_TAU + (2 - m->along) / EVE_ROWS_PER_CYCLE;
    return EVE_ROWS_PER_CYCLE * (cycles - (double)eve_floor(cycles + 0.5));
}

static const eve_complex *
shape(void *state, const eve_mark *mark)
{
    morph *m = state;
    double certainty;
    if (mark->number == 0) {
        for (size_t i = 0; i < ROWS_KEPT; i++)
            push_row(m, mark);
        m->along = 1;
        m->along += rows_behind(m, mark, &certainty);
        m->step = ROWS_PER_MARK;
    } else if (mark->number % STEER_MARKS == 0) {
        double behind = rows_behind(m, mark, &certainty);
        m->step = ROWS_PER_MARK + behind * fmin(MOST_STEERING, 2 * certainty) / STEER_MARKS;
    }
    for (; m->along >= 1; m->along--)
        push_row(m, mark);
    m->ops->cubic(m->storage, (const eve_complex *const *)m->rows, (float)m->along, mark->n_bands);
    m->along += m->step * mark->stride;
    eve_bank_average_by(m->bank, eve_shaper_shares(m->shaper));
    return m->storage;
}

static void
destroy(void *state)
{
    morph *m = state;
    eve_bank_free(m->bank);
    eve_blend_free(m->blend);
    eve_shaper_free(m->shaper);
    eve_timbre_free(m->timbre);
    free(m->storage);
    free(m);
}

static void *
create(const eve_input *input, const void *preset)
{
    (void)preset;
    morph *m = calloc(1, sizeof *m);
    if (!m)
        return NULL;
    m->ops = eve_vector_ops_get();
    m->bank = eve_bank_new(input, true, shape, m);
    if (m->bank) {
        m->room = eve_bank_room(m->bank);
        m->blend = eve_blend_new(m->room);
        m->shaper = eve_shaper_new(m->room);
        m->timbre = eve_timbre_new(m->room);
        m->storage = eve_calloc_aligned((1 + ROWS_KEPT) * m->room, sizeof *m->storage);
    }
    if (m->blend && m->shaper && m->timbre && m->storage)
        return m;
    destroy(m);
    return NULL;
}

static void
reset(void *state, uint64_t seed)
{
    eve_blend_seed(((morph *)state)->blend, seed);
}

static void
start(void *state, int64_t frame)
{
    morph *m = state;
    for (size_t i = 0; i < (1 + ROWS_KEPT) * m->room; i++)
        m->storage[i] = (eve_complex){1, 0};
    for (size_t i = 0; i < ROWS_KEPT; i++)
        m->rows[i] = m->storage + (1 + i) * m->room;
    eve_blend_stop(m->blend);
    eve_shaper_reset(m->shaper);
    eve_timbre_reset(m->timbre);
    eve_bank_start(m->bank, frame);
}

static void
render(void *state, int64_t frame, size_t n_frames, float *const *wet)
{
    eve_bank_render(((morph *)state)->bank, frame, n_frames, wet);
}

static bool
uses_style(const void *state, const eve_style *style)
{
    return eve_blend_uses_style(((const morph *)state)->blend, style);
}

const eve_model eve_model_morph = {
    .info = {.name = "morph",
             .summary = "lays a recorded or simulated growl under the singer's pitch and timbre",
             .takes_style = true,
             .default_style = "growl",
             .runs_live = true},
    .params = eve_morph_params,
    .n_params = EVE_MORPH_PARAMS,
    .lookahead_s = EVE_BANK_AVERAGING_LOOKAHEAD_S,
    .create = create,
    .destroy = destroy,
    .reset = reset,
    .start = start,
    .render = render,
    .uses_style = uses_style,
};
