/* Following the glottal pitch through a recording. */
#include <stdlib.h>
#include <string.h>

#include "dsp/series.h"
#include "rough/glottal.h"
#include "rough/segments.h"

enum {
    READING_SPAN = 300, /* steps: enough of a segment to tell its pitch from */
    MAP_SPAN = 500,     /* steps that are mapped between two reports of progress */
    MAP_MARGIN = 6      /* steps: as far as the comb's window reaches */
};

/* With less than this share of the fit of the rest, a part may have another pitch. */
#define MISFIT_SHARE 0.4
/* Below this fit, the path is wandering through noise. */
#define PITCHED_FIT 0.1

/* What mapping takes of the time, where the pitch has to be read too. */
#define MAPPING_SHARE 0.15

/* Put one span of steps into the comb, as they would be in a map of the whole sound. */
static bool
map_span(eve_segmenter *segmenter, double near_hz, size_t first)
{
    eve_comb *comb = &segmenter->comb, part;
    size_t n_steps = eve_comb_steps(segmenter->sound), n = eve_min_size(MAP_SPAN, n_steps - first);
    size_t lead = eve_min_size(MAP_MARGIN, first);
    eve_recording sound =
        eve_recording_part(segmenter->sound, (double)(first - lead) * EVE_COMB_STEP_S,
                           (double)(first + n + MAP_MARGIN) * EVE_COMB_STEP_S);
    if (!eve_comb_measure(&sound, near_hz, &part))
        return false;
    size_t width = part.n_pitches;
    if (first == 0) {
        *comb = part;
        comb->n_steps = n_steps;
        comb->fit = calloc(n_steps, 2 * width * sizeof *comb->fit);
    }
    if (comb->fit) {
        comb->sharp = comb->fit + n_steps * width;
        memcpy(comb->fit + first * width, part.fit + lead * width, n * width * sizeof(float));
        memcpy(comb->sharp + first * width, part.sharp + lead * width, n * width * sizeof(float));
    }
    free(part.fit);
    return comb->fit;
}

static bool
map_sound(eve_segmenter *segmenter, double near_hz)
{
    size_t n_steps = eve_comb_steps(segmenter->sound);
    double share = near_hz > 0 ? 1 : MAPPING_SHARE;
    for (size_t first = 0; first < n_steps; first += MAP_SPAN)
        if (!eve_watch_tell(segmenter->watch, share * (double)first / (double)n_steps) ||
            !map_span(segmenter, near_hz, first))
            return false;
    return eve_watch_tell(segmenter->watch, share);
}

static void
measure_clarity(eve_segmenter *segmenter)
{
    for (size_t i = 0; i < segmenter->levels.n_steps; i++)
        segmenter->scratch[i] = (float)eve_comb_fit(&segmenter->comb, i, segmenter->f0_hz[i]);
    eve_series_smooth(segmenter->scratch, segmenter->levels.n_steps, 4 * EVE_SHORTEST_STEPS,
                      segmenter->clarity);
}

/* The free path follows whichever periodicity fits best, often the macro period. Put the glottal
 * pitch in its place, piece by piece, since a long segment may glide out of one path's reach. */
static bool
read_segment(eve_segmenter *segmenter, eve_steps segment, bool *is_clear)
{
    *is_clear = false;
    size_t n_pieces = (segment.n + READING_SPAN - 1) / READING_SPAN;
    for (size_t p = 0; p < n_pieces; p++) {
        size_t first = segment.first + p * segment.n / n_pieces;
        size_t n = segment.first + (p + 1) * segment.n / n_pieces - first;
        eve_comb comb = eve_comb_part(&segmenter->comb, first, n);
        eve_recording sound = eve_recording_part(segmenter->sound, (double)first * EVE_COMB_STEP_S,
                                                 (double)(first + n - 1) * EVE_COMB_STEP_S);
        eve_reading reading;
        double done = (double)first / (double)segmenter->levels.n_steps;
        if (!eve_watch_tell(segmenter->watch, MAPPING_SHARE + (1 - MAPPING_SHARE) * done) ||
            !eve_glottal_read(&sound, &comb, &reading))
            return false;
        *is_clear = *is_clear || reading.is_clear;
        memset(segmenter->f0_hz + first, 0, n * sizeof *segmenter->f0_hz);
        if (reading.f0_hz > 0 && !eve_comb_follow(&comb, reading.f0_hz, segmenter->f0_hz + first))
            return false;
    }
    return true;
}

static bool
read_if_long(eve_segmenter *segmenter, size_t first, size_t end)
{
    bool is_clear = false;
    return end - first < EVE_SHORTEST_STEPS ||
           read_segment(segmenter, (eve_steps){first, end - first}, &is_clear);
}

/* The macro rate may hold still, and the free path with it, while the voice leaps from one of its
 * multiples to another. So the parts that the pitch just read does not fit are read again. */
static bool
read_misfits(eve_segmenter *segmenter, eve_steps segment)
{
    eve_segmenter_measure_fit(segmenter, segment);
    double good = eve_segmenter_quantile(segmenter, segmenter->fit, segment.n, 0.85);
    for (size_t i = 0, first = 0; good > EVE_NOISY_FIT && i <= segment.n; i++) {
        if (i < segment.n && segmenter->fit[i] < MISFIT_SHARE * good)
            continue;
        if (!read_if_long(segmenter, segment.first + first, segment.first + i))
            return false;
        first = i + 1;
    }
    return true;
}

/* In a very rough segment the free path leaps between macro rate, pitch and formant, and leaves
 * pieces too short to judge. So whatever lies between the segments with a clear pitch is read as
 * one. */
static bool
read_run(eve_segmenter *segmenter, eve_steps run)
{
    size_t unread = run.first, end = run.first + run.n;
    bool is_clear = false;
    segmenter->n_segments = 0;
    eve_segmenter_split_run(segmenter, run);
    for (const eve_steps *segment = segmenter->segments;
         segment < segmenter->segments + segmenter->n_segments; segment++) {
        if (!read_segment(segmenter, *segment, &is_clear))
            return false;
        if (!is_clear && segment->n < run.n)
            continue;
        if ((is_clear && !read_misfits(segmenter, *segment)) ||
            !read_if_long(segmenter, unread, segment->first))
            return false;
        unread = segment->first + segment->n;
    }
    return read_if_long(segmenter, unread, end);
}

bool
eve_segmenter_follow_pitch(eve_segmenter *segmenter)
{
    const eve_pitch_hint *hint = segmenter->hint;
    if (hint->track.n_steps) {
        for (size_t i = 0; i < segmenter->levels.n_steps; i++)
            segmenter->f0_hz[i] = (float)eve_contour_at(&hint->track, (double)i * EVE_COMB_STEP_S);
        return true;
    }
    if (hint->f0_hz == 0)
        return true;
    double near_hz = fmax(0, hint->f0_hz);
    if (!map_sound(segmenter, near_hz) ||
        !eve_comb_follow(&segmenter->comb, near_hz, segmenter->f0_hz))
        return false;
    measure_clarity(segmenter);
    if (near_hz > 0)
        return true;
    for (size_t i = 0; i < segmenter->levels.n_steps; i++)
        segmenter->f0_hz[i] = segmenter->clarity[i] > PITCHED_FIT ? segmenter->f0_hz[i] : 0;
    for (eve_steps run = eve_segmenter_next_run(segmenter, 0); run.n;
         run = eve_segmenter_next_run(segmenter, run.first + run.n)) {
        if (!read_run(segmenter, run))
            return false;
    }
    return true;
}
