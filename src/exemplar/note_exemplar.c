#include "exemplar/note_exemplar.h"

#include <stdlib.h>

#include "base/error.h"
#include "base/memory.h"
#include "dsp/series.h"
#include "exemplar/exemplar.h"
#include "notes/onsets.h"
#include "notes/sampled_note.h"
#include "rough/levels.h"

#define LONGEST_LOOP_S 2.0
#define SHORTEST_LOOP_S 0.04
/* The slow part of a band reaches this far, and the loop should not feel the release. */
#define CLEARANCE_CYCLES 12
/* Of one note's steps, this share lies within a semitone of their median; steps further than
 * STRAY_SEMITONES from it are slips of the tracker. */
#define STEADY_SHARE 0.75
#define STRAY_SEMITONES 2.0

static double
given_or(double given, double measured)
{
    return isnan(given) ? measured : given;
}

static eve_status
prepare(const eve_excerpt *cut, double start_s, double end_s, eve_watch *watch,
        eve_recording *sound, eve_error *error)
{
    size_t end = eve_min_size((size_t)llround(end_s * cut->rate_hz), cut->n_frames);
    size_t first = eve_min_size((size_t)llround(start_s * cut->rate_hz), end);
    if (!eve_recording_prepare_watched(cut->audio + first, end - first, cut->rate_hz,
                                       watch ? eve_watch_tell : NULL, watch, sound))
        return eve_fail_nomem(error);
    return EVE_OK;
}

/* Its times count from the start of the audio. */
static eve_status
find_tone(const eve_excerpt *cut, const eve_instrument_info *given, eve_watch *watch,
          eve_sampled_note *tone, eve_error *error)
{
    eve_recording sound = {0};
    eve_status status = prepare(cut, cut->start_s, cut->end_s, watch, &sound, error);
    if (status == EVE_OK)
        status = eve_recording_usable(&sound, error);
    if (status == EVE_OK && !eve_sampled_note_measure(&sound, tone))
        status = eve_fail_nomem(error);
    free(sound.samples);
    if (status != EVE_OK)
        return status;
    bool looped = cut->loop_end_s > 0;
    tone->start_s += cut->start_s;
    tone->end_s = fmin(cut->start_s + tone->end_s, cut->end_s);
    tone->sustain_s =
        given_or(given->sustain_s, looped ? cut->loop_start_s : cut->start_s + tone->sustain_s);
    tone->release_s =
        given_or(given->release_s, fmax(cut->start_s + tone->release_s, cut->loop_end_s));
    /* What the user marks may lie in a tail that would have been cut off. */
    double marked_s = fmax(tone->release_s, cut->loop_end_s);
    if (marked_s > tone->end_s)
        tone->end_s = fmin(marked_s + 0.1, cut->end_s);
    /* Times are printed to the millisecond, so one that is read back may be a little off. */
    double earliest_s = looped ? fmin(tone->sustain_s, cut->loop_start_s) : tone->sustain_s;
    bool marked = looped || !isnan(given->sustain_s) || !isnan(given->release_s);
    if (marked && (earliest_s < tone->start_s - 0.01 || tone->sustain_s >= tone->release_s ||
                   marked_s > tone->end_s + 1e-3))
        return eve_fail(error, EVE_ERR_ARG,
                        "the sustain point, the loop and the release point must lie in that order "
                        "within the note, from %.0f to %.0f ms of the recording",
                        1000 * tone->start_s, 1000 * cut->end_s);
    if (tone->end_s - tone->start_s > EVE_MAX_EXEMPLAR_S)
        return eve_fail(
            error, EVE_ERR_LIMIT,
            "a note may last %d seconds at most, and 1 or 2 are enough; set an earlier end",
            EVE_MAX_EXEMPLAR_S);
    return EVE_OK;
}

/* Of the steps that have a pitch; NaN if none has. */
static double
median_hz(const float *f0_hz, size_t n, float *scratch)
{
    size_t n_pitched = 0;
    for (size_t i = 0; i < n; i++)
        if (f0_hz[i] > 0)
            scratch[n_pitched++] = f0_hz[i];
    return eve_series_quantile(scratch, n_pitched, 0.5);
}

/* Check that the track is that of one note, and hold its pitch across gaps and slips. */
static eve_status
settle_track(eve_exemplar *exemplar, double near_hz, eve_error *error)
{
    float *f0_hz = exemplar->f0_hz,
          *scratch = eve_calloc_aligned(exemplar->info.n_f0, sizeof *scratch);
    if (!scratch)
        return eve_fail_nomem(error);
    double centre_hz = median_hz(f0_hz, exemplar->info.n_f0, scratch);
    free(scratch);
    if (isnan(centre_hz) && near_hz <= 0)
        return eve_fail(error, EVE_ERR_UNSUITABLE,
                        "the note has no clear pitch from %.1f to %d Hz; say where it lies",
                        EVE_MIN_NOTE_HZ, EVE_MAX_NOTE_HZ);
    exemplar->character.f0_hz = centre_hz = given_or(centre_hz, near_hz);
    double n_pitched = 0, n_steady = 0;
    float held_hz = (float)centre_hz;
    for (size_t i = 0; i < exemplar->info.n_f0; i++) {
        double off = f0_hz[i] > 0 ? fabs(12 * log2(f0_hz[i] / centre_hz)) : INFINITY;
        n_pitched += f0_hz[i] > 0;
        n_steady += off < 1;
        f0_hz[i] = held_hz = off < STRAY_SEMITONES ? f0_hz[i] : held_hz;
    }
    if (n_steady < STEADY_SHARE * n_pitched)
        return eve_fail(error, EVE_ERR_UNSUITABLE,
                        "the pitch is not that of one steady note; set a start and an end around "
                        "one, or say where its pitch lies");
    return EVE_OK;
}

