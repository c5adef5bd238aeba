#include "plugin/lv2/rack.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* A stream that starts in mid-note needs this long to find the pitch and fade its effect in. */
static const double SETTLE_S = 0.05;
static const double FADE_S = 0.03;

typedef struct {
    eve_stream *stream;
    size_t model;
    size_t latency_frames; /* with the padding */
} slot;

/* A running stream, and the delay that pads it. */
typedef struct {
    const slot *slot; /* NULL when idle */
    float *padding;   /* a ring */
    size_t n_padding, at;
    float controls[N_CONTROLS]; /* as the stream was last told */
} lane;

struct stream_rack {
    size_t n_channels, settle_frames, fade_frames;
    size_t padding_room;
    slot slots[N_QUALITIES][N_MODELS];
    const eve_param_info *params[N_CONTROLS];
    size_t param_models[N_CONTROLS];

    rack_settings settings;
    bool started;
    lane heard, next;
    size_t next_frames; /* for which the next lane has run */
    size_t fade_start;  /* how many of those go unheard */
    float next_audio[RACK_MOST_FRAMES * MOST_CHANNELS];
};

static bool
fill_slots(stream_rack *rack, size_t quality, double rate_hz, eve_error *error)
{
    slot *slots = rack->slots[quality];
    size_t common = 0;
    for (size_t m = 0; m < N_MODELS; m++) {
        bool live = quality == QUALITY_LIVE && eve_model_find(MODEL_NAMES[m])->runs_live;
        if (eve_stream_new(MODEL_NAMES[m], rate_hz, rack->n_channels, live ? EVE_STREAM_LIVE : 0,
                           &slots[m].stream, error) != EVE_OK)
            return false;
        slots[m].model = m;
        slots[m].latency_frames = eve_stream_latency(slots[m].stream);
        /* A model that cannot run live must not hold up those that can. */
        if ((live || quality == QUALITY_STUDIO) && slots[m].latency_frames > common)
            common = slots[m].latency_frames;
    }
    for (size_t m = 0; m < N_MODELS; m++)
        if (slots[m].latency_frames < common)
            slots[m].latency_frames = common;
    if (common * rack->n_channels > rack->padding_room)
        rack->padding_room = common * rack->n_channels;
    return true;
}

static void
find_params(stream_rack *rack)
{
    for (size_t i = CONTROL_FIRST_PARAM; i < N_CONTROLS; i++) {
        rack->params[i] = control_info(i);
        for (size_t m = 0; m < N_MODELS; m++)
            if (strcmp(MODEL_NAMES[m], CONTROLS[i].model) == 0)
                rack->param_models[i] = m;
    }
}

stream_rack *
rack_new(double rate_hz, size_t n_channels, eve_error *error)
{
    /* A stream that fails for another reason puts its own message over this. */
    snprintf(error->message, sizeof error->message, "%s", eve_status_text(EVE_ERR_NOMEM));
    stream_rack *rack = calloc(1, sizeof *rack);
    if (!rack)
        return NULL;
    rack->n_channels = n_channels;
    if (!fill_slots(rack, QUALITY_STUDIO, rate_hz, error) ||
        !fill_slots(rack, QUALITY_LIVE, rate_hz, error) ||
        !(rack->heard.padding = calloc(rack->padding_room + 1, sizeof(float))) ||
        !(rack->next.padding = calloc(rack->padding_room + 1, sizeof(float)))) {
        rack_free(rack);
        return NULL;
    }
    rack->settle_frames = (size_t)(SETTLE_S * rate_hz);
    rack->fade_frames = (size_t)(FADE_S * rate_hz);
    find_params(rack);
    return rack;
}

void
rack_free(stream_rack *rack)
{
    if (!rack)
        return;
    for (size_t q = 0; q < N_QUALITIES; q++)
        for (size_t m = 0; m < N_MODELS; m++)
            eve_stream_free(rack->slots[q][m].stream);
    free(rack->heard.padding);
    free(rack->next.padding);
    free(rack);
}

void
rack_reset(stream_rack *rack)
{
    rack->started = false;
    rack->heard.slot = rack->next.slot = NULL;
    memset(rack->heard.padding, 0, rack->padding_room * sizeof(float));
    memset(rack->next.padding, 0, rack->padding_room * sizeof(float));
}

static const slot *
wanted_slot(const stream_rack *rack)
{
    const float *controls = rack->settings.controls;
    return &rack->slots[(size_t)controls[CONTROL_QUALITY]][(size_t)controls[CONTROL_MODEL]];
}

