#include "import/song/song.h"

#include <math.h>
#include <stdlib.h>

#include "base/error.h"
#include "curve/curve.h"
#include "import/text/quantity.h"

typedef struct {
    size_t track;
    double start_tick, end_tick, amount;
} song_note;

typedef struct {
    size_t track;
    size_t first, end; /* in the song's points */
} song_stroke;

eve_song
eve_song_empty(void)
{
    return (eve_song){
        .tempos = EVE_TEMPO_LIST,
        .tracks = EVE_LIST(eve_track, EVE_MAX_TRACKS, "tracks"),
        .notes = EVE_LIST(song_note, EVE_MAX_REGIONS, "notes"),
        .strokes = EVE_LIST(song_stroke, EVE_MAX_SONG_ITEMS, "parts"),
        .points = EVE_LIST(eve_song_point, EVE_MAX_POINTS, "points"),
    };
}

void
eve_song_clear(eve_song *song)
{
    free(song->tempos.items);
    free(song->tracks.items);
    free(song->notes.items);
    free(song->strokes.items);
    free(song->points.items);
}

eve_status
eve_parse_ticks(eve_span text, double *ticks, eve_error *error)
{
    if (!eve_parse_number(text, ticks) || fabs(*ticks) > INT32_MAX)
        return eve_fail(
            error, EVE_ERR_FORMAT,
            "'%.*s' is not a number that a song can hold; save it again from its editor",
            EVE_SHOW(eve_span_trim(text)));
    return EVE_OK;
}

static bool
ends_in(eve_span letters, const char *name)
{
    size_t length = strlen(name);
    return letters.length >= length &&
           eve_span_begins(eve_span_after(letters, letters.length - length), name);
}

size_t
eve_growl_flag_index(eve_span letters)
{
    /* Of eve-resampler, moresampler, hifisampler, straycat-rs and PyRwu, SillySampler, and
     * ESPER-Utau. */
    static const char names[EVE_N_GROWL_FLAGS][4] = {"Eg", "MG", "HG", "gw", "sg", "gro"};
    if (ends_in(letters, "Msg")) /* moresampler's Ms, then the gender */
        return EVE_N_GROWL_FLAGS;
    size_t i = 0;
    while (i < EVE_N_GROWL_FLAGS && !ends_in(letters, names[i]))
        i++;
    return i;
}

eve_status
eve_song_reach_track(eve_song *song, size_t track, eve_error *error)
{
    eve_status status = EVE_OK;
    while (song->tracks.count <= track && !status)
        status = eve_list_add(&song->tracks, &(eve_track){0}, error);
    return status;
}

static eve_track *
track_at(eve_song *song, size_t track)
{
    return (eve_track *)song->tracks.items + track;
}

void
eve_song_name_track(eve_song *song, size_t track, eve_span name)
{
    eve_track *named = track_at(song, track);
    eve_span_copy(eve_span_trim(name), named->name, sizeof named->name);
}

eve_status
eve_song_add_note(eve_song *song, size_t track, double start_tick, double end_tick, double amount,
                  eve_error *error)
{
    if (amount == 0 || end_tick <= start_tick)
        return EVE_OK;
    track_at(song, track)->has_growl = true;
    return eve_list_add(&song->notes, &(song_note){track, start_tick, end_tick, amount}, error);
}

eve_status
eve_song_add_point(eve_song *song, double tick, double amount, eve_error *error)
{
    return eve_list_add(&song->points, &(eve_song_point){tick, amount}, error);
}

eve_status
eve_song_add_step(eve_song *song, double tick, double from, double to, eve_error *error)
{
    if (from == to)
        return EVE_OK;
    eve_status status = eve_song_add_point(song, tick, from, error);
    return status ? status : eve_song_add_point(song, tick, to, error);
}

eve_status
eve_song_end_stroke(eve_song *song, size_t track, eve_error *error)
{
    const song_stroke *strokes = song->strokes.items;
    const eve_song_point *points = song->points.items;
    size_t first = song->strokes.count ? strokes[song->strokes.count - 1].end : 0;
    bool has_growl = false;
    for (size_t i = first + 1; i < song->points.count; i++)
        has_growl |= points[i].tick > points[i - 1].tick &&
                     (points[i].amount > 0 || points[i - 1].amount > 0);
    if (!has_growl) {
        song->points.count = first;
        return EVE_OK;
    }
    track_at(song, track)->has_growl = true;
    return eve_list_add(&song->strokes, &(song_stroke){track, first, song->points.count}, error);
}

