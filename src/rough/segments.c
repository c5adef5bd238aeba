#include "rough/segments.h"

#include <string.h>

#include "dsp/series.h"

/* The least change of pitch, beyond the glide around it, that starts a new segment. */
#define NEW_SEGMENT_SEMITONES 0.6
/* The path through a voice that is nearly noise wavers by itself, so there it takes this much. */
#define NEW_NOISY_SEGMENT_SEMITONES 2.0
#define CLEAR_FIT 0.27

double
eve_segmenter_quantile(const eve_segmenter *segmenter, const float *values, size_t n, double share)
{
    memcpy(segmenter->scratch, values, n * sizeof *values);
    return eve_series_quantile(segmenter->scratch, n, share);
}

static double
semitones(double hz)
{
    return eve_semitones_of(fmax(hz, 1));
}

void
eve_segmenter_measure_change(eve_segmenter *segmenter, eve_steps run)
{
    for (size_t i = run.first; i < run.first + run.n; i++) {
        size_t n =
            eve_min_size(EVE_VIBRATO_STEPS, eve_min_size(i - run.first, run.first + run.n - i));
        double sum = 0;
        for (size_t j = 0; j < n; j++)
            sum += semitones(segmenter->f0_hz[i + j]) - semitones(segmenter->f0_hz[i - 1 - j]);
        segmenter->change[i] = (float)(sum / EVE_VIBRATO_STEPS);
    }
}

static double
least_step_semitones(const eve_segmenter *segmenter, size_t step)
{
    double noisiness =
        segmenter->comb.fit
            ? eve_clamp((CLEAR_FIT - segmenter->clarity[step]) / (CLEAR_FIT - EVE_NOISY_FIT), 0, 1)
            : 0;
    return NEW_SEGMENT_SEMITONES +
           noisiness * (NEW_NOISY_SEGMENT_SEMITONES - NEW_SEGMENT_SEMITONES);
}

static bool
starts_segment(const eve_segmenter *segmenter, eve_steps run, size_t i)
{
    size_t first = i - eve_min_size(i - run.first, EVE_VIBRATO_STEPS);
    size_t last = eve_min_size(i + EVE_VIBRATO_STEPS, run.first + run.n - 1);
    float here = segmenter->change[i];
    for (size_t j = first; j <= last; j++) {
        if (j < i ? fabsf(segmenter->change[j]) >= fabsf(here)
                  : fabsf(segmenter->change[j]) > fabsf(here))
            return false;
    }
    /* A step stands clear of what is on both sides; a glide goes on. */
    double glide = fmaxf(segmenter->change[first] / here, segmenter->change[last] / here);
    return fabsf(here) * (1 - eve_clamp(glide, 0, 1)) > least_step_semitones(segmenter, i) &&
           glide < 0.5;
}

static void
add_segment(eve_segmenter *segmenter, size_t first, size_t end)
{
    if (end - first >= EVE_SHORTEST_STEPS)
        segmenter->segments[segmenter->n_segments++] = (eve_steps){first, end - first};
}

void
eve_segmenter_split_run(eve_segmenter *segmenter, eve_steps run)
{
    size_t first = run.first, n_before = segmenter->n_segments;
    eve_segmenter_measure_change(segmenter, run);
    for (size_t i = run.first + 1; i < run.first + run.n; i++) {
        if (segmenter->change[i] != 0 && starts_segment(segmenter, run, i)) {
            add_segment(segmenter, first, i);
            first = i;
        }
    }
    add_segment(segmenter, first, run.first + run.n);
    /* A sound that never rests on a segment is still a sound. */
    if (segmenter->n_segments == n_before)
        add_segment(segmenter, run.first, run.first + run.n);
}

static bool
is_sounding(const eve_segmenter *segmenter, size_t step)
{
    return segmenter->levels.db[step] > segmenter->sounding_db &&
           (segmenter->f0_hz[step] > 0 || !segmenter->hint->track.n_steps);
}

eve_steps
eve_segmenter_next_run(const eve_segmenter *segmenter, size_t from)
{
    eve_steps run = {from, 0};
    while (run.first < segmenter->levels.n_steps && !is_sounding(segmenter, run.first))
        run.first++;
    while (run.first + run.n < segmenter->levels.n_steps &&
           is_sounding(segmenter, run.first + run.n))
        run.n++;
    return run;
}

void
eve_segmenter_measure_fit(eve_segmenter *segmenter, eve_steps segment)
{
    for (size_t i = 0; i < segment.n; i++) {
        size_t step = segment.first + i;
        segmenter->scratch[i] = segmenter->comb.fit ? (float)eve_comb_fit(&segmenter->comb, step,
                                                                          segmenter->f0_hz[step])
                                                    : 0;
    }
    eve_series_smooth(segmenter->scratch, segment.n, EVE_SHORTEST_STEPS, segmenter->fit);
}
