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
    size_t at = (size_t)frame & (ring->size - 1);
    memcpy(ring->samples + at, samples, n * sizeof *samples);
    if (at + n > ring->size)
        memcpy(ring->samples, ring->samples + ring->size, (at + n - ring->size) * sizeof *samples);
    if (at < ring->span)
        memcpy(ring->samples + ring->size + at, samples,
               eve_min_size(n, ring->span - at) * sizeof *samples);
}
