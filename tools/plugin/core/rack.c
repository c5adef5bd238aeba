#include "plugin/core/rack.h"

#include <assert.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/error.h"
#include "plugin/core/host.h"

enum {
    CHUNK_FRAMES = 256
};

/* A stream that starts in mid-note needs this long to find the pitch and fade its effect in. */
static const double SETTLE_S = 0.05;
static const double FADE_S = 0.03;
/* A transport that slips by less than this and a block is changing speed, not jumping. */
static const double SLIP_S = 0.05;

typedef struct {
    eve_stream *stream;
    size_t latency_frames; /* with the padding */
} slot;

/* A running stream. Its padding comes before it, so that a change of amount is not held up. */
typedef struct {
    const slot *slot; /* NULL when idle */
    float *padding;   /* a ring of samples */
    size_t n_padding, at;
    size_t waiting_frames; /* until the input has come through the padding */
} lane;

struct stream_rack {
    size_t n_channels, settle_frames, fade_frames, slip_frames;
    slot *slots;
    size_t n_slots;

    rack_settings settings;
    bool started;
    int64_t position; /* in the song, of the next frame */
    lane heard, next;
    size_t next_frames; /* for which the next lane has run */
    size_t fade_start;  /* how many of those go unheard */
    float next_audio[CHUNK_FRAMES * MOST_CHANNELS];

    bool told_late; /* the host gives the position of the output, not of the input */
    bool playing;
    int64_t host_frame;  /* what the host should tell next */
    size_t block_frames; /* since it last told */
    size_t quiet_frames; /* of digital silence, at the end of the input so far */
    float *tail;         /* the samples that were in flight at a jump */
    size_t n_tail, tail_at;
};

static size_t
least(size_t a, size_t b)
{
    return a < b ? a : b;
}

/* Hosts delay their automation by the latency, and a float track has no ceiling. No control sets
 * the treatment of endings. */
static bool
fill_slots(stream_rack *rack, const rack_slot *plans, double rate_hz, eve_error *error)
{
    for (size_t i = 0; i < rack->n_slots; i++) {
        unsigned flags = EVE_STREAM_UNDELAYED_AMOUNT | EVE_STREAM_NO_ENDINGS |
                         (plans[i].live ? EVE_STREAM_LIVE : 0);
        if (eve_stream_new(plans[i].model, rate_hz, rack->n_channels, flags, &rack->slots[i].stream,
                           error) != EVE_OK)
            return false;
        eve_stream_set_ceiling(rack->slots[i].stream, INFINITY);
    }
    for (size_t i = 0; i < rack->n_slots; i++)
        for (size_t k = 0; k < rack->n_slots; k++) {
            size_t latency = eve_stream_latency(rack->slots[k].stream);
            if (plans[k].group == plans[i].group && latency > rack->slots[i].latency_frames)
                rack->slots[i].latency_frames = latency;
        }
    return true;
}

static bool
allocate_delays(stream_rack *rack)
{
    size_t n = 1;
    for (size_t i = 0; i < rack->n_slots; i++)
        if (rack->slots[i].latency_frames * rack->n_channels > n)
            n = rack->slots[i].latency_frames * rack->n_channels;
    return (rack->heard.padding = calloc(n, sizeof(float))) &&
           (rack->next.padding = calloc(n, sizeof(float))) &&
           (rack->tail = calloc(n, sizeof(float)));
}

stream_rack *
rack_new(const rack_slot *slots, size_t n_slots, double rate_hz, size_t n_channels,
         eve_error *error)
{
    assert(n_channels <= MOST_CHANNELS);
    /* A stream that fails for another reason puts its own message over this. */
    eve_error_set(error, "%s", eve_status_text(EVE_ERR_NOMEM));
    stream_rack *rack = calloc(1, sizeof *rack);
    if (!rack)
        return NULL;
    rack->n_channels = n_channels;
    rack->slots = calloc(n_slots, sizeof *rack->slots);
    rack->n_slots = rack->slots ? n_slots : 0;
    if (!rack->slots || !fill_slots(rack, slots, rate_hz, error) || !allocate_delays(rack)) {
        rack_free(rack);
        return NULL;
    }
    /* No format says which. A wrong guess gives another take, and nothing worse. */
    rack->told_late = host_is_ardour();
    rack->settle_frames = (size_t)(SETTLE_S * rate_hz);
    rack->fade_frames = (size_t)(FADE_S * rate_hz);
    rack->slip_frames = (size_t)(SLIP_S * rate_hz);
    return rack;
}