static eve_status
notes_curve(const eve_song *song, size_t track, eve_curve **out, eve_error *error)
{
    eve_list regions = EVE_LIST(eve_region, EVE_MAX_REGIONS, "notes");
    const song_note *notes = song->notes.items;
    eve_status status = EVE_OK;
    for (size_t i = 0; i < song->notes.count && !status; i++) {
        eve_region region = {eve_tempos_seconds(&song->tempos, notes[i].start_tick),
                             eve_tempos_seconds(&song->tempos, notes[i].end_tick), notes[i].amount,
                             NULL};
        if (notes[i].track == track)
            status = eve_list_add(&regions, &region, error);
    }
    if (!status)
        status = eve_curve_from_regions(regions.items, regions.count, out, error);
    free(regions.items);
    return status;
}

/* A ramp that is straight in ticks bends, in seconds, at each change of tempo on its way. */
static eve_status
add_bends(const eve_list *tempos, eve_song_point from, eve_song_point to, eve_list *points,
          eve_error *error)
{
    if (from.amount == to.amount)
        return EVE_OK;
    const eve_tempo *tempo = tempos->items;
    eve_status status = EVE_OK;
    for (size_t i = eve_tempos_find(tempos, from.tick) + 1;
         i < tempos->count && tempo[i].tick < to.tick && !status; i++) {
        double part = (tempo[i].tick - from.tick) / (to.tick - from.tick);
        status = eve_points_append(points, tempo[i].time_s,
                                   from.amount + part * (to.amount - from.amount), error);
    }
    return status;
}

/* *budget is how many points the track's strokes may still have between them. */
static eve_status
stroke_curve(const eve_song *song, song_stroke stroke, size_t *budget, eve_curve **out,
             eve_error *error)
{
    const eve_song_point *drawn = song->points.items;
    eve_list points = EVE_POINT_LIST;
    eve_status status = EVE_OK;
    for (size_t i = stroke.first; i < stroke.end && !status; i++) {
        if (i > stroke.first)
            status = add_bends(&song->tempos, drawn[i - 1], drawn[i], &points, error);
        if (!status)
            status = eve_points_append(&points, eve_tempos_seconds(&song->tempos, drawn[i].tick),
                                       drawn[i].amount, error);
    }
    if (!status && points.count > *budget)
        status = eve_fail(error, EVE_ERR_LIMIT, "the track has more than %d points; thin them out",
                          EVE_MAX_POINTS);
    if (!status) {
        *budget -= points.count;
        status = eve_curve_from_points(EVE_CURVE_AMOUNT, &points, out, error);
    }
    free(points.items);
    return status;
}

/* Merge in pairs, which keeps many parts from costing their number squared, into layers[0]. */
static eve_status
merge(eve_curve **layers, size_t n_layers, eve_error *error)
{
    for (size_t stride = 1; stride < n_layers; stride *= 2) {
        for (size_t i = 0; i + stride < n_layers; i += 2 * stride) {
            eve_curve *both;
            eve_status status = eve_curve_max(layers[i], layers[i + stride], &both, error);
            if (status)
                return status;
            eve_curve_free(layers[i]);
            eve_curve_free(layers[i + stride]);
            layers[i] = both;
            layers[i + stride] = NULL;
        }
    }
    return EVE_OK;
}

static eve_status
track_curve(const eve_song *song, size_t track, eve_curve **out, eve_error *error)
{
    eve_curve **layers = calloc(song->strokes.count + 1, sizeof(eve_curve *));
    if (!layers)
        return eve_fail_nomem(error);
    const song_stroke *strokes = song->strokes.items;
    size_t n_layers = 0, budget = EVE_MAX_POINTS;
    eve_status status = notes_curve(song, track, &layers[n_layers++], error);
    for (size_t i = 0; i < song->strokes.count && !status; i++)
        if (strokes[i].track == track)
            status = stroke_curve(song, strokes[i], &budget, &layers[n_layers++], error);
    if (!status)
        status = merge(layers, n_layers, error);
    if (!status) {
        *out = layers[0];
        layers[0] = NULL;
    }
    for (size_t i = 0; i < n_layers; i++)
        eve_curve_free(layers[i]);
    free(layers);
    return status;
}

eve_status
eve_song_curve(eve_song *song, const char *track, const char *how_to_add, eve_curve **out,
               eve_error *error)
{
    size_t chosen;
    eve_status status = eve_tracks_choose(&song->tracks, track, how_to_add, &chosen, error);
    if (!status)
        status = eve_tempos_finish(&song->tempos, song->origin_tick, error);
    return status ? status : track_curve(song, chosen, out, error);
}
