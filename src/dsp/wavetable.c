#include "dsp/wavetable.h"

#include <assert.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"

enum {
    /* The period is repeated this far on either side, which also keeps it aligned for the FFT. */
    MARGIN = 16,
    MOST_WAVES = 4
};

typedef struct {
    const eve_cycle_size *size;
    float *points;
} waveform;

struct eve_wavetable {
    const eve_cycle_kit *kit;
    waveform waves[MOST_WAVES]; /* the oldest first */
    size_t n_waves;
    eve_complex *bins;
    float *storage, *silence, *mixed, *extra;
};

eve_wavetable *
eve_wavetable_new(const eve_cycle_kit *kit)
{
    size_t n = kit->most_points + 2 * MARGIN, n_waves = 2 * (size_t)kit->stride;
    eve_wavetable *table = calloc(1, sizeof *table);
    float *storage = eve_calloc_aligned((n_waves + 4) * n, sizeof *storage);
    if (!table || !storage) {
        free(table);
        free(storage);
        return NULL;
    }
    *table = (eve_wavetable){.kit = kit,
                             .n_waves = n_waves,
                             .storage = storage,
                             .bins = (eve_complex *)storage,
                             .silence = storage + n,
                             .mixed = storage + 2 * n,
                             .extra = storage + 3 * n};
    for (size_t i = 0; i < n_waves; i++)
        table->waves[i] = (waveform){kit->sizes, storage + (4 + i) * n};
    return table;
}

void
eve_wavetable_free(eve_wavetable *table)
{
    if (table)
        free(table->storage);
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
    float *points = table->waves[0].points;
    size_t n = size->n_points;
    assert(n_harmonics < n / 2);
    for (size_t i = 0; i + 1 < MOST_WAVES; i++)
        table->waves[i] = table->waves[i + 1];
    table->waves[table->n_waves - 1] = (waveform){size, points};
    table->bins[0] = (eve_complex){0, 0};
    memset(table->bins + 1 + n_harmonics, 0, (n / 2 - n_harmonics) * sizeof *table->bins);
    eve_fft_inverse(size->fft, table->bins, points + MARGIN);
    memcpy(points, points + n, MARGIN * sizeof *points);
    memcpy(points + MARGIN + n, points + MARGIN, MARGIN * sizeof *points);
}

typedef struct {
    size_t quarter; /* at which it begins */
    double first;   /* where the first frame lies, as a share of the stride */
    double step;    /* and how far on the next one */
    size_t n_frames;
} passage;

/* Play those of the waves that have this size. */
static inline void
play_size(eve_wavetable *table, const eve_cycle_size *size, const passage *p, float *out)
{
    size_t length = eve_cycle_stride_points(table->kit, size), n = length + 2 * EVE_SINC_REACH + 1;
    size_t start = MARGIN + p->quarter * size->n_points / EVE_MARKS_PER_CYCLE - EVE_SINC_REACH;
    assert(start + eve_whole_lanes(n) <= size->n_points + 2 * MARGIN);
    const float *rows[MOST_WAVES];
    for (size_t i = 0; i < MOST_WAVES; i++)
        rows[i] = (table->waves[i].size == size ? table->waves[i].points : table->silence) + start;
    if (table->n_waves == MOST_WAVES)
        table->kit->ops->mix(table->mixed, rows, (const float *const *)size->shares, n);
    else
        table->kit->ops->crossfade(table->mixed, rows[0], rows[1], size->shares[0], 1, n);
    eve_sinc_read(table->kit->sinc, table->mixed + EVE_SINC_REACH, p->first * (double)length,
                  p->step * (double)length, out, p->n_frames);
}

static bool
is_first_of_its_size(const eve_wavetable *table, size_t wave)
{
    for (size_t i = 0; i < wave; i++)
        if (table->waves[i].size == table->waves[wave].size)
            return false;
    return true;
}

void
eve_wavetable_play(eve_wavetable *table, int64_t mark, double from_frame, double to_frame,
                   float *out)
{
    int64_t first_frame = eve_ceil(from_frame);
    double step = 1 / (to_frame - from_frame);
    passage p = {eve_mark_quarter(mark), ((double)first_frame - from_frame) * step, step,
                 (size_t)(eve_ceil(to_frame) - first_frame)};
    assert(p.n_frames <= table->kit->most_points);
    play_size(table, table->waves[0].size, &p, out);
    for (size_t wave = 1; wave < table->n_waves; wave++) {
        if (is_first_of_its_size(table, wave)) {
            play_size(table, table->waves[wave].size, &p, table->extra);
            for (size_t i = 0; i < p.n_frames; i++)
                out[i] += table->extra[i];
        }
    }
}