void
rack_free(stream_rack *rack)
{
    if (!rack)
        return;
    for (size_t i = 0; i < rack->n_slots; i++)
        eve_stream_free(rack->slots[i].stream);
    free(rack->slots);
    free(rack->heard.padding);
    free(rack->next.padding);
    free(rack->tail);
    free(rack);
}

void
rack_reset(stream_rack *rack)
{
    rack->started = rack->playing = false;
    rack->heard.slot = rack->next.slot = NULL;
    rack->position = 0;
    rack->n_tail = rack->tail_at = 0;
}

/* ---- Lanes ---- */

static const slot *
wanted_slot(const stream_rack *rack)
{
    assert(rack->settings.slot < rack->n_slots);
    return &rack->slots[rack->settings.slot];
}

static void
update_lane(const stream_rack *rack, const lane *l)
{
    const rack_settings *settings = &rack->settings;
    eve_stream *stream = l->slot->stream;
    eve_stream_set_amount(stream, settings->amount);
    eve_stream_set_follow(stream, settings->follow, 0, 0);
    eve_stream_set_seed(stream, settings->seed);
    /* A model on its way out keeps the rest, which was picked for its successor. */
    if (l->slot != wanted_slot(rack))
        return;
    eve_stream_set_style(stream, settings->style);
    for (size_t i = 0; i < settings->n_params; i++)
        eve_stream_set_param(stream, settings->params[i].name, settings->params[i].value, NULL);
}

static void
start_lane(stream_rack *rack, lane *l)
{
    l->slot = wanted_slot(rack);
    eve_stream *stream = l->slot->stream;
    l->waiting_frames = l->slot->latency_frames - eve_stream_latency(stream);
    l->n_padding = l->waiting_frames * rack->n_channels;
    l->at = 0;
    memset(l->padding, 0, l->n_padding * sizeof *l->padding);
    update_lane(rack, l);
    eve_stream_seek(stream, rack->position > 0 ? (uint64_t)rack->position : 0);
}

