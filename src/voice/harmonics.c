#include "voice/harmonics.h"

#include <assert.h>
#include <stdlib.h>

#include "base/memory.h"

enum {
    WINDOW_QUARTERS = 2 * EVE_MARKS_PER_CYCLE
};

/* The re-timed stride that begins at a quarter. It serves every window that covers it. */
typedef struct {
    int64_t mark;
    const eve_cycle_size *size; /* NULL if it holds nothing */
    float *points;
} quarter;

struct eve_harmonics {
    const eve_cycle_kit *kit;
    quarter quarters[WINDOW_QUARTERS];
    float *storage; /* one folded period, then the quarters */
};

eve_harmonics *
eve_harmonics_new(const eve_cycle_kit *kit)
{
    eve_harmonics *harmonics = calloc(1, sizeof *harmonics);
    float *storage = eve_calloc_aligned(3 * kit->most_points, sizeof *storage);
    if (!harmonics || !storage) {
        free(harmonics);
        free(storage);
        return NULL;
    }
    harmonics->kit = kit;
    harmonics->storage = storage;
    for (size_t i = 0; i < WINDOW_QUARTERS; i++)
        harmonics->quarters[i].points =
            storage + kit->most_points + i * kit->most_points / EVE_MARKS_PER_CYCLE;
    return harmonics;
}

void
eve_harmonics_free(eve_harmonics *harmonics)
{
    if (harmonics)
        free(harmonics->storage);
    free(harmonics);
}

void
eve_harmonics_forget(eve_harmonics *harmonics)
{
    for (size_t i = 0; i < WINDOW_QUARTERS; i++)
        harmonics->quarters[i].size = NULL;
}

static inline const float *
retimed(eve_harmonics *harmonics, const eve_ring *signal, const eve_marks *marks, int64_t mark,
        const eve_cycle_size *size)
{
    quarter *q = &harmonics->quarters[(size_t)mark % WINDOW_QUARTERS];
    if (q->size == size && q->mark == mark)
        return q->points;
    size_t length = eve_cycle_stride_points(harmonics->kit, size);
    double from = eve_mark_frame(marks, mark);
    int64_t whole = eve_floor(from);
    const float *source = eve_ring_at(signal, whole - EVE_SINC_REACH) + EVE_SINC_REACH;
    eve_sinc_read(harmonics->kit->sinc, source, from - (double)whole,
                  (eve_mark_frame(marks, mark + harmonics->kit->stride) - from) / (double)length,
                  q->points, length);
    q->size = size;
    q->mark = mark;
    return q->points;
}

void
eve_harmonics_measure(eve_harmonics *harmonics, const eve_ring *signal, const eve_marks *marks,
                      int64_t mark, const eve_cycle_size *size, eve_complex *bins)
{
    size_t stride = (size_t)harmonics->kit->stride, length = size->n_points / EVE_MARKS_PER_CYCLE;
    assert(eve_mark_quarter(mark) % stride == 0);
    float *folded = harmonics->storage, scale = 1 / (float)size->n_points;
    for (size_t i = 0; i < EVE_MARKS_PER_CYCLE; i += stride) {
        int64_t late = mark + (int64_t)i;
        const float *rising = retimed(harmonics, signal, marks, late - EVE_MARKS_PER_CYCLE, size);
        const float *falling = retimed(harmonics, signal, marks, late, size);
        harmonics->kit->ops->crossfade(folded + eve_mark_quarter(late) * length, falling, rising,
                                       size->rise + i * length, scale, stride * length);
    }
    eve_fft_forward(size->fft, folded, bins);
}
