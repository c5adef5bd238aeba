/* Following the glottal pitch through a take. */
#include <string.h>

#include "analysis/glottal.h"
#include "analysis/series.h"
#include "analysis/take.h"

enum {
    READING_SPAN = 300 /* steps: enough of a note to tell its pitch from */
};

/* With less than this share of the fit of the rest, a part may have another pitch. */
#define MISFIT_SHARE 0.4
/* Below this fit, the path is wandering through noise. */
#define PITCHED_FIT 0.1

static void
measure_clarity(eve_take *take)
{
    for (size_t i = 0; i < take->levels.n_steps; i++)
        take->scratch[i] = (float)eve_comb_fit(&take->comb, i, take->f0_hz[i]);
    eve_series_smooth(take->scratch, take->levels.n_steps, 4 * EVE_SHORTEST_STEPS, take->clarity);
}

/* The free path follows whichever periodicity fits best, often the macro period. Put the glottal
 * pitch in its place, piece by piece, since a long note may glide out of one path's reach. */
static bool
read_note(eve_take *take, eve_span note, bool *is_clear)
{
    *is_clear = false;
    size_t n_pieces = (note.n + READING_SPAN - 1) / READING_SPAN;
    for (size_t p = 0; p < n_pieces; p++) {
        size_t first = note.first + p * note.n / n_pieces;
        size_t n = note.first + (p + 1) * note.n / n_pieces - first;
        eve_comb comb = eve_comb_part(&take->comb, first, n);
        eve_sound sound = eve_sound_part(take->sound, (double)first * EVE_COMB_STEP_S,
                                         (double)(first + n - 1) * EVE_COMB_STEP_S);
        eve_reading reading;
        if (!eve_glottal_read(&sound, &comb, &reading))
            return false;
        *is_clear = *is_clear || reading.is_clear;
        memset(take->f0_hz + first, 0, n * sizeof *take->f0_hz);
        if (reading.f0_hz > 0 && !eve_comb_follow(&comb, reading.f0_hz, take->f0_hz + first))
            return false;
    }
    return true;
}

static bool
read_if_long(eve_take *take, size_t first, size_t end)
{
    bool is_clear = false;
    return end - first < EVE_SHORTEST_STEPS ||
           read_note(take, (eve_span){first, end - first}, &is_clear);
}

/* The macro rate may hold still, and the free path with it, while the voice leaps from one of its
 * multiples to another. So the parts that the pitch just read does not fit are read again. */
static bool
read_misfits(eve_take *take, eve_span note)
{
    eve_take_measure_fit(take, note);
    double good = eve_take_quantile(take, take->fit, note.n, 0.85);
    for (size_t i = 0, first = 0; good > EVE_NOISY_FIT && i <= note.n; i++) {
        if (i < note.n && take->fit[i] < MISFIT_SHARE * good)
            continue;
        if (!read_if_long(take, note.first + first, note.first + i))
            return false;
        first = i + 1;
    }
    return true;
}

/* In a very rough note the free path leaps between macro rate, pitch and formant, and leaves pieces
 * too short to judge. So whatever lies between the notes with a clear pitch is read as one. */
static bool
read_run(eve_take *take, eve_span run)
{
    size_t unread = run.first, end = run.first + run.n;
    bool is_clear = false;
    take->n_notes = 0;
    eve_take_split_run(take, run);
    for (const eve_span *note = take->notes; note < take->notes + take->n_notes; note++) {
        if (!read_note(take, *note, &is_clear))
            return false;
        if (!is_clear && note->n < run.n)
            continue;
        if ((is_clear && !read_misfits(take, *note)) || !read_if_long(take, unread, note->first))
            return false;
        unread = note->first + note->n;
    }
    return read_if_long(take, unread, end);
}

bool
eve_take_follow_pitch(eve_take *take)
{
    const eve_pitch_hint *hint = take->hint;
    if (hint->track.n_steps) {
        for (size_t i = 0; i < take->levels.n_steps; i++)
            take->f0_hz[i] = (float)eve_contour_at(&hint->track, (double)i * EVE_COMB_STEP_S);
        return true;
    }
    if (hint->f0_hz == 0)
        return true;
    double near_hz = fmax(0, hint->f0_hz);
    if (!eve_comb_measure(take->sound, near_hz, &take->comb) ||
        !eve_comb_follow(&take->comb, near_hz, take->f0_hz))
        return false;
    measure_clarity(take);
    if (near_hz > 0)
        return true;
    for (size_t i = 0; i < take->levels.n_steps; i++)
        take->f0_hz[i] = take->clarity[i] > PITCHED_FIT ? take->f0_hz[i] : 0;
    for (eve_span run = eve_take_next_run(take, 0); run.n;
         run = eve_take_next_run(take, run.first + run.n)) {
        if (!read_run(take, run))
            return false;
    }
    return true;
}
