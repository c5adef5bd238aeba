#include "analysis/survey.h"

#include <stdlib.h>
#include <string.h>

#include "analysis/glottal.h"
#include "analysis/series.h"
#include "analysis/steady.h"
#include "base/memory.h"

/* In steps. */
enum {
    SHORTEST = 20,
    LONGEST = 400,
    /* About one period of vibrato, so that a mean over it is the note. */
    NOTE_SPAN = 18,
    /* Enough of a note to tell its pitch from. */
    READING_SPAN = 300,
    /* A note counts as rough as it is for this long; less could be just its attack. */
    ROUGH_SPAN = 70
};

/* A sound this far below the loudest is background. */
#define BACKGROUND_DB 32.0
/* The least change of pitch, beyond the glide around it, that starts a new note. */
#define NEW_NOTE_SEMITONES 0.6
/* The path through a voice that is nearly noise wavers by itself, so there it takes this much. */
#define NEW_NOISY_NOTE_SEMITONES 2.0
#define NOISY_FIT 0.17
#define CLEAR_FIT 0.27
/* A step that fits this much better than the rough part of its note is clean, and is left out. */
#define CLEANER_FIT 0.15
/* With less than this share of the fit of the rest, a part may have another pitch. */
#define MISFIT_SHARE 0.4
/* Below this fit, the path is wandering through noise. */
#define PITCHED_FIT 0.1

typedef struct {
    const eve_sound *sound;
    const eve_pitch_hint *hint;
    eve_levels levels;
    double sounding_db; /* a step above this level belongs to the voice */
    eve_comb comb;      /* empty unless the pitch has to be followed */
    float *f0_hz;       /* at each step; 0 for no pitch */
    float *clarity;     /* the fit of whichever periodicity fits best, smooth over a note */
    float *scratch, *change, *fit;
    eve_span *notes;
    size_t n_notes;
} survey;

static double
quantile_of(const survey *s, const float *values, size_t n, double share)
{
    memcpy(s->scratch, values, n * sizeof *values);
    return eve_series_quantile(s->scratch, n, share);
}

static double
semitones(double hz)
{
    return 12 * log2(fmax(hz, 1));
}

/* How far the pitch moves across each step, in semitones. To or from no pitch is very far. */
static void
measure_change(survey *s, eve_span run)
{
    for (size_t i = run.first; i < run.first + run.n; i++) {
        size_t n = eve_min_size(NOTE_SPAN, eve_min_size(i - run.first, run.first + run.n - i));
        double sum = 0;
        for (size_t j = 0; j < n; j++)
            sum += semitones(s->f0_hz[i + j]) - semitones(s->f0_hz[i - 1 - j]);
        s->change[i] = (float)(sum / NOTE_SPAN);
    }
}

static double
least_step_semitones(const survey *s, size_t step)
{
    double noisiness =
        s->comb.fit ? eve_clamp((CLEAR_FIT - s->clarity[step]) / (CLEAR_FIT - NOISY_FIT), 0, 1) : 0;
    return NEW_NOTE_SEMITONES + noisiness * (NEW_NOISY_NOTE_SEMITONES - NEW_NOTE_SEMITONES);
}

static bool
starts_note(const survey *s, eve_span run, size_t i)
{
    size_t first = i - eve_min_size(i - run.first, NOTE_SPAN);
    size_t last = eve_min_size(i + NOTE_SPAN, run.first + run.n - 1);
    float here = s->change[i];
    for (size_t j = first; j <= last; j++) {
        if (j < i ? fabsf(s->change[j]) >= fabsf(here) : fabsf(s->change[j]) > fabsf(here))
            return false;
    }
    /* A step stands clear of what is on both sides; a glide goes on. */
    double glide = fmaxf(s->change[first] / here, s->change[last] / here);
    return fabsf(here) * (1 - eve_clamp(glide, 0, 1)) > least_step_semitones(s, i) && glide < 0.5;
}

static void
add_note(survey *s, size_t first, size_t end)
{
    if (end - first >= SHORTEST)
        s->notes[s->n_notes++] = (eve_span){first, end - first};
}

static void
split_run(survey *s, eve_span run)
{
    size_t first = run.first, n_before = s->n_notes;
    measure_change(s, run);
    for (size_t i = run.first + 1; i < run.first + run.n; i++) {
        if (s->change[i] != 0 && starts_note(s, run, i)) {
            add_note(s, first, i);
            first = i;
        }
    }
    add_note(s, first, run.first + run.n);
    /* A sound that never rests on a note is still a sound. */
    if (s->n_notes == n_before)
        add_note(s, run.first, run.first + run.n);
}

/* Between the background and the voice, and above the room's noise if the take has pauses. */
static double
sounding_db(const survey *s)
{
    size_t n = s->levels.n_steps;
    eve_series_smooth(s->levels.db, n, SHORTEST, s->scratch);
    double loudest = eve_series_quantile(s->scratch, n, 1);
    double room = eve_series_at(s->scratch, n, 0.03 * (double)n);
    return eve_clamp(room + 6, loudest - BACKGROUND_DB, loudest - 15);
}

