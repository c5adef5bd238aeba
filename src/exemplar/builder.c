/* From a recording and the user's wishes to the stretches that become exemplars. */
#include <stdlib.h>

#include "base/error.h"
#include "dsp/series.h"
#include "exemplar/note_exemplar.h"
#include "rough/levels.h"

/* Audio kept on either side of a given loop, for the windows of the analysis. */
#define LOOP_MARGIN_S 0.25
/* In a split, a stretch with less than this share of the best one's merit is a breath or a slip. */
#define LEAST_MERIT 0.03
#define MAX_TRACK_S (6 * 3600.0)
/* For progress: preparing takes this share of a search, and making an exemplar as long as searching
 * this much sound. */
#define PREPARING_SHARE 0.05
#define MAKING_S 8.0

struct eve_builder {
    double start_s, end_s;
    double loop_start_s, loop_end_s;
    eve_pitch_hint hint;
    bool split;
    bool is_instrument;
    eve_instrument_info instrument; /* NaN for what is to be measured */
    eve_watch watch;
    eve_built_info *results;
    size_t n_results;
};

eve_status
eve_builder_new(eve_builder **out)
{
    *out = calloc(1, sizeof **out);
    if (!*out)
        return EVE_ERR_NOMEM;
    **out = (eve_builder){.end_s = INFINITY, .hint.f0_hz = -1};
    return EVE_OK;
}

static void
free_results(eve_builder *builder)
{
    for (size_t i = 0; i < builder->n_results; i++)
        eve_exemplar_free((eve_exemplar *)builder->results[i].exemplar);
    free(builder->results);
    builder->results = NULL;
    builder->n_results = 0;
}

void
eve_builder_free(eve_builder *builder)
{
    if (!builder)
        return;
    free_results(builder);
    free(builder->hint.track.f0_hz);
    free(builder);
}

eve_status
eve_builder_set_range(eve_builder *builder, double start_s, double end_s, eve_error *error)
{
    if (!(start_s >= 0 && end_s > start_s))
        return eve_fail(error, EVE_ERR_ARG,
                        "the start must be 0 or later, and the end must come after it");
    builder->start_s = start_s;
    builder->end_s = end_s;
    return EVE_OK;
}

eve_status
eve_builder_set_instrument(eve_builder *builder, double dynamics, double attack, double sustain_s,
                           double release_s, eve_error *error)
{
    if (dynamics < 0 || dynamics > 1 || attack < 0 || attack > 1)
        return eve_fail(error, EVE_ERR_ARG, "dynamics and attack must be from 0 to 1");
    if (sustain_s < 0 || release_s <= 0 || release_s <= sustain_s)
        return eve_fail(error, EVE_ERR_ARG,
                        "the sustain point must be 0 or later, and the release must come after it");
    builder->is_instrument = true;
    builder->instrument = (eve_instrument_info){dynamics, attack, sustain_s, release_s};
    return EVE_OK;
}

eve_status
eve_builder_set_f0(eve_builder *builder, double f0_hz, eve_error *error)
{
    double low_hz = builder->is_instrument ? EVE_MIN_NOTE_HZ : EVE_MIN_F0_HZ;
    double high_hz = builder->is_instrument ? EVE_MAX_NOTE_HZ : EVE_MAX_F0_HZ;
    if (!(f0_hz <= 0) && !(f0_hz >= low_hz && f0_hz <= high_hz))
        return eve_fail(error, EVE_ERR_ARG, "the pitch must be from %.0f to %.0f Hz", ceil(low_hz),
                        high_hz);
    free(builder->hint.track.f0_hz);
    builder->hint = (eve_pitch_hint){.f0_hz = f0_hz};
    return EVE_OK;
}

