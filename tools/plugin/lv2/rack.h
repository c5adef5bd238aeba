/* A stream for every model and quality, and the way from one to another without a click.
 *
 * A host shifts tracks whenever a latency changes, so all models of one quality are delayed to
 * match the slowest. Only the stream in use runs. When another is wanted, it starts on the same
 * input, unheard until its output has arrived and settled, and then the two are cross-faded. */
#ifndef EVE_TOOLS_PLUGIN_LV2_RACK_H
#define EVE_TOOLS_PLUGIN_LV2_RACK_H

#include "plugin/lv2/ports.h"

enum {
    RACK_MOST_FRAMES = 256
};

typedef struct stream_rack stream_rack;

typedef struct {
    float controls[N_CONTROLS]; /* as control_read gives them */
    const eve_style *style;     /* for the model that the controls name; borrowed */
} rack_settings;

/* NULL on failure. Every other function but rack_free is real-time safe. */
stream_rack *rack_new(double rate_hz, size_t n_channels, eve_error *error);
void rack_free(stream_rack *rack);

/* Forget all audio. Until the next frame, settings take effect at once. */
void rack_reset(stream_rack *rack);

/* The settings from the next input frame on. */
void rack_set(stream_rack *rack, const rack_settings *settings);

/* Process up to RACK_MOST_FRAMES of interleaved audio in place, after at least one rack_set. */
void rack_process(stream_rack *rack, float *audio, size_t n_frames);

/* That of the stream being heard; in a cross-fade, of the louder one. */
size_t rack_latency(const stream_rack *rack);

bool rack_uses_style(const stream_rack *rack, const eve_style *style);

#endif