static bool
is_sounding(const survey *s, size_t step)
{
    return s->levels.db[step] > s->sounding_db && (s->f0_hz[step] > 0 || !s->hint->track.n_steps);
}

/* The first unbroken sound from this step on; empty if there is none. */
static eve_span
next_run(const survey *s, size_t from)
{
    eve_span run = {from, 0};
    while (run.first < s->levels.n_steps && !is_sounding(s, run.first))
        run.first++;
    while (run.first + run.n < s->levels.n_steps && is_sounding(s, run.first + run.n))
        run.n++;
    return run;
}

static void
measure_clarity(survey *s)
{
    for (size_t i = 0; i < s->levels.n_steps; i++)
        s->scratch[i] = (float)eve_comb_fit(&s->comb, i, s->f0_hz[i]);
    eve_series_smooth(s->scratch, s->levels.n_steps, 4 * SHORTEST, s->clarity);
}

/* The free path follows whichever periodicity fits best, often the macro period. Put the glottal
 * pitch in its place, piece by piece, since a long note may glide out of one path's reach. */
static bool
read_note(survey *s, eve_span note, bool *is_clear)
{
    *is_clear = false;
    size_t n_pieces = (note.n + READING_SPAN - 1) / READING_SPAN;
    for (size_t p = 0; p < n_pieces; p++) {
        size_t first = note.first + p * note.n / n_pieces;
        size_t n = note.first + (p + 1) * note.n / n_pieces - first;
        eve_comb comb = eve_comb_part(&s->comb, first, n);
        eve_sound sound = eve_sound_part(s->sound, (double)first * EVE_COMB_STEP_S,
                                         (double)(first + n - 1) * EVE_COMB_STEP_S);
        eve_reading reading;
        if (!eve_glottal_read(&sound, &comb, &reading))
            return false;
        *is_clear = *is_clear || reading.is_clear;
        memset(s->f0_hz + first, 0, n * sizeof *s->f0_hz);
        if (reading.f0_hz > 0 && !eve_comb_follow(&comb, reading.f0_hz, s->f0_hz + first))
            return false;
    }
    return true;
}

static bool
read_if_long(survey *s, size_t first, size_t end)
{
    bool is_clear = false;
    return end - first < SHORTEST || read_note(s, (eve_span){first, end - first}, &is_clear);
}

/* Fill s->fit with how well the path fits each step of a note. */
static void
measure_fit(survey *s, eve_span note)
{
    for (size_t i = 0; i < note.n; i++) {
        size_t step = note.first + i;
        s->scratch[i] = s->comb.fit ? (float)eve_comb_fit(&s->comb, step, s->f0_hz[step]) : 0;
    }
    eve_series_smooth(s->scratch, note.n, SHORTEST, s->fit);
}

/* The macro rate may hold still, and the free path with it, while the voice leaps from one of its
 * multiples to another. So the parts that the pitch just read does not fit are read again. */
static bool
read_misfits(survey *s, eve_span note)
{
    measure_fit(s, note);
    double good = quantile_of(s, s->fit, note.n, 0.85);
    for (size_t i = 0, first = 0; good > NOISY_FIT && i <= note.n; i++) {
        if (i < note.n && s->fit[i] < MISFIT_SHARE * good)
            continue;
        if (!read_if_long(s, note.first + first, note.first + i))
            return false;
        first = i + 1;
    }
    return true;
}

/* In a very rough note the free path leaps between macro rate, pitch and formant, and leaves pieces
 * too short to judge. So whatever lies between the notes with a clear pitch is read as one. */
static bool
read_run(survey *s, eve_span run)
{
    size_t unread = run.first, end = run.first + run.n;
    bool is_clear = false;
    s->n_notes = 0;
    split_run(s, run);
    for (const eve_span *note = s->notes; note < s->notes + s->n_notes; note++) {
        if (!read_note(s, *note, &is_clear))
            return false;
        if (!is_clear && note->n < run.n)
            continue;
        if ((is_clear && !read_misfits(s, *note)) || !read_if_long(s, unread, note->first))
            return false;
        unread = note->first + note->n;
    }
    return read_if_long(s, unread, end);
}

static bool
follow_pitch(survey *s)
{
    const eve_pitch_hint *hint = s->hint;
    if (hint->track.n_steps) {
        for (size_t i = 0; i < s->levels.n_steps; i++)
            s->f0_hz[i] = (float)eve_contour_at(&hint->track, (double)i * EVE_COMB_STEP_S);
        return true;
    }
    if (hint->f0_hz == 0)
        return true;
    double near_hz = fmax(0, hint->f0_hz);
    if (!eve_comb_measure(s->sound, near_hz, &s->comb) ||
        !eve_comb_follow(&s->comb, near_hz, s->f0_hz))
        return false;
    measure_clarity(s);
    if (near_hz > 0)
        return true;
    for (size_t i = 0; i < s->levels.n_steps; i++)
        s->f0_hz[i] = s->clarity[i] > PITCHED_FIT ? s->f0_hz[i] : 0;
    for (eve_span run = next_run(s, 0); run.n; run = next_run(s, run.first + run.n)) {
        if (!read_run(s, run))
            return false;
    }
    return true;
}

