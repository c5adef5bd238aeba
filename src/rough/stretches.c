#include "rough/stretches.h"

#include <stdlib.h>

#include "base/memory.h"
#include "dsp/series.h"
#include "rough/segments.h"

/* In steps. */
enum {
    LONGEST = 400,
    /* A segment counts as rough as it is for this long; less could be just its attack. */
    ROUGH_SPAN = 70
};

/* A sound this far below the loudest is background. */
#define BACKGROUND_DB 32.0
/* A step that fits this much better than the rough part of its segment is clean, and is left out.
 */
#define CLEANER_FIT 0.15

void
eve_watch_stage(eve_watch *watch, double part_of_rest)
{
    watch->stage_start = watch->stage_end;
    watch->stage_end += part_of_rest * (1 - watch->stage_end);
}

bool
eve_watch_tell(void *context, double share)
{
    eve_watch *watch = context;
    double whole = watch->stage_start + share * (watch->stage_end - watch->stage_start);
    watch->share = eve_clamp(whole, watch->share, 1);
    if (watch->progress && !watch->cancelled)
        watch->cancelled = !watch->progress(watch->context, watch->share);
    return !watch->cancelled;
}

/* Between the background and the voice, and above the room's noise if the recording has pauses. */
static double
sounding_db(const eve_segmenter *segmenter)
{
    size_t n = segmenter->levels.n_steps;
    eve_series_smooth(segmenter->levels.db, n, EVE_SHORTEST_STEPS, segmenter->scratch);
    double loudest = eve_series_quantile(segmenter->scratch, n, 1);
    double room = eve_series_at(segmenter->scratch, n, 0.03 * (double)n);
    return eve_clamp(room + 6, loudest - BACKGROUND_DB, loudest - 15);
}

/* The fit of the segment's rough part, from segmenter->fit. */
static double
rough_fit_of(const eve_segmenter *segmenter, eve_steps segment, double typical_db)
{
    /* An echo or a breath fits badly too, but is quiet. */
    size_t n = 0;
    for (size_t i = 0; i < segment.n; i++) {
        if (eve_level_worth(segmenter->levels.db[segment.first + i], typical_db) >= 1)
            segmenter->scratch[n++] = segmenter->fit[i];
    }
    return n ? eve_series_quantile(segmenter->scratch, n, fmin(0.7, (double)ROUGH_SPAN / (double)n))
             : 1;
}

/* 1 for a rough step, a little above 0 for one of a clean segment, and below 0 for a clean step of
 * a segment that is rough elsewhere. */
static double
roughness_worth(const eve_segmenter *segmenter, size_t step, double fit, double rough_fit)
{
    /* Breaths and the room are pitchless too, so a voice with a pitch comes first. */
    if (segmenter->comb.fit && segmenter->f0_hz[step] == 0)
        return 0.6;
    double alike = eve_clamp(2 * (CLEANER_FIT - (fit - rough_fit)) / CLEANER_FIT, -1, 1);
    return alike * eve_clamp((0.85 - fit) / 0.3, 0.15, 1);
}

static eve_stretch
steadiest_of(eve_segmenter *segmenter, eve_steps segment, double overall_db)
{
    double typical_db = eve_levels_typical_db(&segmenter->levels, segment), merit = 0;
    double f0_hz =
        eve_segmenter_quantile(segmenter, segmenter->f0_hz + segment.first, segment.n, 0.5);
    eve_segmenter_measure_fit(segmenter, segment);
    double rough_fit = rough_fit_of(segmenter, segment, typical_db);
    eve_segmenter_measure_change(segmenter, segment);
    for (size_t i = 0; i < segment.n; i++) {
        size_t step = segment.first + i;
        /* A glide of an octave a second is where a step stops being worth having. */
        double glide = segmenter->change[step] / (12 * EVE_VIBRATO_STEPS * EVE_COMB_STEP_S);
        double worth =
            eve_level_worth(segmenter->levels.db[step], typical_db) - fmin(glide * glide, 3);
        segmenter->scratch[i] =
            (float)(worth > 0
                        ? worth * roughness_worth(segmenter, step, segmenter->fit[i], rough_fit)
                        : worth);
    }
    eve_steps best = eve_best_steps(segmenter->scratch, segment.n, LONGEST, &merit);
    if (best.n <= EVE_SHORTEST_STEPS)
        best = (eve_steps){eve_min_size(best.first, segment.n - EVE_SHORTEST_STEPS),
                           EVE_SHORTEST_STEPS + 1};
    size_t first = segment.first + best.first;
    merit = fmax(merit, 1) * eve_db_to_gain(0.5 * fmin(0, typical_db - overall_db));
    if (f0_hz > 0)
        f0_hz = eve_segmenter_quantile(segmenter, segmenter->f0_hz + first, best.n - 1, 0.5);
    if (segmenter->hint->f0_hz > 0)
        merit /=
            1 +
            pow((eve_semitones_of(fmax(f0_hz, 1)) - eve_semitones_of(segmenter->hint->f0_hz)) / 2,
                2);
    return (eve_stretch){(double)first * EVE_COMB_STEP_S,
                         (double)(first + best.n - 1) * EVE_COMB_STEP_S, merit, f0_hz};
}