eve_status
eve_builder_set_f0_track(eve_builder *builder, const float *f0_hz, size_t n_f0, double step_s,
                         eve_error *error)
{
    if (n_f0 == 0 || !(step_s > 0 && (double)n_f0 * step_s <= MAX_TRACK_S))
        return eve_fail(error, EVE_ERR_ARG,
                        "a pitch track needs a value, a step above 0 and at most %.0f hours",
                        MAX_TRACK_S / 3600);
    double low_hz = builder->is_instrument ? EVE_MIN_NOTE_HZ : EVE_CONTOUR_MIN_HZ;
    double high_hz = builder->is_instrument ? EVE_MAX_NOTE_HZ : EVE_CONTOUR_MAX_HZ;
    for (size_t i = 0; i < n_f0; i++) {
        if (f0_hz[i] != 0 && !(f0_hz[i] >= low_hz && f0_hz[i] <= high_hz))
            return eve_fail(error, EVE_ERR_ARG,
                            "the pitch at %.0f ms is %.0f Hz; it must be from %.0f to %.0f Hz, or "
                            "0 for none",
                            1000 * (double)i * step_s, (double)f0_hz[i], ceil(low_hz), high_hz);
    }
    eve_contour track;
    if (!eve_contour_flat((double)(n_f0 - 1) * step_s, 0, &track))
        return eve_fail_nomem(error);
    for (size_t i = 0; i < track.n_steps; i++)
        track.f0_hz[i] =
            (float)eve_pitch_between(f0_hz, n_f0, (double)i * EVE_CONTOUR_STEP_S / step_s);
    free(builder->hint.track.f0_hz);
    builder->hint = (eve_pitch_hint){-1, track};
    return EVE_OK;
}

eve_status
eve_builder_set_loop(eve_builder *builder, double start_s, double end_s, eve_error *error)
{
    if (!(start_s == 0 && end_s == 0) && !(start_s >= 0 && end_s > start_s && isfinite(end_s)))
        return eve_fail(error, EVE_ERR_ARG,
                        "a loop must start at 0 or later, and end after it starts");
    builder->loop_start_s = start_s;
    builder->loop_end_s = end_s;
    return EVE_OK;
}

void
eve_builder_set_split(eve_builder *builder, bool split)
{
    builder->split = split;
}

void
eve_builder_set_progress(eve_builder *builder, eve_progress_reporter *progress, void *context)
{
    builder->watch = (eve_watch){.progress = progress, .context = context};
}

const eve_built_info *
eve_builder_result_at(const eve_builder *builder, size_t index)
{
    return index < builder->n_results ? &builder->results[index] : NULL;
}

static eve_status
cut_one(eve_builder *builder, const eve_excerpt *cut, eve_error *error)
{
    builder->results = calloc(1, sizeof *builder->results);
    if (!builder->results)
        return eve_fail_nomem(error);
    eve_status status = builder->is_instrument
                            ? eve_note_exemplar_make(cut, &builder->instrument, &builder->watch,
                                                     builder->results, error)
                            : eve_voice_exemplar_make(cut, builder->results, error);
    builder->n_results = status == EVE_OK;
    return status;
}

/* A note of a split that turns out to be unusable is left out, unless all are. */
static eve_status
cut_stretches(eve_builder *builder, const eve_excerpt *range, const eve_stretch *stretches,
              size_t n, eve_error *error)
{
    const eve_stretch *best = eve_best_stretch(stretches, n);
    if (builder->split && n > EVE_MAX_SPLIT)
        return eve_fail(error, EVE_ERR_LIMIT,
                        "there are %zu notes, and a split makes at most %d exemplars; take a part "
                        "at a time",
                        n, EVE_MAX_SPLIT);
    builder->results = calloc(n, sizeof *builder->results);
    if (!builder->results)
        return eve_fail_nomem(error);
    eve_watch_stage(&builder->watch, 1);
    eve_status status = EVE_OK;
    for (const eve_stretch *at = stretches; at < stretches + n; at++) {
        if (builder->split ? at->merit < LEAST_MERIT * best->merit : at != best)
            continue;
        if (builder->split &&
            !eve_watch_tell(&builder->watch, (double)(at - stretches) / (double)n))
            return EVE_ERR_CANCELLED;
        eve_excerpt cut = *range;
        cut.start_s = range->start_s + at->start_s;
        cut.end_s = fmin(range->start_s + at->end_s, range->end_s);
        if (cut.hint.f0_hz > 0)
            cut.hint.f0_hz = at->f0_hz;
        status = eve_voice_exemplar_make(&cut, &builder->results[builder->n_results], error);
        if (status != EVE_OK && status != EVE_ERR_UNSUITABLE)
            return status;
        builder->n_results += status == EVE_OK;
    }
    return builder->n_results ? EVE_OK : status;
}