static eve_status
find_pitch(const eve_excerpt *cut, const eve_sampled_note *tone, eve_exemplar *exemplar,
           eve_error *error)
{
    eve_contour contour = {0};
    bool ok = false;
    if (cut->hint.track.n_steps) {
        ok = eve_contour_copy(&cut->hint.track, tone->start_s, tone->end_s - tone->start_s,
                              &contour);
    } else {
        eve_recording sound = {0};
        ok = prepare(cut, tone->start_s, tone->end_s, NULL, &sound, error) == EVE_OK &&
             eve_sampled_note_track(&sound, cut->hint.f0_hz, &contour);
        free(sound.samples);
    }
    exemplar->f0_hz = contour.f0_hz;
    exemplar->info.n_f0 = contour.n_steps;
    exemplar->info.f0_step_s = EVE_CONTOUR_STEP_S;
    if (!ok)
        return eve_fail_nomem(error);
    return settle_track(exemplar, cut->hint.f0_hz, error);
}

static eve_status
set_loop(const eve_excerpt *cut, double start_s, eve_exemplar *exemplar, eve_error *error)
{
    eve_exemplar_info *info = &exemplar->info;
    double length_s = (double)info->n_frames / info->rate_hz;
    if (cut->loop_end_s > 0) {
        info->loop_start_s = fmax(0, cut->loop_start_s - start_s);
        info->loop_end_s = fmin(cut->loop_end_s - start_s, length_s);
        return EVE_OK;
    }
    double period_s = 1 / exemplar->character.f0_hz, from_s = exemplar->instrument.sustain_s;
    double least_s = fmax(SHORTEST_LOOP_S, period_s * (EVE_MIN_LOOP_ROWS + 3) / EVE_ROWS_PER_CYCLE);
    if (from_s + least_s > length_s)
        return eve_fail(error, EVE_ERR_UNSUITABLE,
                        "the note is too short: it must go on for %.0f ms after its attack, and "
                        "better for a second",
                        1000 * least_s);
    double clear_s = exemplar->instrument.release_s - fmax(CLEARANCE_CYCLES * period_s, 0.05);
    info->loop_start_s = from_s;
    info->loop_end_s = eve_clamp(clear_s, from_s + least_s, from_s + LONGEST_LOOP_S);
    return EVE_OK;
}

static eve_status
fill(const eve_excerpt *cut, const eve_instrument_info *given, const eve_sampled_note *tone,
     eve_exemplar *exemplar, eve_error *error)
{
    size_t first = (size_t)(tone->start_s * cut->rate_hz);
    size_t end = eve_max_size(first, (size_t)(tone->end_s * cut->rate_hz));
    double length_s = (double)(end - first) / cut->rate_hz;
    exemplar->info.rate_hz = cut->rate_hz;
    exemplar->info.n_frames = end - first;
    exemplar->info.instrument = &exemplar->instrument;
    exemplar->instrument = (eve_instrument_info){
        .dynamics = given_or(given->dynamics, eve_dynamics_of(tone->level_db)),
        .attack = given_or(given->attack, tone->attack),
        .sustain_s = eve_clamp(tone->sustain_s - tone->start_s, 0, length_s),
        .release_s = eve_clamp(tone->release_s - tone->start_s, 0, length_s)};
    exemplar->character = (eve_character_info){
        .macro_hz = NAN, .roughness_db = {NAN, NAN, NAN, NAN}, .jitter = NAN, .shimmer = NAN};
    exemplar->audio = eve_duplicate(cut->audio + first, end - first, sizeof *cut->audio);
    if (!exemplar->audio)
        return eve_fail_nomem(error);
    eve_status status = find_pitch(cut, tone, exemplar, error);
    if (status == EVE_OK)
        status = set_loop(cut, tone->start_s, exemplar, error);
    return status == EVE_OK ? eve_exemplar_make_layers(exemplar, error) : status;
}

eve_status
eve_note_exemplar_make(const eve_excerpt *cut, const eve_instrument_info *given, eve_watch *watch,
                       eve_built_info *out, eve_error *error)
{
    if (cut->hint.f0_hz == 0)
        return eve_fail(error, EVE_ERR_ARG, "a note of an instrument cannot be pitchless");
    eve_sampled_note tone;
    eve_watch_stage(watch, 0.5);
    eve_status status = find_tone(cut, given, watch, &tone, error);
    if (status != EVE_OK)
        return status;
    eve_exemplar *exemplar = eve_exemplar_new();
    if (!exemplar)
        return eve_fail_nomem(error);
    status = fill(cut, given, &tone, exemplar, error);
    if (status != EVE_OK) {
        eve_exemplar_free(exemplar);
        return status;
    }
    *out = (eve_built_info){
        .exemplar = exemplar, .start_s = tone.start_s, .end_s = tone.end_s, .other_f0_hz = -1};
    return EVE_OK;
}
