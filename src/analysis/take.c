#include "analysis/take.h"

#include <string.h>

#include "analysis/series.h"

/* The least change of pitch, beyond the glide around it, that starts a new note. */
#define NEW_NOTE_SEMITONES 0.6
/* The path through a voice that is nearly noise wavers by itself, so there it takes this much. */
#define NEW_NOISY_NOTE_SEMITONES 2.0
#define CLEAR_FIT 0.27

double
eve_take_quantile(const eve_take *take, const float *values, size_t n, double share)
{
    memcpy(take->scratch, values, n * sizeof *values);
    return eve_series_quantile(take->scratch, n, share);
}

static double
semitones(double hz)
{
    return eve_semitones_of(fmax(hz, 1));
}

void
eve_take_measure_change(eve_take *take, eve_span run)
{
    for (size_t i = run.first; i < run.first + run.n; i++) {
        size_t n = eve_min_size(EVE_NOTE_SPAN, eve_min_size(i - run.first, run.first + run.n - i));
        double sum = 0;
        for (size_t j = 0; j < n; j++)
            sum += semitones(take->f0_hz[i + j]) - semitones(take->f0_hz[i - 1 - j]);
        take->change[i] = (float)(sum / EVE_NOTE_SPAN);
    }
}

static double
least_step_semitones(const eve_take *take, size_t step)
{
    double noisiness =
        take->comb.fit
            ? eve_clamp((CLEAR_FIT - take->clarity[step]) / (CLEAR_FIT - EVE_NOISY_FIT), 0, 1)
            : 0;
    return NEW_NOTE_SEMITONES + noisiness * (NEW_NOISY_NOTE_SEMITONES - NEW_NOTE_SEMITONES);
}

static bool
starts_note(const eve_take *take, eve_span run, size_t i)
{
    size_t first = i - eve_min_size(i - run.first, EVE_NOTE_SPAN);
    size_t last = eve_min_size(i + EVE_NOTE_SPAN, run.first + run.n - 1);
    float here = take->change[i];
    for (size_t j = first; j <= last; j++) {
        if (j < i ? fabsf(take->change[j]) >= fabsf(here) : fabsf(take->change[j]) > fabsf(here))
            return false;
    }
    /* A step stands clear of what is on both sides; a glide goes on. */
    double glide = fmaxf(take->change[first] / here, take->change[last] / here);
    return fabsf(here) * (1 - eve_clamp(glide, 0, 1)) > least_step_semitones(take, i) &&
           glide < 0.5;
}

static void
add_note(eve_take *take, size_t first, size_t end)
{
    if (end - first >= EVE_SHORTEST_STEPS)
        take->notes[take->n_notes++] = (eve_span){first, end - first};
}

void
eve_take_split_run(eve_take *take, eve_span run)
{
    size_t first = run.first, n_before = take->n_notes;
    eve_take_measure_change(take, run);
    for (size_t i = run.first + 1; i < run.first + run.n; i++) {
        if (take->change[i] != 0 && starts_note(take, run, i)) {
            add_note(take, first, i);
            first = i;
        }
    }
    add_note(take, first, run.first + run.n);
    /* A sound that never rests on a note is still a sound. */
    if (take->n_notes == n_before)
        add_note(take, run.first, run.first + run.n);
}

static bool
is_sounding(const eve_take *take, size_t step)
{
    return take->levels.db[step] > take->sounding_db &&
           (take->f0_hz[step] > 0 || !take->hint->track.n_steps);
}

eve_span
eve_take_next_run(const eve_take *take, size_t from)
{
    eve_span run = {from, 0};
    while (run.first < take->levels.n_steps && !is_sounding(take, run.first))
        run.first++;
    while (run.first + run.n < take->levels.n_steps && is_sounding(take, run.first + run.n))
        run.n++;
    return run;
}

void
eve_take_measure_fit(eve_take *take, eve_span note)
{
    for (size_t i = 0; i < note.n; i++) {
        size_t step = note.first + i;
        take->scratch[i] =
            take->comb.fit ? (float)eve_comb_fit(&take->comb, step, take->f0_hz[step]) : 0;
    }
    eve_series_smooth(take->scratch, note.n, EVE_SHORTEST_STEPS, take->fit);
}
