#include "import/song/tempo.h"

#include "base/error.h"

enum {
    SLOWEST_BPM = 1,
    FASTEST_BPM = 1000,
};

bool
eve_tempo_is_sound(double bpm)
{
    return bpm >= SLOWEST_BPM && bpm <= FASTEST_BPM;
}

eve_status
eve_tempos_add(eve_list *tempos, double tick, double bpm, eve_error *error)
{
    if (!eve_tempo_is_sound(bpm))
        return eve_fail(error, EVE_ERR_FORMAT,
                        "the tempo is not from %d to %d beats a minute; correct it in the editor",
                        SLOWEST_BPM, FASTEST_BPM);
    return eve_list_add(tempos, &(eve_tempo){tick, bpm, 0, tempos->count}, error);
}

static int
by_tick(const void *left, const void *right)
{
    const eve_tempo *a = left, *b = right;
    return a->tick != b->tick ? EVE_ORDER(a->tick, b->tick) : EVE_ORDER(a->index, b->index);
}

static double
seconds_under(const eve_tempo *tempo, double tick)
{
    return tempo->time_s + (tick - tempo->tick) * 60 / (EVE_TICKS_PER_BEAT * tempo->bpm);
}

static void
sum_times(eve_list *tempos, double first_s)
{
    eve_tempo *tempo = tempos->items;
    tempo[0].time_s = first_s;
    for (size_t i = 1; i < tempos->count; i++)
        tempo[i].time_s = seconds_under(&tempo[i - 1], tempo[i].tick);
}

eve_status
eve_tempos_finish(eve_list *tempos, double origin_tick, eve_error *error)
{
    if (tempos->count == 0)
        return eve_fail(error, EVE_ERR_FORMAT,
                        "the song has no usable tempo; set one in its editor and save it again");
    eve_list_sort(tempos, by_tick);
    sum_times(tempos, 0);
    sum_times(tempos, -eve_tempos_seconds(tempos, origin_tick));
    return EVE_OK;
}

size_t
eve_tempos_find(const eve_list *tempos, double tick)
{
    const eve_tempo *tempo = tempos->items;
    size_t low = 0, high = tempos->count;
    while (high - low > 1) {
        size_t middle = low + (high - low) / 2;
        if (tempo[middle].tick <= tick)
            low = middle;
        else
            high = middle;
    }
    return low;
}

double
eve_tempos_seconds(const eve_list *tempos, double tick)
{
    const eve_tempo *tempo = tempos->items;
    return seconds_under(&tempo[eve_tempos_find(tempos, tick)], tick);
}
