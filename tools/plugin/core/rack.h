/* What both plug-ins are built on. A rack plays one of several streams, and goes from one to
 * another or from one place in the song to another without a click. own.h brings it the user's own
 * style, which source.h reads from a file. The shells only turn their host's controls into
 * rack_settings.
 *
 * A host shifts tracks whenever a latency changes, so the streams of one group are delayed to match
 * its slowest. Only the stream in use runs. When another is wanted, it starts on the same input,
 * unheard until its output has arrived and settled, and then the two are cross-faded.
 *
 * Every function but rack_new and rack_free is for the audio thread. */
#ifndef EVE_TOOLS_PLUGIN_CORE_RACK_H
#define EVE_TOOLS_PLUGIN_CORE_RACK_H

#include "eve.h"

enum {
    MOST_CHANNELS = 2,
    MOST_TAKES = 100,
    RACK_MOST_PARAMS = 12
};

typedef struct stream_rack stream_rack;

typedef struct {
    const char *model;
    bool live;
    size_t group;
} rack_slot;

typedef struct {
    size_t slot;
    double amount;
    eve_follow follow;
    uint64_t seed;
    /* These are for the slot's model. Name the same parameters each time. */
    const eve_style *style; /* borrowed */
    size_t n_params;
    eve_setting_info params[RACK_MOST_PARAMS];
} rack_settings;

/* NULL on failure. */
stream_rack *rack_new(const rack_slot *slots, size_t n_slots, double rate_hz, size_t n_channels,
                      eve_error *error);
void rack_free(stream_rack *rack);

/* Forget all audio, and go to time 0. Until the next frame, settings take effect at once. */
void rack_reset(stream_rack *rack);

/* The settings from the next frame on. */
void rack_set(stream_rack *rack, const rack_settings *settings);

/* Tell where the host's transport is at the next frame, which may be before the song's start. When
 * it starts, or jumps under a live stream, the audio in flight plays out, and what follows is that
 * of a fresh stream at that place. */
void rack_locate(stream_rack *rack, bool playing, int64_t frame);

/* After at least one rack_set. Inputs and outputs may share buffers in any way. */
void rack_process(stream_rack *rack, const float *const *in, float *const *out, size_t n_frames);

/* Those of the stream being heard; in a cross-fade, of the louder one. */
size_t rack_latency(const stream_rack *rack);
const eve_meter_info *rack_meter(const stream_rack *rack);

bool rack_uses_style(const stream_rack *rack, const eve_style *style);

#endif
