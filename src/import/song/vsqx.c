/* VOCALOID 4's .vsqx. Growl is the controller W, 0 to 127, and each value holds until the next. */
#include <math.h>
#include <stdlib.h>

#include "base/error.h"
#include "import/song/readers.h"
#include "import/song/song.h"
#include "import/song/xml.h"

enum {
    DOCUMENT,
    VSQ3,
    VSQ4,
    MASTER,
    RESOLUTION,
    LEAD_IN_BARS,
    METRE,
    METRE_BAR,
    METRE_BEATS,
    METRE_UNIT,
    TEMPO,
    TEMPO_TICK,
    TEMPO_VALUE,
    TRACK,
    TRACK_NAME,
    PART,
    PART_TICK,
    PART_LENGTH,
    EVENT,
    EVENT_TICK,
    EVENT_GROWL,
    N_ELEMENTS
};

static const eve_xml_element SCHEMA[N_ELEMENTS] = {
    [VSQ3] = {DOCUMENT, "vsq3", NULL},
    [VSQ4] = {DOCUMENT, "vsq4", NULL},
    [MASTER] = {VSQ4, "masterTrack", NULL},
    [RESOLUTION] = {MASTER, "resolution", NULL},
    [LEAD_IN_BARS] = {MASTER, "preMeasure", NULL},
    [METRE] = {MASTER, "timeSig", NULL},
    [METRE_BAR] = {METRE, "m", NULL},
    [METRE_BEATS] = {METRE, "nu", NULL},
    [METRE_UNIT] = {METRE, "de", NULL},
    [TEMPO] = {MASTER, "tempo", NULL},
    [TEMPO_TICK] = {TEMPO, "t", NULL},
    [TEMPO_VALUE] = {TEMPO, "v", NULL},
    [TRACK] = {VSQ4, "vsTrack", NULL},
    [TRACK_NAME] = {TRACK, "name", NULL},
    [PART] = {TRACK, "vsPart", NULL},
    [PART_TICK] = {PART, "t", NULL},
    [PART_LENGTH] = {PART, "playTime", NULL},
    [EVENT] = {PART, "cc", NULL},
    [EVENT_TICK] = {EVENT, "t", NULL},
    [EVENT_GROWL] = {EVENT, "v", "W"},
};

enum {
    FULL_GROWL = 127
};

/* A growl event at a tick, or the ticks in a bar from some bar on. */
typedef struct {
    double at, value;
    size_t index;
} change;

typedef struct {
    eve_song song;
    double number[N_ELEMENTS]; /* of each element read and not yet used; else NaN */
    eve_list metres, events;   /* of change */
    size_t track;
} vsqx_reader;

static int
by_position(const void *left, const void *right)
{
    const change *a = left, *b = right;
    return a->at != b->at ? EVE_ORDER(a->at, b->at) : EVE_ORDER(a->index, b->index);
}

/* Use up the numbers of `count` elements with consecutive ids, all of which must have been read. */
static eve_status
take(vsqx_reader *r, int first, int count, double *numbers, eve_error *error)
{
    for (int id = first; id < first + count; id++) {
        if (isnan(r->number[id]))
            return eve_fail(error, EVE_ERR_FORMAT,
                            "<%s> has no <%s>; save the song again from its editor",
                            SCHEMA[SCHEMA[id].parent].name, SCHEMA[id].name);
        numbers[id - first] = r->number[id];
        r->number[id] = NAN;
    }
    return EVE_OK;
}

static eve_status
end_metre(vsqx_reader *r, eve_error *error)
{
    double n[3] = {0};
    eve_status status = take(r, METRE_BAR, 3, n, error);
    if (status)
        return status;
    double bar = n[0], beats = n[1], unit = n[2];
    if (bar < 0 || beats < 1 || unit < 1)
        return eve_fail(error, EVE_ERR_FORMAT, "the metre is impossible; correct it in the editor");
    change metre = {bar, 4 * EVE_TICKS_PER_BEAT * beats / unit, r->metres.count};
    return eve_list_add(&r->metres, &metre, error);
}

static eve_status
end_tempo(vsqx_reader *r, eve_error *error)
{
    double n[2] = {0};
    eve_status status = take(r, TEMPO_TICK, 2, n, error);
    return status ? status : eve_tempos_add(&r->song.tempos, n[0], n[1] / 100, error);
}

