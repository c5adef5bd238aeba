#include "dsp/ring.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "dsp/maths.h"

bool
eve_ring_init(eve_ring *ring, size_t n_frames, size_t span)
{
    ring->size = eve_next_power_of_two(eve_max_size(n_frames, span));
    ring->span = span;
    ring->samples = eve_calloc_aligned(ring->size + span, sizeof *ring->samples);
    return ring->samples != NULL;
}

void
eve_ring_release(eve_ring *ring)
{
    free(ring->samples);
    ring->samples = NULL;
}

void
eve_ring_clear(eve_ring *ring)
{
    memset(ring->samples, 0, (ring->size + ring->span) * sizeof *ring->samples);
}

void
eve_ring_write(eve_ring *ring, int64_t frame, const float *samples, size_t n)
{
    assert(n <= ring->span);
    memcpy(eve_ring_place(ring, frame), samples, n * sizeof *samples);
    eve_ring_commit(ring, frame, n);
}

void
eve_ring_commit(eve_ring *ring, int64_t frame, size_t n)
{
    assert(n <= ring->span && ring->span <= ring->size);
    size_t at = eve_ring_slot(ring, frame);
    if (at + n > ring->size)
        memcpy(ring->samples, ring->samples + ring->size, (at + n - ring->size) * sizeof(float));
    if (at < ring->span)
        memcpy(ring->samples + ring->size + at, ring->samples + at,
               eve_min_size(n, ring->span - at) * sizeof(float));
}
