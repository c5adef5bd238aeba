/* One instance of the VST3 and CLAP plug-in: eight controls (controls.h) over a rack of live
 * streams, with the installed styles (installed.h) and the user's own (loader.h). plugin.cpp shows
 * it to DPF, and clap.c mends DPF's CLAP. The window (window.h) works on the same instance. */
#ifndef EVE_TOOLS_PLUGIN_DPF_EFFECT_H
#define EVE_TOOLS_PLUGIN_DPF_EFFECT_H

#include "plugin/dpf/controls.h"
#include "plugin/dpf/loader.h"

enum {
    TRACE_POINTS = 200 /* 20 ms apart */
};

typedef struct effect effect;

typedef struct {
    float f0_hz, amount; /* as in eve_meter_info */
} trace_point;

/* Everything that a window shows. */
typedef struct {
    float controls[N_CONTROLS];
    knob knobs[N_KNOBS];
    trace_point trace[TRACE_POINTS]; /* the oldest first */
    float progress;                  /* as loader_progress gives it */
    char summary[EVE_MAX_SUMMARY_BYTES + 1];
    const char *trouble; /* why the sound is not the chosen one; NULL if it is */

    uint64_t own_serial;
    bool own_failed, own_has_caveat;
    char own_name[EVE_MAX_NAME_BYTES + 1]; /* "" if there is none */
    eve_error own_status;
} effect_view;

/* ---- Off the audio thread ---- */

/* NULL when out of memory. */
effect *effect_new(void);
void effect_free(effect *e);

/* Call it before processing, and never during. At a rate that eve cannot take, the voice passes
 * unchanged, and the window and standard error say why. */
void effect_set_rate(effect *e, double rate_hz);

/* What effect_latency gives at this rate. */
size_t effect_latency_at(double rate_hz);

/* The user's own style, for the host's project, to be freed; NULL if there is none. */
void *effect_save(effect *e, size_t *n_bytes);
void effect_restore(effect *e, const void *bytes, size_t n_bytes);

void effect_look(effect *e, effect_view *out);
style_loader *effect_loader(effect *e);

/* One line on a sound that is not the user's own. */
const char *effect_summary(const effect *e, size_t sound);

/* ---- On any thread ---- */

void effect_set_control(effect *e, size_t control, float value);
float effect_control(const effect *e, size_t control);
size_t effect_latency(const effect *e);

/* ---- On the audio thread ---- */

void effect_reset(effect *e);

/* Two channels. If the host's transport is playing, `frame` is its position. */
void effect_process(effect *e, const float *const *in, float *const *out, size_t n_frames,
                    bool playing, int64_t frame);

#endif