/* The fit of the note's rough part, from s->fit. */
static double
rough_fit_of(const survey *s, eve_span note, double typical_db)
{
    /* An echo or a breath fits badly too, but is quiet. */
    size_t n = 0;
    for (size_t i = 0; i < note.n; i++) {
        if (eve_level_worth(s->levels.db[note.first + i], typical_db) >= 1)
            s->scratch[n++] = s->fit[i];
    }
    return n ? eve_series_quantile(s->scratch, n, fmin(0.7, (double)ROUGH_SPAN / (double)n)) : 1;
}

/* 1 for a rough step, a little above 0 for one of a clean note, and below 0 for a clean step of a
 * note that is rough elsewhere. */
static double
roughness_worth(const survey *s, size_t step, double fit, double rough_fit)
{
    /* Breaths and the room are pitchless too, so a voice with a pitch comes first. */
    if (s->comb.fit && s->f0_hz[step] == 0)
        return 0.6;
    double alike = eve_clamp(2 * (CLEANER_FIT - (fit - rough_fit)) / CLEANER_FIT, -1, 1);
    return alike * eve_clamp((0.85 - fit) / 0.3, 0.15, 1);
}

static eve_stretch
steadiest_of(survey *s, eve_span note, double take_db)
{
    double typical_db = eve_levels_typical_db(&s->levels, note), merit = 0;
    double f0_hz = quantile_of(s, s->f0_hz + note.first, note.n, 0.5);
    measure_fit(s, note);
    double rough_fit = rough_fit_of(s, note, typical_db);
    measure_change(s, note);
    for (size_t i = 0; i < note.n; i++) {
        size_t step = note.first + i;
        /* A glide of an octave a second is where a step stops being worth having. */
        double glide = s->change[step] / (12 * NOTE_SPAN * EVE_COMB_STEP_S);
        double worth = eve_level_worth(s->levels.db[step], typical_db) - fmin(glide * glide, 3);
        s->scratch[i] =
            (float)(worth > 0 ? worth * roughness_worth(s, step, s->fit[i], rough_fit) : worth);
    }
    eve_span best = eve_best_span(s->scratch, note.n, LONGEST, &merit);
    if (best.n <= SHORTEST)
        best = (eve_span){eve_min_size(best.first, note.n - SHORTEST), SHORTEST + 1};
    size_t first = note.first + best.first;
    merit = fmax(merit, 1) * eve_db_to_gain(0.5 * fmin(0, typical_db - take_db));
    if (f0_hz > 0)
        f0_hz = quantile_of(s, s->f0_hz + first, best.n - 1, 0.5);
    if (s->hint->f0_hz > 0)
        merit /= 1 + pow((semitones(f0_hz) - semitones(s->hint->f0_hz)) / 2, 2);
    return (eve_stretch){(double)first * EVE_COMB_STEP_S,
                         (double)(first + best.n - 1) * EVE_COMB_STEP_S, merit, f0_hz};
}

static bool
run_survey(survey *s, eve_stretch *stretches)
{
    s->sounding_db = sounding_db(s);
    if (!follow_pitch(s))
        return false;
    s->n_notes = 0;
    for (eve_span run = next_run(s, 0); run.n; run = next_run(s, run.first + run.n))
        split_run(s, run);
    double take_db = eve_levels_typical_db(&s->levels, (eve_span){0, s->levels.n_steps});
    for (size_t i = 0; i < s->n_notes; i++)
        stretches[i] = steadiest_of(s, s->notes[i], take_db);
    return true;
}

bool
eve_survey(const eve_sound *sound, const eve_pitch_hint *hint, eve_stretch **out, size_t *n)
{
    size_t n_steps = eve_comb_steps(sound), most_notes = n_steps / SHORTEST + 1;
    survey s = {.sound = sound, .hint = hint, .notes = calloc(most_notes, sizeof(eve_span))};
    float **series[] = {&s.f0_hz, &s.clarity, &s.scratch, &s.change, &s.fit};
    float *block = calloc(n_steps, EVE_COUNT(series) * sizeof *block);
    for (size_t i = 0; block && i < EVE_COUNT(series); i++)
        *series[i] = block + i * n_steps;
    eve_stretch *stretches = calloc(most_notes, sizeof *stretches);
    bool ok = block && s.notes && stretches && eve_levels_measure(sound, &s.levels) &&
              run_survey(&s, stretches);
    *out = ok ? stretches : NULL;
    *n = ok ? s.n_notes : 0;
    if (!ok)
        free(stretches);
    free(s.levels.db);
    free(s.comb.fit);
    free(block);
    free(s.notes);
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
