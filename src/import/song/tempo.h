/* From a song's ticks to seconds. */
#ifndef EVE_IMPORT_SONG_TEMPO_H
#define EVE_IMPORT_SONG_TEMPO_H

#include "base/list.h"
#include "curve/limits.h"

enum {
    EVE_TICKS_PER_BEAT = 480
};

typedef struct {
    double tick, bpm;
    double time_s; /* set by eve_tempos_finish */
    size_t index;  /* of two at one tick, the later holds */
} eve_tempo;

#define EVE_TEMPO_LIST EVE_LIST(eve_tempo, EVE_MAX_SONG_ITEMS, "changes of tempo")

bool eve_tempo_is_sound(double bpm);

/* In any order. */
eve_status eve_tempos_add(eve_list *tempos, double tick, double bpm, eve_error *error);

/* Make the list ready for the two functions below, with time 0 at origin_tick. Fails if it is
 * empty. The first tempo also holds before its tick. */
eve_status eve_tempos_finish(eve_list *tempos, double origin_tick, eve_error *error);

/* The index of the tempo in force. */
size_t eve_tempos_find(const eve_list *tempos, double tick);
double eve_tempos_seconds(const eve_list *tempos, double tick);

#endif