/* The audio starts where the lead-in bars end. */
static eve_status
end_master(vsqx_reader *r, eve_error *error)
{
    if (!isnan(r->number[RESOLUTION]) && r->number[RESOLUTION] != EVE_TICKS_PER_BEAT)
        return eve_fail(error, EVE_ERR_FORMAT,
                        "the resolution is not %d; save the song again from its editor",
                        EVE_TICKS_PER_BEAT);
    double n_bars = fmax(r->number[LEAD_IN_BARS], 0), ticks = 0;
    eve_list_sort(&r->metres, by_position);
    const change *metres = r->metres.items;
    change current = {0, 4 * EVE_TICKS_PER_BEAT, 0};
    for (size_t i = 0; i < r->metres.count && metres[i].at < n_bars; i++) {
        ticks += (metres[i].at - current.at) * current.value;
        current = metres[i];
    }
    r->song.origin_tick = ticks + (n_bars - current.at) * current.value;
    r->metres.count = 0;
    return EVE_OK;
}

static eve_status
end_event(vsqx_reader *r, eve_error *error)
{
    if (isnan(r->number[EVENT_GROWL])) {
        r->number[EVENT_TICK] = NAN;
        return EVE_OK;
    }
    double n[2] = {0};
    eve_status status = take(r, EVENT_TICK, 2, n, error);
    if (status)
        return status;
    if (n[1] < 0 || n[1] > FULL_GROWL)
        return eve_fail(error, EVE_ERR_FORMAT, "the growl is not from 0 to %d", FULL_GROWL);
    return eve_list_add(&r->events, &(change){n[0], n[1] / FULL_GROWL, r->events.count}, error);
}

/* A part starts from 0, and its last value stops at its end, whatever events lie beyond. */
static eve_status
end_part(vsqx_reader *r, eve_error *error)
{
    double n[2] = {0}, amount = 0;
    eve_status status = take(r, PART_TICK, 2, n, error);
    double start_tick = n[0], n_ticks = fmax(n[1], 0);
    eve_list_sort(&r->events, by_position);
    const change *events = r->events.items;
    for (size_t i = 0; i < r->events.count && events[i].at < n_ticks && !status; i++) {
        status = eve_song_add_step(&r->song, start_tick + fmax(events[i].at, 0), amount,
                                   events[i].value, error);
        amount = events[i].value;
    }
    r->events.count = 0;
    if (!status)
        status = eve_song_add_step(&r->song, start_tick + n_ticks, amount, 0, error);
    if (!status)
        status = eve_song_reach_track(&r->song, r->track, error);
    return status ? status : eve_song_end_stroke(&r->song, r->track, error);
}

static eve_status
name_track(vsqx_reader *r, eve_span name, eve_error *error)
{
    eve_status status = eve_song_reach_track(&r->song, r->track, error);
    if (!status)
        eve_song_name_track(&r->song, r->track, name);
    return status;
}

static eve_status
on_element(void *reader, int id, eve_span text, eve_error *error)
{
    vsqx_reader *r = reader;
    switch (id) {
    case VSQ3:
        r->number[VSQ3] = 1;
        return EVE_OK;
    case VSQ4:
        return EVE_OK;
    case MASTER:
        return end_master(r, error);
    case METRE:
        return end_metre(r, error);
    case TEMPO:
        return end_tempo(r, error);
    case TRACK:
        return eve_song_reach_track(&r->song, r->track++, error);
    case TRACK_NAME:
        return name_track(r, text, error);
    case PART:
        return end_part(r, error);
    case EVENT:
        return end_event(r, error);
    default:
        return eve_parse_ticks(text, &r->number[id], error);
    }
}

eve_status
eve_read_vsqx(eve_span text, const char *track, eve_curve **out, eve_error *error)
{
    vsqx_reader r = {.song = eve_song_empty(),
                     .metres = EVE_LIST(change, EVE_MAX_SONG_ITEMS, "changes of metre"),
                     .events = EVE_LIST(change, EVE_MAX_POINTS / 2, "growl events in a part")};
    for (size_t id = 0; id < N_ELEMENTS; id++)
        r.number[id] = NAN;
    eve_status status = eve_xml_read(text, SCHEMA, N_ELEMENTS, on_element, &r, error);
    free(r.metres.items);
    free(r.events.items);
    const char *how_to_add = isnan(r.number[VSQ3])
                                 ? "draw the growl parameter (GWL) in the editor"
                                 : "it is from VOCALOID 3, and growl came with VOCALOID 4";
    if (!status)
        status = eve_song_curve(&r.song, track, how_to_add, out, error);
    eve_song_clear(&r.song);
    return status;
}
