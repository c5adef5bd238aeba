/* The spectral morph of Bonada and Blaauw (2013).
 *
 * Their equation 2 makes output band i from the sample's band m, times the voice's harmonic over
 * the sample's. The layers hold the sample's bands already divided by its harmonics; playing one
 * of their cycles per sung cycle resamples them to the singer's pitch, and the bank multiplies by
 * the voice's harmonics. */
#include <stdlib.h>

#include "base/memory.h"
#include "exemplar/exemplar.h"
#include "models/morph_shape.h"

/* Rows lie on every second mark, and the marks between take a cubic through this many. */
enum {
    ROWS_KEPT = 4
};
_Static_assert(EVE_MARKS_PER_CYCLE == 2 * EVE_ROWS_PER_CYCLE, "a row on every second mark");

typedef struct {
    eve_bank *bank;
    eve_blend *blend;
    eve_shaper *shaper;
    const eve_vector_ops *ops;
    size_t room;
    eve_complex *storage;         /* the midpoint, then the rows */
    eve_complex *rows[ROWS_KEPT]; /* oldest first */
} morph;

static void
push_row(morph *m, const eve_mark *mark)
{
    eve_blend_row row = {.gains = m->rows[0]};
    for (size_t i = 0; i + 1 < ROWS_KEPT; i++)
        m->rows[i] = m->rows[i + 1];
    m->rows[ROWS_KEPT - 1] = row.gains;
    /* A few more than now, as the pitch may fall before the row is played. */
    size_t n_bands = mark->n_bands + 2;
    eve_blend_next(m->blend, mark->control->style, mark->f0_hz, n_bands, &row);
    eve_shaper_apply(m->shaper, mark, n_bands, &row);
}

static const eve_complex *
shape(void *state, const eve_mark *mark)
{
    morph *m = state;
    if (mark->number == 0)
        for (size_t i = 1; i < ROWS_KEPT; i++)
            push_row(m, mark);
    if (mark->number % 2 == 0)
        return m->rows[2];
    push_row(m, mark);
    m->ops->midpoint(m->storage, (const eve_complex *const *)m->rows, mark->n_bands);
    return m->storage;
}

static void
destroy(void *state)
{
    morph *m = state;
    eve_bank_free(m->bank);
    eve_blend_free(m->blend);
    eve_shaper_free(m->shaper);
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
    m->bank = eve_bank_new(input, !input->live, shape, m);
    if (m->bank) {
        m->room = eve_bank_room(m->bank);
        m->blend = eve_blend_new(m->room);
        m->shaper = eve_shaper_new(m->room);
        m->storage = eve_calloc_aligned((1 + ROWS_KEPT) * m->room, sizeof *m->storage);
    }
    if (m->blend && m->shaper && m->storage)
        return m;
    destroy(m);
    return NULL;
}

static void
reset(void *state, uint64_t seed)
{
    morph *m = state;
    eve_blend_seed(m->blend, seed);
    eve_shaper_reset(m->shaper);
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
    .lookahead_s = EVE_BANK_STEADY_LOOKAHEAD_S,
    .create = create,
    .destroy = destroy,
    .reset = reset,
    .start = start,
    .render = render,
    .uses_style = uses_style,
};