static size_t
most_segments(const eve_recording *sound)
{
    return eve_comb_steps(sound) / EVE_SHORTEST_STEPS + 1;
}

/* Measure the levels and follow the pitch. End the segmenter even if that fails. */
static bool
start_segmenter(eve_segmenter *segmenter, const eve_recording *sound, const eve_pitch_hint *hint,
                eve_watch *watch)
{
    *segmenter = (eve_segmenter){.sound = sound,
                                 .hint = hint,
                                 .watch = watch,
                                 .segments = calloc(most_segments(sound), sizeof(eve_steps))};
    /* One block, which f0_hz owns. */
    float **series[] = {&segmenter->f0_hz, &segmenter->clarity, &segmenter->scratch,
                        &segmenter->change, &segmenter->fit};
    size_t n_steps = eve_comb_steps(sound);
    float *block = calloc(n_steps, EVE_COUNT(series) * sizeof *block);
    for (size_t i = 0; block && i < EVE_COUNT(series); i++)
        *series[i] = block + i * n_steps;
    if (!block || !segmenter->segments || !eve_levels_measure(sound, &segmenter->levels))
        return false;
    segmenter->sounding_db = sounding_db(segmenter);
    return eve_segmenter_follow_pitch(segmenter);
}

static void
end_segmenter(eve_segmenter *segmenter)
{
    free(segmenter->levels.db);
    free(segmenter->comb.fit);
    free(segmenter->f0_hz);
    free(segmenter->segments);
}

static bool
survey(eve_segmenter *segmenter, eve_stretch *stretches)
{
    segmenter->n_segments = 0;
    for (eve_steps run = eve_segmenter_next_run(segmenter, 0); run.n;
         run = eve_segmenter_next_run(segmenter, run.first + run.n))
        eve_segmenter_split_run(segmenter, run);
    double overall_db =
        eve_levels_typical_db(&segmenter->levels, (eve_steps){0, segmenter->levels.n_steps});
    for (size_t i = 0; eve_watch_tell(segmenter->watch, 1) && i < segmenter->n_segments; i++)
        stretches[i] = steadiest_of(segmenter, segmenter->segments[i], overall_db);
    return !segmenter->watch->cancelled;
}

bool
eve_stretches_find(const eve_recording *sound, const eve_pitch_hint *hint, eve_watch *watch,
                   eve_stretch **out, size_t *n)
{
    eve_segmenter segmenter;
    eve_stretch *stretches = calloc(most_segments(sound), sizeof *stretches);
    bool ok = start_segmenter(&segmenter, sound, hint, watch) && stretches &&
              survey(&segmenter, stretches);
    *out = ok ? stretches : NULL;
    *n = ok ? segmenter.n_segments : 0;
    if (!ok)
        free(stretches);
    end_segmenter(&segmenter);
    return ok;
}

float *
eve_stretches_pitch(const eve_recording *sound, const eve_pitch_hint *hint)
{
    eve_segmenter segmenter;
    eve_watch nobody = {0};
    float *f0_hz = NULL;
    if (start_segmenter(&segmenter, sound, hint, &nobody))
        f0_hz = eve_duplicate(segmenter.f0_hz, eve_comb_steps(sound), sizeof *f0_hz);
    for (size_t i = 0; f0_hz && i < segmenter.levels.n_steps; i++)
        if (segmenter.levels.db[i] <= segmenter.sounding_db)
            f0_hz[i] = 0;
    end_segmenter(&segmenter);
    return f0_hz;
}

const eve_stretch *
eve_best_stretch(const eve_stretch *stretches, size_t n)
{
    const eve_stretch *best = stretches;
    for (size_t i = 1; i < n; i++)
        best = stretches[i].merit > best->merit ? &stretches[i] : best;
    return best;
}
