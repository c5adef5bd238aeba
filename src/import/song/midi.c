/* The growl in a MIDI file: a controller, held from event to event, or else the notes. */
#include <stdio.h>

#include "base/error.h"
#include "import/song/readers.h"
#include "import/song/smf.h"

enum {
    MODULATION_WHEEL = 1,
    ALL_SOUND_OFF = 120,
    RESET_CONTROLLERS = 121,
    ALL_NOTES_OFF = 123,
    FULL_VALUE = EVE_MIDI_VALUES - 1,
};

/* The events of one channel of one track, in order of time. */
typedef struct {
    const eve_midi_event *first, *end;
} lane;

typedef struct {
    double start_tick, amount;
    size_t n_held; /* legato may strike a key again before it is released */
} key;

static int
by_lane(const void *left, const void *right)
{
    const eve_midi_event *a = left, *b = right;
    if (a->track != b->track)
        return EVE_ORDER(a->track, b->track);
    return a->channel != b->channel ? EVE_ORDER(a->channel, b->channel)
                                    : EVE_ORDER(a->index, b->index);
}

static bool
is_control(const eve_midi_event *event, int controller)
{
    return event->is_control && event->number == controller;
}

static eve_status
add_controller(eve_smf *smf, lane events, int controller, eve_error *error)
{
    double amount = 0;
    eve_status status = EVE_OK;
    for (const eve_midi_event *e = events.first; e < events.end && !status; e++) {
        bool resets = controller == MODULATION_WHEEL && is_control(e, RESET_CONTROLLERS);
        if (!resets && !is_control(e, controller))
            continue;
        double next = resets ? 0 : (double)e->value / FULL_VALUE;
        status = eve_song_add_step(&smf->song, e->tick, amount, next, error);
        amount = next;
    }
    /* The last value holds for good, even if the file ends with it. */
    if (!status && amount > 0)
        status = eve_song_add_point(&smf->song, smf->end_tick + 1, amount, error);
    return status ? status : eve_song_end_stroke(&smf->song, events.first->track, error);
}

static eve_status
release_all(eve_song *song, size_t track, key *keys, double tick, eve_error *error)
{
    eve_status status = EVE_OK;
    for (key *k = keys; k < keys + EVE_MIDI_VALUES && !status; k++) {
        if (k->n_held > 0)
            status = eve_song_add_note(song, track, k->start_tick, tick, k->amount, error);
        k->n_held = 0;
    }
    return status;
}

static eve_status
play(eve_song *song, const eve_midi_event *e, key *k, eve_error *error)
{
    key before = *k;
    if (e->value > 0)
        *k = (key){e->tick, (double)e->value / FULL_VALUE, k->n_held + 1};
    else if (k->n_held > 0)
        k->n_held--;
    if (before.n_held == 0 || (e->value == 0 && k->n_held > 0))
        return EVE_OK;
    return eve_song_add_note(song, e->track, before.start_tick, e->tick, before.amount, error);
}

static eve_status
add_notes(eve_smf *smf, lane events, eve_error *error)
{
    key keys[EVE_MIDI_VALUES] = {0};
    size_t track = events.first->track;
    eve_status status = EVE_OK;
    for (const eve_midi_event *e = events.first; e < events.end && !status; e++) {
        if (!e->is_control)
            status = play(&smf->song, e, &keys[e->number], error);
        else if (e->number == ALL_SOUND_OFF || e->number == ALL_NOTES_OFF)
            status = release_all(&smf->song, track, keys, e->tick, error);
    }
    return status ? status : release_all(&smf->song, track, keys, smf->end_tick, error);
}

/* Add every lane's controller, or with EVE_WHEEL_OR_NOTES its notes. */
static eve_status
add_lanes(eve_smf *smf, int controller, eve_error *error)
{
    const eve_midi_event *events = smf->events.items;
    eve_status status = EVE_OK;
    for (size_t first = 0, end = 0; first < smf->events.count && !status; first = end) {
        while (end < smf->events.count && events[end].track == events[first].track &&
               events[end].channel == events[first].channel)
            end++;
        lane one = {events + first, events + end};
        status = controller == EVE_WHEEL_OR_NOTES ? add_notes(smf, one, error)
                                                  : add_controller(smf, one, controller, error);
    }
    return status;
}

/* Sequencers set the wheel to 0 at the top of any track, so only one that rises counts. */
static bool
lacks_wheel(const eve_smf *smf, const char *track)
{
    size_t chosen;
    return eve_tracks_choose(&smf->song.tracks, track, "", &chosen, NULL) == EVE_ERR_UNSUITABLE;
}

/* For a controller that never rises, name those that do. */
static void
advise(const eve_smf *smf, int controller, char *advice, size_t size)
{
    bool rises[EVE_MIDI_VALUES] = {false};
    const eve_midi_event *events = smf->events.items;
    for (size_t i = 0; i < smf->events.count; i++)
        rises[events[i].number] |= events[i].is_control && events[i].value > 0;
    snprintf(advice, size, "its controller %d never rises above 0", controller);
    const char *before = ", but these do: ";
    for (int number = 0; number < ALL_SOUND_OFF; number++) {
        if (!rises[number])
            continue;
        size_t length = strlen(advice);
        snprintf(advice + length, size - length, "%s%d", before, number);
        before = ", ";
    }
}

eve_status
eve_read_midi(eve_span bytes, const char *track, int controller, eve_curve **out, eve_error *error)
{
    char advice[800] = "give it notes, or raise the modulation wheel";
    bool is_given = controller != EVE_WHEEL_OR_NOTES;
    eve_smf smf;
    eve_status status = eve_smf_read(bytes, &smf, error);
    if (!status) {
        eve_list_sort(&smf.events, by_lane);
        status = add_lanes(&smf, is_given ? controller : MODULATION_WHEEL, error);
    }
    if (is_given)
        advise(&smf, controller, advice, sizeof advice);
    else if (!status && lacks_wheel(&smf, track))
        status = add_lanes(&smf, EVE_WHEEL_OR_NOTES, error);
    if (!status)
        status = eve_song_curve(&smf.song, track, advice, out, error);
    eve_smf_clear(&smf);
    return status;
}
