#include "dsp/wavetable.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"

/* The period is repeated this far on either side, which also keeps it aligned for the FFT. */
enum {
    MARGIN = 16
};

typedef struct {
    const eve_cycle_size *size;
    float *points;
} waveform;

struct eve_wavetable {
    const eve_cycle_kit *kit;
    waveform from, to;
    eve_complex *bins;
    float *silence, *mixed, *extra;
};

eve_wavetable *
eve_wavetable_new(const eve_cycle_kit *kit)
{
    eve_wavetable *table = calloc(1, sizeof *table);
    if (!table)
        return NULL;
    size_t n = kit->most_points + 2 * MARGIN;
    table->kit = kit;
    table->from = (waveform){kit->sizes, eve_calloc_aligned(n, sizeof(float))};
    table->to = (waveform){kit->sizes, eve_calloc_aligned(n, sizeof(float))};
    table->bins = eve_calloc_aligned(n / 2, sizeof *table->bins);
    table->silence = eve_calloc_aligned(n, sizeof(float));
    table->mixed = eve_calloc_aligned(n, sizeof(float));
    table->extra = eve_calloc_aligned(n, sizeof(float));
    if (table->from.points && table->to.points && table->bins && table->silence && table->mixed &&
        table->extra)
        return table;
    eve_wavetable_free(table);
    return NULL;
}

void
eve_wavetable_free(eve_wavetable *table)
{
    if (!table)
        return;
    free(table->from.points);
    free(table->to.points);
    free(table->bins);
    free(table->silence);
    free(table->mixed);
    free(table->extra);
    free(table);
}

eve_complex *
eve_wavetable_harmonics(eve_wavetable *table)
{
    return table->bins + 1;
}

void
eve_wavetable_push(eve_wavetable *table, const eve_cycle_size *size, size_t n_harmonics)
{
    float *points = table->from.points;
    size_t n = size->n_points;
    table->from = table->to;
    table->to = (waveform){size, points};
    table->bins[0] = (eve_complex){0, 0};
    memset(table->bins + 1 + n_harmonics, 0, (n / 2 - n_harmonics) * sizeof *table->bins);
    eve_fft_inverse(size->fft, table->bins, points + MARGIN);
    memcpy(points, points + n, MARGIN * sizeof *points);
    memcpy(points + MARGIN + n, points + MARGIN, MARGIN * sizeof *points);
}

typedef struct {
    size_t quarter;
    double first; /* where the first frame lies, as a share of the quarter */
    double step;  /* and how far on the next one */
    size_t n_frames;
} passage;

static void
play_between(eve_wavetable *table, const eve_cycle_size *size, const float *from, const float *to,
             const passage *p, float *out)
{
    size_t length = size->n_points / EVE_MARKS_PER_CYCLE;
    size_t start = MARGIN + p->quarter * length - EVE_SINC_REACH;
    table->kit->ops->crossfade(table->mixed, from + start, to + start, size->ramp, 1,
                               length + 2 * EVE_SINC_REACH + 1);
    eve_sinc_read(table->kit->sinc, table->mixed + EVE_SINC_REACH, p->first * (double)length,
                  p->step * (double)length, out, p->n_frames);
}

void
eve_wavetable_play(eve_wavetable *table, int64_t mark, double from_frame, double to_frame,
                   float *out)
{
    int64_t first_frame = eve_ceil(from_frame);
    double step = 1 / (to_frame - from_frame);
    passage p = {eve_mark_quarter(mark), ((double)first_frame - from_frame) * step, step,
                 (size_t)(eve_ceil(to_frame) - first_frame)};
    if (table->from.size == table->to.size) {
        play_between(table, table->to.size, table->from.points, table->to.points, &p, out);
        return;
    }
    play_between(table, table->from.size, table->from.points, table->silence, &p, out);
    play_between(table, table->to.size, table->silence, table->to.points, &p, table->extra);
    for (size_t i = 0; i < p.n_frames; i++)
        out[i] += table->extra[i];
}
