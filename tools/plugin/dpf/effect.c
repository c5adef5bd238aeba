#include "plugin/dpf/effect.h"

#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "cli/params.h"
#include "plugin/dpf/installed.h"

enum {
    N_SLOTS = N_SOUNDS - SOUND_OWN /* the morph, then the models */
};

static const double TRACE_STEP_S = 0.02;

struct effect {
    _Atomic float controls[N_CONTROLS];
    knob knobs[N_SLOTS][N_KNOBS];
    eve_style *const *installed;
    own_keeper *keeper;
    style_loader *loader;

    stream_rack *rack; /* NULL if the rate is refused */
    atomic_bool refused;
    atomic_size_t latency_frames;

    size_t step_frames, until_point_frames;
    _Atomic float f0s_hz[TRACE_POINTS], amounts[TRACE_POINTS]; /* rings */
    atomic_size_t oldest_point;
};

effect *
effect_new(void)
{
    effect *e = calloc(1, sizeof *e);
    if (!e)
        return NULL;
    e->installed = installed_acquire();
    if (!(e->keeper = own_new()) || !(e->loader = loader_new(e->keeper))) {
        effect_free(e);
        return NULL;
    }
    for (size_t i = 0; i < N_CONTROLS; i++)
        e->controls[i] = (float)CONTROLS[i].info.initial;
    for (size_t slot = 0; slot < N_SLOTS; slot++)
        for (size_t k = 0; k < N_KNOBS; k++)
            e->knobs[slot][k] = sound_knob(SOUND_OWN + slot, FIRST_KNOB + k);
    return e;
}

void
effect_free(effect *e)
{
    if (!e)
        return;
    loader_free(e->loader);
    rack_free(e->rack);
    own_free(e->keeper);
    installed_release();
    free(e);
}

static stream_rack *
new_rack(double rate_hz, eve_error *error)
{
    rack_slot slots[N_SLOTS];
    for (size_t slot = 0; slot < N_SLOTS; slot++)
        slots[slot] = (rack_slot){sound_model(SOUND_OWN + slot), true, 0};
    return rack_new(slots, N_SLOTS, rate_hz, MOST_CHANNELS, error);
}

void
effect_set_rate(effect *e, double rate_hz)
{
    eve_error error;
    rack_free(e->rack);
    e->rack = new_rack(rate_hz, &error);
    e->refused = !e->rack;
    e->latency_frames = e->rack ? rack_latency(e->rack) : 0;
    if (e->rack)
        e->step_frames = e->until_point_frames = (size_t)(TRACE_STEP_S * rate_hz);
    else
        fprintf(stderr, "eve: %s; the voice passes unchanged\n", error.message);
}

size_t
effect_latency_at(double rate_hz)
{
    stream_rack *rack = new_rack(rate_hz, NULL);
    size_t latency_frames = rack ? rack_latency(rack) : 0;
    rack_free(rack);
    return latency_frames;
}

size_t
effect_latency(const effect *e)
{
    return e->latency_frames;
}

void
effect_set_control(effect *e, size_t control, float value)
{
    e->controls[control] = (float)param_legal(&CONTROLS[control].info, value);
}

float
effect_control(const effect *e, size_t control)
{
    return e->controls[control];
}

/* ---- Sounds ---- */

static size_t
slot_of(size_t sound)
{
    return sound < SOUND_FIRST_MODEL ? 0 : sound - SOUND_OWN;
}

/* NULL for a model, or if it is missing. */
static const eve_style *
chosen_style(const effect *e, size_t sound, const own_style *own)
{
    return sound < SOUND_OWN ? e->installed[sound] : sound == SOUND_OWN ? own->titled.style : NULL;
}

/* Gives the style that plays, with what the knobs do to it. */
static const eve_style *
find_sound(const effect *e, size_t sound, const own_style *own, knob knobs[N_KNOBS])
{
    memcpy(knobs, e->knobs[slot_of(sound)], sizeof e->knobs[0]);
    if (sound >= SOUND_FIRST_MODEL)
        return NULL;
    const eve_style *style = chosen_style(e, sound, own);
    style = style ? style : e->installed[SOUND_DEFAULT];
    for (size_t k = 0; k < N_KNOBS; k++)
        knobs[k].setting = param_of_style(knobs[k].param, style);
    return style;
}

const char *
effect_summary(const effect *e, size_t sound)
{
    if (sound >= SOUND_FIRST_MODEL)
        return eve_model_find(sound_model(sound))->summary;
    return sound < SOUND_OWN && e->installed[sound]
               ? eve_style_describe(e->installed[sound])->summary
               : "";
}

/* ---- The audio thread ---- */

void
effect_reset(effect *e)
{
    if (e->rack)
        rack_reset(e->rack);
}

