/* The recent past of a signal, addressed by frame number and readable without wrapping. */
#ifndef EVE_DSP_RING_H
#define EVE_DSP_RING_H

#include <assert.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct {
    float *samples; /* the first `span` of them are repeated after the end */
    size_t size;    /* a power of two */
    size_t span;
} eve_ring;

/* Keeps at least n_frames, and serves reads of up to span. False when out of memory. */
bool eve_ring_init(eve_ring *ring, size_t n_frames, size_t span);
void eve_ring_release(eve_ring *ring);
void eve_ring_clear(eve_ring *ring);

/* Store n <= span frames, the first of which has the number `frame`. */
void eve_ring_write(eve_ring *ring, int64_t frame, const float *samples, size_t n);

static inline size_t
eve_ring_slot(const eve_ring *ring, int64_t frame)
{
    assert(ring->size > 0 && (ring->size & (ring->size - 1)) == 0);
    return (size_t)frame & (ring->size - 1);
}

/* The same in place: fill up to span frames here, and then commit them. */
static inline float *
eve_ring_place(eve_ring *ring, int64_t frame)
{
    return ring->samples + eve_ring_slot(ring, frame);
}

void eve_ring_commit(eve_ring *ring, int64_t frame, size_t n);

/* The span frames from `frame` on. Frames before 0 read as silence. */
static inline const float *
eve_ring_at(const eve_ring *ring, int64_t frame)
{
    return ring->samples + eve_ring_slot(ring, frame);
}

#endif
