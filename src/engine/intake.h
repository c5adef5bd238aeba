/* The way in: cleans the channels, mixes them to one voice and tracks its pitch. Every mean is over
 * a window, so that nothing remembers the far past. */
#ifndef EVE_ENGINE_INTAKE_H
#define EVE_ENGINE_INTAKE_H

#include "engine/image.h"
#include "voice/pitch/tracker.h"

enum {
    EVE_MAX_HOP_FRAMES = 560, /* eve_hop_frames(EVE_MAX_RATE_HZ) */
    EVE_DC_HOPS = 32
};

typedef struct {
    float means[2 * EVE_DC_HOPS]; /* of the last hops; each stands twice, so that none wraps */
    float from, to;               /* across the current hop */
} eve_dc;

typedef struct {
    eve_input *input; /* whose voice it writes */
    const eve_vector_ops *ops;
    eve_tracker *tracker; /* NULL if the pitch is given */
    size_t delay_hops;    /* the tracker's */
    int64_t hop;
    float dc_window[EVE_DC_HOPS];
    eve_dc dc[EVE_MAX_CHANNELS];
    eve_image image;
    float guide[EVE_MAX_HOP_FRAMES];
} eve_intake;

typedef struct {
    /* These two are from the tracker, so delayed as it says. */
    float f0_hz;   /* 0 if unvoiced */
    bool too_high; /* it is 0 for a note above the range */
    float power;   /* of the hop just ended */
    bool dark;     /* most of that power lies below 1.7 kHz or so, as no hiss's does */
    float weights[EVE_MAX_CHANNELS]; /* of the channels, up to now */
} eve_heard;

/* Describes the input, which is yet to be allocated, from a stream's arguments. Refuses a rate or a
 * number of channels that is out of range. Release both even so. */
eve_status eve_intake_init(eve_intake *intake, eve_input *input, double rate_hz, size_t n_channels,
                           unsigned flags, eve_error *error);
void eve_intake_release(eve_intake *intake);

/* How many hops of input can affect what it hears. */
size_t eve_intake_memory_hops(const eve_intake *intake);

/* Begin at this hop of the song, as if after silence. */
void eve_intake_restart(eve_intake *intake, int64_t hop);

/* Take frames from `offset` on. `hops` points to where the current hop begins in each channel. */
void eve_intake_add(eve_intake *intake, const float *const *hops, size_t offset, size_t n_frames);

/* Call when the hop is full. */
eve_heard eve_intake_end_hop(eve_intake *intake, const float *const *hops);

#endif
