/* The way in: cleans the channels, mixes them to one voice and tracks its pitch. */
#ifndef EVE_ENGINE_INTAKE_H
#define EVE_ENGINE_INTAKE_H

#include "dsp/vector.h"
#include "voice/pitch/tracker.h"

enum {
    EVE_MAX_HOP_FRAMES = 560 /* eve_hop_frames(EVE_MAX_RATE_HZ) */
};

typedef struct {
    float dry[EVE_MAX_HOP_FRAMES];   /* the input, with 0 for what is not finite */
    float voice[EVE_MAX_HOP_FRAMES]; /* the same without DC, and bounded */
    float dc, dc_slope, dc_target;
    double shared; /* the slow mean of its product with the loudest channel */
    double power;
} eve_intake_channel;

typedef struct {
    size_t n_channels, hop_frames;
    const eve_vector_ops *ops;
    eve_tracker *tracker;
    eve_intake_channel *channels; /* the current hop */
    uint64_t n_hops;
    float weights[EVE_MAX_CHANNELS]; /* as eve_input's */
    float guide[EVE_MAX_HOP_FRAMES];
} eve_intake;

typedef struct {
    float f0_hz; /* from the tracker, so delayed as it says; 0 if unvoiced */
    float power; /* of the hop just ended */
} eve_heard;

/* Refuses a rate or a number of channels that is out of range. Release it even so. */
eve_status eve_intake_init(eve_intake *intake, double rate_hz, size_t n_channels, bool live,
                           eve_error *error);
void eve_intake_release(eve_intake *intake);
void eve_intake_reset(eve_intake *intake);

/* Take interleaved frames into the current hop, from `offset` on. */
void eve_intake_add(eve_intake *intake, const float *in, size_t offset, size_t n_frames);

/* Call when the hop is full. */
eve_heard eve_intake_end_hop(eve_intake *intake);

#endif