static void
run_lane(const stream_rack *rack, lane *l, float *audio, size_t n_frames)
{
    assert(l->at < l->n_padding || l->n_padding == 0);
    for (size_t i = 0; l->n_padding && i < n_frames * rack->n_channels; i++) {
        float sample = audio[i];
        audio[i] = l->padding[l->at];
        l->padding[l->at] = sample;
        if (++l->at == l->n_padding)
            l->at = 0;
    }
    size_t waited = least(l->waiting_frames, n_frames);
    l->waiting_frames -= waited;
    audio += waited * rack->n_channels;
    eve_stream_process(l->slot->stream, audio, audio, n_frames - waited);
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
    size_t n = least(least(n_frames, left), CHUNK_FRAMES);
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

/* In place. One switch at a time: no more than two streams run, however fast the controls move. */
static void
run_lanes(stream_rack *rack, float *audio, size_t n_frames)
{
    while (n_frames > 0) {
        rack->started = true;
        if (!rack->next.slot && wanted_slot(rack) != rack->heard.slot) {
            start_lane(rack, &rack->next);
            rack->next_frames = 0;
            rack->fade_start = rack->next.slot->latency_frames + rack->settle_frames;
        }
        size_t n = n_frames;
        if (rack->next.slot)
            n = run_switch(rack, audio, n_frames);
        else
            run_lane(rack, &rack->heard, audio, n);
        audio += n * rack->n_channels;
        n_frames -= n;
        rack->position += (int64_t)n;
    }
}

void
rack_set(stream_rack *rack, const rack_settings *settings)
{
    rack->settings = *settings;
    if (!rack->started && rack->heard.slot != wanted_slot(rack))
        start_lane(rack, &rack->heard);
    update_lane(rack, &rack->heard);
    if (rack->next.slot)
        update_lane(rack, &rack->next);
}

/* ---- The transport ---- */

/* The tail fades to the clean voice, since that is how the fresh stream begins. What is left of an
 * earlier tail stays where it was due. */
static void
keep_tail(stream_rack *rack)
{
    float flushed[CHUNK_FRAMES * MOST_CHANNELS];
    size_t n_left = rack->n_tail - rack->tail_at;
    size_t n_wanted = rack_latency(rack) * rack->n_channels;
    memmove(rack->tail, rack->tail + rack->tail_at, n_left * sizeof *rack->tail);
    eve_stream_set_amount(rack->heard.slot->stream, 0);
    if (rack->next.slot)
        eve_stream_set_amount(rack->next.slot->stream, 0);
    for (size_t at = 0, n; at < n_wanted; at += n) {
        n = least(n_wanted - at, CHUNK_FRAMES * rack->n_channels);
        memset(flushed, 0, sizeof flushed);
        run_lanes(rack, flushed, n / rack->n_channels);
        for (size_t i = 0; i < n; i++)
            rack->tail[at + i] = flushed[i] + (at + i < n_left ? rack->tail[at + i] : 0);
    }
    rack->n_tail = n_wanted > n_left ? n_wanted : n_left;
    rack->tail_at = 0;
}

static void
jump(stream_rack *rack, int64_t frame)
{
    /* After silence there is nothing to keep, which saves the work at most starts. */
    if (rack->started && rack->quiet_frames < rack_latency(rack) + rack->settle_frames)
        keep_tail(rack);
    rack->position = frame;
    rack->started = false;
    rack->next.slot = NULL;
    start_lane(rack, &rack->heard);
}

void
rack_locate(stream_rack *rack, bool playing, int64_t frame)
{
    const int64_t farthest = INT64_MAX / 4;
    playing = playing && frame > -farthest && frame < farthest;
    bool jumped =
        playing && rack->playing &&
        llabs(frame - rack->host_frame) > (int64_t)(rack->slip_frames + rack->block_frames);
    /* A long tail is too much work for one block of each turn of a loop. */
    if ((playing && !rack->playing) || (jumped && rack_latency(rack) <= rack->slip_frames))
        jump(rack, frame + (rack->told_late ? (int64_t)rack_latency(rack) : 0));
    rack->playing = playing;
    rack->host_frame = playing ? frame : 0;
    rack->block_frames = 0;
}

static void
count_quiet(stream_rack *rack, const float *audio, size_t n_frames)
{
    size_t n_sounding = n_frames * rack->n_channels;
    while (n_sounding > 0 && audio[n_sounding - 1] == 0)
        n_sounding--;
    rack->quiet_frames = n_sounding > 0 ? 0 : least(rack->quiet_frames + n_frames, SIZE_MAX / 2);
}

/* Every input is read before any output is written. */
static void
process_chunk(stream_rack *rack, const float *const *in, float *const *out, size_t first_frame,
              size_t n_frames)
{
    float audio[CHUNK_FRAMES * MOST_CHANNELS];
    size_t n_channels = rack->n_channels;
    for (size_t c = 0; c < n_channels; c++)
        for (size_t i = 0; i < n_frames; i++)
            audio[i * n_channels + c] = in[c][first_frame + i];
    count_quiet(rack, audio, n_frames);
    run_lanes(rack, audio, n_frames);
    for (size_t i = 0; rack->tail_at < rack->n_tail && i < n_frames * n_channels; i++)
        audio[i] += rack->tail[rack->tail_at++];
    for (size_t c = 0; c < n_channels; c++)
        for (size_t i = 0; i < n_frames; i++)
            out[c][first_frame + i] = audio[i * n_channels + c];
}

void
rack_process(stream_rack *rack, const float *const *in, float *const *out, size_t n_frames)
{
    for (size_t done = 0, n; done < n_frames; done += n) {
        n = least(n_frames - done, CHUNK_FRAMES);
        /* A count-in must not change the take, which begins at time 0. */
        bool counting_in = rack->position < 0;
        if (counting_in && (int64_t)n > -rack->position)
            n = (size_t)-rack->position;
        process_chunk(rack, in, out, done, n);
        if (counting_in && rack->position == 0)
            jump(rack, 0);
    }
    rack->host_frame += (int64_t)n_frames;
    rack->block_frames += n_frames;
}

/* ---- Questions ---- */

static const slot *
louder_slot(const stream_rack *rack)
{
    if (rack->next.slot && rack->next_frames >= rack->fade_start + rack->fade_frames / 2)
        return rack->next.slot;
    return rack->heard.slot ? rack->heard.slot : wanted_slot(rack);
}

size_t
rack_latency(const stream_rack *rack)
{
    return louder_slot(rack)->latency_frames;
}

const eve_meter_info *
rack_meter(const stream_rack *rack)
{
    return eve_stream_meter(louder_slot(rack)->stream);
}

/* An idle stream gets its style anew, and drops its audio, before it runs again. */
bool
rack_uses_style(const stream_rack *rack, const eve_style *style)
{
    return (rack->heard.slot && eve_stream_uses_style(rack->heard.slot->stream, style)) ||
           (rack->next.slot && eve_stream_uses_style(rack->next.slot->stream, style));
}