static void
update_lane(const stream_rack *rack, lane *l)
{
    const float *controls = rack->settings.controls;
    eve_stream *stream = l->slot->stream;
    eve_stream_set_amount(stream, controls[CONTROL_ENABLED] * controls[CONTROL_AMOUNT]);
    eve_stream_set_follow(stream, (eve_follow)controls[CONTROL_FOLLOW], 0, 0);
    /* A model on its way out keeps its style: the new one was picked for its successor. */
    if (l->slot->model == (size_t)controls[CONTROL_MODEL])
        eve_stream_set_style(stream, rack->settings.style);
    for (size_t i = CONTROL_FIRST_PARAM; i < N_CONTROLS; i++) {
        const eve_param_info *param = rack->params[i];
        if (rack->param_models[i] != l->slot->model || controls[i] == l->controls[i])
            continue;
        l->controls[i] = controls[i];
        /* As a float, the end of a range may lie just outside it. */
        double value = fmin(fmax(controls[i], param->min), param->max);
        eve_stream_set_param(stream, param->name, value, NULL);
    }
}

static void
start_lane(stream_rack *rack, lane *l, const slot *wanted)
{
    l->slot = wanted;
    l->n_padding = (wanted->latency_frames - eve_stream_latency(wanted->stream)) * rack->n_channels;
    l->at = 0;
    for (size_t i = 0; i < N_CONTROLS; i++)
        l->controls[i] = NAN;
    update_lane(rack, l);
    eve_stream_reset(wanted->stream, EVE_DEFAULT_SEED);
}

void
rack_set(stream_rack *rack, const rack_settings *settings)
{
    rack->settings = *settings;
    if (!rack->started && rack->heard.slot != wanted_slot(rack))
        start_lane(rack, &rack->heard, wanted_slot(rack));
    update_lane(rack, &rack->heard);
    if (rack->next.slot)
        update_lane(rack, &rack->next);
}

static void
run_lane(const stream_rack *rack, lane *l, float *audio, size_t n_frames)
{
    eve_stream_process(l->slot->stream, audio, audio, n_frames);
    for (size_t i = 0; l->n_padding && i < n_frames * rack->n_channels; i++) {
        float sample = audio[i];
        audio[i] = l->padding[l->at];
        l->padding[l->at] = sample;
        if (++l->at == l->n_padding)
            l->at = 0;
    }
}

/* The gains sum to 1, since both streams carry the same voice. */
static void
fade(const stream_rack *rack, float *audio, size_t n_frames)
{
    size_t start = rack->fade_start;
    for (size_t i = 0; i < n_frames; i++) {
        if (rack->next_frames + i < start)
            continue;
        float along = (float)(rack->next_frames + i - start) / (float)rack->fade_frames;
        float gain = along * along * (3 - 2 * along);
        for (size_t k = i * rack->n_channels; k < (i + 1) * rack->n_channels; k++)
            audio[k] += gain * (rack->next_audio[k] - audio[k]);
    }
}

/* Run both lanes, no further than the end of the fade. Returns the frames done. */
static size_t
run_switch(stream_rack *rack, float *audio, size_t n_frames)
{
    size_t left = rack->fade_start + rack->fade_frames - rack->next_frames;
    size_t n = n_frames < left ? n_frames : left;
    memcpy(rack->next_audio, audio, n * rack->n_channels * sizeof *audio);
    run_lane(rack, &rack->heard, audio, n);
    run_lane(rack, &rack->next, rack->next_audio, n);
    fade(rack, audio, n);
    rack->next_frames += n;
    if (n == left) {
        lane old = rack->heard;
        rack->heard = rack->next;
        rack->next = old;
        rack->next.slot = NULL;
    }
    return n;
}

/* One switch at a time: no more than two streams run, however fast the controls move. */
void
rack_process(stream_rack *rack, float *audio, size_t n_frames)
{
    while (n_frames > 0) {
        rack->started = true;
        if (!rack->next.slot) {
            const slot *wanted = wanted_slot(rack);
            if (wanted == rack->heard.slot) {
                run_lane(rack, &rack->heard, audio, n_frames);
                return;
            }
            start_lane(rack, &rack->next, wanted);
            rack->next_frames = 0;
            rack->fade_start = wanted->latency_frames + rack->settle_frames;
        }
        size_t n = run_switch(rack, audio, n_frames);
        audio += n * rack->n_channels;
        n_frames -= n;
    }
}

size_t
rack_latency(const stream_rack *rack)
{
    if (rack->next.slot && rack->next_frames >= rack->fade_start + rack->fade_frames / 2)
        return rack->next.slot->latency_frames;
    return rack->heard.slot->latency_frames;
}

/* An idle stream gets its style anew, and is reset, before it runs again. */
bool
rack_uses_style(const stream_rack *rack, const eve_style *style)
{
    return (rack->heard.slot && eve_stream_uses_style(rack->heard.slot->stream, style)) ||
           (rack->next.slot && eve_stream_uses_style(rack->next.slot->stream, style));
}
