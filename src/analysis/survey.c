#include "analysis/survey.h"

#include <stdlib.h>

#include "analysis/series.h"
#include "analysis/take.h"
#include "base/memory.h"

/* In steps. */
enum {
    LONGEST = 400,
    /* A note counts as rough as it is for this long; less could be just its attack. */
    ROUGH_SPAN = 70
};

/* A sound this far below the loudest is background. */
#define BACKGROUND_DB 32.0
/* A step that fits this much better than the rough part of its note is clean, and is left out. */
#define CLEANER_FIT 0.15

/* Between the background and the voice, and above the room's noise if the take has pauses. */
static double
sounding_db(const eve_take *take)
{
    size_t n = take->levels.n_steps;
    eve_series_smooth(take->levels.db, n, EVE_SHORTEST_STEPS, take->scratch);
    double loudest = eve_series_quantile(take->scratch, n, 1);
    double room = eve_series_at(take->scratch, n, 0.03 * (double)n);
    return eve_clamp(room + 6, loudest - BACKGROUND_DB, loudest - 15);
}

/* The fit of the note's rough part, from take->fit. */
static double
rough_fit_of(const eve_take *take, eve_span note, double typical_db)
{
    /* An echo or a breath fits badly too, but is quiet. */
    size_t n = 0;
    for (size_t i = 0; i < note.n; i++) {
        if (eve_level_worth(take->levels.db[note.first + i], typical_db) >= 1)
            take->scratch[n++] = take->fit[i];
    }
    return n ? eve_series_quantile(take->scratch, n, fmin(0.7, (double)ROUGH_SPAN / (double)n)) : 1;
}

/* 1 for a rough step, a little above 0 for one of a clean note, and below 0 for a clean step of a
 * note that is rough elsewhere. */
static double
roughness_worth(const eve_take *take, size_t step, double fit, double rough_fit)
{
    /* Breaths and the room are pitchless too, so a voice with a pitch comes first. */
    if (take->comb.fit && take->f0_hz[step] == 0)
        return 0.6;
    double alike = eve_clamp(2 * (CLEANER_FIT - (fit - rough_fit)) / CLEANER_FIT, -1, 1);
    return alike * eve_clamp((0.85 - fit) / 0.3, 0.15, 1);
}

static eve_stretch
steadiest_of(eve_take *take, eve_span note, double take_db)
{
    double typical_db = eve_levels_typical_db(&take->levels, note), merit = 0;
    double f0_hz = eve_take_quantile(take, take->f0_hz + note.first, note.n, 0.5);
    eve_take_measure_fit(take, note);
    double rough_fit = rough_fit_of(take, note, typical_db);
    eve_take_measure_change(take, note);
    for (size_t i = 0; i < note.n; i++) {
        size_t step = note.first + i;
        /* A glide of an octave a second is where a step stops being worth having. */
        double glide = take->change[step] / (12 * EVE_NOTE_SPAN * EVE_COMB_STEP_S);
        double worth = eve_level_worth(take->levels.db[step], typical_db) - fmin(glide * glide, 3);
        take->scratch[i] =
            (float)(worth > 0 ? worth * roughness_worth(take, step, take->fit[i], rough_fit)
                              : worth);
    }
    eve_span best = eve_best_span(take->scratch, note.n, LONGEST, &merit);
    if (best.n <= EVE_SHORTEST_STEPS)
        best = (eve_span){eve_min_size(best.first, note.n - EVE_SHORTEST_STEPS),
                          EVE_SHORTEST_STEPS + 1};
    size_t first = note.first + best.first;
    merit = fmax(merit, 1) * eve_db_to_gain(0.5 * fmin(0, typical_db - take_db));
    if (f0_hz > 0)
        f0_hz = eve_take_quantile(take, take->f0_hz + first, best.n - 1, 0.5);
    if (take->hint->f0_hz > 0)
        merit /=
            1 +
            pow((eve_semitones_of(fmax(f0_hz, 1)) - eve_semitones_of(take->hint->f0_hz)) / 2, 2);
    return (eve_stretch){(double)first * EVE_COMB_STEP_S,
                         (double)(first + best.n - 1) * EVE_COMB_STEP_S, merit, f0_hz};
}

static bool
run_survey(eve_take *take, eve_stretch *stretches)
{
    take->sounding_db = sounding_db(take);
    if (!eve_take_follow_pitch(take))
        return false;
    take->n_notes = 0;
    for (eve_span run = eve_take_next_run(take, 0); run.n;
         run = eve_take_next_run(take, run.first + run.n))
        eve_take_split_run(take, run);
    double take_db = eve_levels_typical_db(&take->levels, (eve_span){0, take->levels.n_steps});
    for (size_t i = 0; i < take->n_notes; i++)
        stretches[i] = steadiest_of(take, take->notes[i], take_db);
    return true;
}

bool
eve_survey(const eve_sound *sound, const eve_pitch_hint *hint, eve_stretch **out, size_t *n)
{
    size_t n_steps = eve_comb_steps(sound), most_notes = n_steps / EVE_SHORTEST_STEPS + 1;
    eve_take take = {.sound = sound, .hint = hint, .notes = calloc(most_notes, sizeof(eve_span))};
    float **series[] = {&take.f0_hz, &take.clarity, &take.scratch, &take.change, &take.fit};
    float *block = calloc(n_steps, EVE_COUNT(series) * sizeof *block);
    for (size_t i = 0; block && i < EVE_COUNT(series); i++)
        *series[i] = block + i * n_steps;
    eve_stretch *stretches = calloc(most_notes, sizeof *stretches);
    bool ok = block && take.notes && stretches && eve_levels_measure(sound, &take.levels) &&
              run_survey(&take, stretches);
    *out = ok ? stretches : NULL;
    *n = ok ? take.n_notes : 0;
    if (!ok)
        free(stretches);
    free(take.levels.db);
    free(take.comb.fit);
    free(block);
    free(take.notes);
    return ok;
}

const eve_stretch *
eve_best_stretch(const eve_stretch *stretches, size_t n)
{
    const eve_stretch *best = stretches;
    for (size_t i = 1; i < n; i++)
        best = stretches[i].merit > best->merit ? &stretches[i] : best;
    return best;
}