static void
set_rack(effect *e)
{
    size_t sound = (size_t)e->controls[CONTROL_SOUND];
    knob knobs[N_KNOBS];
    rack_settings settings = {.slot = slot_of(sound),
                              .amount =
                                  e->controls[CONTROL_BYPASS] > 0 ? 0 : e->controls[CONTROL_AMOUNT],
                              .follow = (eve_follow)e->controls[CONTROL_FOLLOW],
                              .seed = (uint64_t)e->controls[CONTROL_TAKE],
                              .style = find_sound(e, sound, own_take(e->keeper, e->rack), knobs)};
    for (size_t k = 0; k < N_KNOBS; k++)
        if (knobs[k].param)
            settings.params[settings.n_params++] = (eve_setting_info){
                knobs[k].param->name, knob_to_param(&knobs[k], e->controls[FIRST_KNOB + k])};
    rack_set(e->rack, &settings);
}

static void
add_point(effect *e)
{
    const eve_meter_info *meter = rack_meter(e->rack);
    size_t at = e->oldest_point;
    e->f0s_hz[at] = (float)meter->f0_hz;
    e->amounts[at] = (float)meter->amount;
    e->oldest_point = (at + 1) % TRACE_POINTS;
    e->until_point_frames = e->step_frames;
}

void
effect_process(effect *e, const float *const *in, float *const *out, size_t n_frames, bool playing,
               int64_t frame)
{
    if (!e->rack) {
        for (size_t c = 0; c < MOST_CHANNELS; c++)
            memmove(out[c], in[c], n_frames * sizeof(float));
        return;
    }
    set_rack(e);
    rack_locate(e->rack, playing, frame);
    for (size_t at = 0, n; at < n_frames; at += n) {
        n = n_frames - at < e->until_point_frames ? n_frames - at : e->until_point_frames;
        rack_process(e->rack, (const float *const[]){in[0] + at, in[1] + at},
                     (float *const[]){out[0] + at, out[1] + at}, n);
        if ((e->until_point_frames -= n) == 0)
            add_point(e);
    }
}

/* ---- The project and the window ---- */

typedef struct {
    void *bytes;
    size_t n_bytes;
} package;

static void
pack_own(const own_style *own, void *context)
{
    package *p = context;
    if (own->titled.style)
        p->bytes = source_pack(&own->titled, &p->n_bytes);
}

void *
effect_save(effect *e, size_t *n_bytes)
{
    package p = {0};
    own_look(e->keeper, pack_own, &p);
    *n_bytes = p.n_bytes;
    return p.bytes;
}

static void
report_failure(const own_style *own, void *context)
{
    (void)context;
    if (own->failed)
        fprintf(stderr, "eve: %s\n", own->status.message);
}

void
effect_restore(effect *e, const void *bytes, size_t n_bytes)
{
    own_restore(e->keeper, NULL, bytes, n_bytes);
    own_look(e->keeper, report_failure, NULL);
}

style_loader *
effect_loader(effect *e)
{
    return e->loader;
}

typedef struct {
    const effect *e;
    effect_view *view;
} viewing;

static void
view_sound(const own_style *own, void *context)
{
    const effect *e = ((viewing *)context)->e;
    effect_view *view = ((viewing *)context)->view;
    size_t sound = (size_t)view->controls[CONTROL_SOUND];
    const eve_style *style = find_sound(e, sound, own, view->knobs);
    snprintf(view->summary, sizeof view->summary, "%s",
             style ? eve_style_describe(style)->summary : effect_summary(e, sound));
    if (e->refused)
        view->trouble = "The voice passes unchanged: eve needs a sample rate of 8 to 192 kHz.";
    else if (sound < SOUND_FIRST_MODEL && !chosen_style(e, sound, own))
        view->trouble = style ? "This style is not loaded, so growl plays instead."
                              : "The voice passes unchanged: there was no memory for the styles.";
    view->own_serial = own->serial;
    view->own_failed = own->failed;
    view->own_has_caveat = own->titled.style && own->titled.caveat[0];
    view->own_status = own->status;
    memcpy(view->own_name, own->titled.name, sizeof view->own_name);
}

/* Padding is zeroed too, so that two views can be compared as bytes. */
void
effect_look(effect *e, effect_view *out)
{
    memset(out, 0, sizeof *out);
    out->progress = loader_progress(e->loader);
    for (size_t i = 0; i < N_CONTROLS; i++)
        out->controls[i] = e->controls[i];
    for (size_t i = 0, oldest = e->oldest_point; i < TRACE_POINTS; i++) {
        size_t at = (oldest + i) % TRACE_POINTS;
        out->trace[i] = (trace_point){e->f0s_hz[at], e->amounts[at]};
    }
    own_look(e->keeper, view_sound, &(viewing){e, out});
}
