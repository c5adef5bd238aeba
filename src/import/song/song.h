/* The growl in a song, in ticks: what the song readers fill in, and how it becomes a curve.
 */
#ifndef EVE_IMPORT_SONG_SONG_H
#define EVE_IMPORT_SONG_SONG_H

#include "import/song/tempo.h"
#include "import/text/span.h"

typedef struct {
    char name[256];
    bool has_growl;
} eve_track;

typedef struct {
    double tick, amount;
} eve_song_point;

typedef struct {
    eve_list tempos;
    double origin_tick; /* where the audio starts */
    eve_list tracks;    /* of eve_track */
    eve_list notes, strokes, points;
} eve_song;

eve_song eve_song_empty(void);
void eve_song_clear(eve_song *song);

/* A number of ticks, which must be of a size that sums keep exact. */
eve_status eve_parse_ticks(eve_span text, double *ticks, eve_error *error);

/* Make sure that there is a track with this index, from 0. The calls below need theirs to exist. */
eve_status eve_song_reach_track(eve_song *song, size_t track, eve_error *error);
void eve_song_name_track(eve_song *song, size_t track, eve_span name);

/* A note with one amount throughout. It is faded like a region. */
eve_status eve_song_add_note(eve_song *song, size_t track, double start_tick, double end_tick,
                             double amount, eve_error *error);

/* A stroke is a drawn curve, linear in ticks, that starts at 0 and keeps its last value. Add its
 * points or steps in order, then end it. */
eve_status eve_song_add_point(eve_song *song, double tick, double amount, eve_error *error);
eve_status eve_song_add_step(eve_song *song, double tick, double from, double to, eve_error *error);
eve_status eve_song_end_stroke(eve_song *song, size_t track, eve_error *error);

/* The greatest of a track's notes and strokes at each time. track is as for eve_curve_read.
 * how_to_add says how this format comes to hold a growl, for when it has none. */
eve_status eve_song_curve(eve_song *song, const char *track, const char *how_to_add,
                          eve_curve **out, eve_error *error);

/* Pick from a list of eve_track: the one asked for, or else the only one with growl. */
eve_status eve_tracks_choose(const eve_list *tracks, const char *wanted, const char *how_to_add,
                             size_t *chosen, eve_error *error);

/* The resampler flags that mean growl, each from 0 to 100. */
enum {
    EVE_N_GROWL_FLAGS = 6
};
#define EVE_GROWL_FLAGS_TEXT "Eg, MG, HG, gw, sg or gro"

/* Which of them these letters end in, or EVE_N_GROWL_FLAGS. Any flag may be written without its
 * number, and then its letters run into the next name, as in "bEg70". */
size_t eve_growl_flag_index(eve_span letters);

#endif