static eve_status
search(eve_builder *builder, const eve_excerpt *range, eve_error *error)
{
    size_t first = (size_t)(range->start_s * range->rate_hz);
    size_t end = eve_min_size((size_t)ceil(range->end_s * range->rate_hz), range->n_frames);
    double length_s = range->end_s - range->start_s;
    double searching = builder->split ? 0.4 : length_s / (length_s + MAKING_S);
    eve_watch_stage(&builder->watch, PREPARING_SHARE * searching);
    eve_recording sound;
    if (!eve_recording_prepare_watched(range->audio + first, end - first, range->rate_hz,
                                       eve_watch_tell, &builder->watch, &sound))
        return eve_fail_nomem(error);
    eve_watch_stage(&builder->watch, searching);
    eve_pitch_hint hint = range->hint;
    if (hint.track.n_steps)
        hint.track = eve_contour_part(&hint.track, range->start_s, range->end_s);
    eve_stretch *stretches = NULL;
    size_t n = 0;
    eve_status status = eve_recording_usable(&sound, error);
    if (status == EVE_OK && !eve_stretches_find(&sound, &hint, &builder->watch, &stretches, &n))
        status = eve_fail_nomem(error);
    free(sound.samples);
    if (status == EVE_OK && n == 0)
        status = eve_fail(error, EVE_ERR_UNSUITABLE,
                          "the sound%s is too short: no note is held for %.0f ms; 2 to 4 seconds "
                          "are best",
                          hint.track.n_steps ? " that the pitch track covers" : "",
                          1000 * EVE_SHORTEST_S);
    if (status == EVE_OK)
        status = cut_stretches(builder, range, stretches, n, error);
    free(stretches);
    return status;
}

static eve_status
cut_around_loop(eve_builder *builder, eve_excerpt *cut, bool exact, eve_error *error)
{
    if (builder->split)
        return eve_fail(error, EVE_ERR_ARG, "one loop cannot serve a split; leave one of them out");
    /* Times are printed to the millisecond, so one that is read back may be a little off. */
    if (cut->loop_start_s < cut->start_s - 1e-3 || cut->loop_end_s > cut->end_s + 1e-3)
        return eve_fail(error, EVE_ERR_ARG,
                        "the loop must lie within the audio, from %.0f to %.0f ms; its times count "
                        "from the start of the recording",
                        1000 * cut->start_s, 1000 * cut->end_s);
    double margin_s = eve_clamp(
        (EVE_MAX_EXEMPLAR_S - 1e-3 - cut->loop_end_s + cut->loop_start_s) / 2, 0, LOOP_MARGIN_S);
    /* With a track as well, this is an exemplar that comes back after a correction. */
    bool comes_back = cut->hint.track.n_steps && cut->end_s - cut->start_s <= EVE_MAX_EXEMPLAR_S;
    if (!exact && !comes_back) {
        cut->start_s = fmax(cut->start_s, cut->loop_start_s - margin_s);
        cut->end_s = fmin(cut->end_s, cut->loop_end_s + margin_s);
    }
    return cut_one(builder, cut, error);
}

static eve_status
build(eve_builder *builder, eve_excerpt *cut, eve_error *error)
{
    double length_s = (double)cut->n_frames / cut->rate_hz;
    if (cut->start_s > 0 && cut->start_s >= length_s)
        return eve_fail(error, EVE_ERR_ARG, "the start is past the end of the audio, at %.0f ms",
                        1000 * length_s);
    bool pitch_set = cut->hint.f0_hz >= 0 || cut->hint.track.n_steps;
    bool exact = isfinite(cut->end_s) && pitch_set && !builder->split;
    cut->end_s = fmin(cut->end_s, length_s);
    if (builder->is_instrument && builder->split)
        return eve_fail(error, EVE_ERR_ARG,
                        "an instrument's notes are added one at a time, not by a split");
    if (builder->is_instrument)
        return cut_one(builder, cut, error);
    if (cut->loop_end_s > 0)
        return cut_around_loop(builder, cut, exact, error);
    return exact ? cut_one(builder, cut, error) : search(builder, cut, error);
}

eve_status
eve_builder_run(eve_builder *builder, const float *audio, size_t n_frames, double rate_hz,
                eve_error *error)
{
    free_results(builder);
    eve_watch *watch = &builder->watch;
    eve_builder_set_progress(builder, watch->progress, watch->context);
    eve_excerpt cut = {audio,
                       n_frames,
                       rate_hz,
                       builder->start_s,
                       builder->end_s,
                       builder->loop_start_s,
                       builder->loop_end_s,
                       builder->hint};
    eve_status status = eve_recording_check(audio, n_frames, rate_hz, error);
    if (status == EVE_OK && eve_watch_tell(watch, 0))
        status = build(builder, &cut, error);
    watch->share = 1;
    /* The steps below give a cancelled search as a want of memory. */
    if (status == EVE_OK ? !eve_watch_tell(watch, 1) : watch->cancelled)
        status = eve_fail(error, EVE_ERR_CANCELLED, "the analysis was cancelled");
    if (status != EVE_OK)
        free_results(builder);
    return status;
}
