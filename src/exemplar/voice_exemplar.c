#include "exemplar/voice_exemplar.h"

#include <stdlib.h>

#include "base/error.h"
#include "base/memory.h"
#include "exemplar/exemplar.h"
#include "rough/character.h"
#include "rough/glottal.h"
#include "rough/levels.h"

/* Leaves the contour empty for a pitchless sound. */
static eve_status
find_contour(const eve_excerpt *cut, const eve_recording *sound, const eve_recording *loop,
             eve_contour *contour, double *other_hz, eve_error *error)
{
    if (cut->hint.track.n_steps) {
        if (!eve_contour_copy(&cut->hint.track, cut->start_s, eve_recording_length_s(sound),
                              contour))
            return eve_fail_nomem(error);
        if (!eve_contour_bridge(contour))
            return eve_fail(
                error, EVE_ERR_UNSUITABLE,
                "the pitch track has no pitch in this stretch; its times must count from "
                "the start of the recording");
        return EVE_OK;
    }
    eve_reading reading = {.f0_hz = cut->hint.f0_hz, .other_hz = -1};
    if (reading.f0_hz < 0 && !eve_glottal_find(loop, &reading))
        return eve_fail_nomem(error);
    *other_hz = reading.other_hz;
    if (reading.f0_hz > 0 && !eve_contour_find(sound, reading.f0_hz, contour))
        return eve_fail_nomem(error);
    return EVE_OK;
}

static eve_status
set_loop(const eve_excerpt *cut, const eve_recording *sound, eve_exemplar_info *info,
         eve_error *error)
{
    if (cut->loop_end_s > 0) {
        info->loop_start_s = fmax(0, cut->loop_start_s - cut->start_s);
        info->loop_end_s =
            fmin(cut->loop_end_s - cut->start_s, (double)info->n_frames / info->rate_hz);
        return EVE_OK;
    }
    if (!eve_choose_loop(sound, &info->loop_start_s, &info->loop_end_s))
        return eve_fail_nomem(error);
    if (info->loop_end_s - info->loop_start_s < EVE_SHORTEST_S / 2)
        return eve_fail(error, EVE_ERR_UNSUITABLE,
                        "the sound is too short: it must be held for %.0f ms, and better for 2 to "
                        "4 seconds",
                        1000 * EVE_SHORTEST_S);
    return EVE_OK;
}

static eve_status
analyse(const eve_excerpt *cut, const eve_recording *sound, eve_exemplar *exemplar,
        double *other_hz, eve_error *error)
{
    eve_exemplar_info *info = &exemplar->info;
    eve_status status = eve_recording_usable(sound, error);
    if (status == EVE_OK)
        status = set_loop(cut, sound, info, error);
    if (status != EVE_OK)
        return status;
    /* A loop that the user chose may be too short to judge the sound by. */
    double margin_s = fmax(0, EVE_SHORTEST_S - (info->loop_end_s - info->loop_start_s));
    double from_s =
        EVE_CONTOUR_STEP_S * round(fmax(0, info->loop_start_s - margin_s) / EVE_CONTOUR_STEP_S);
    double to_s = info->loop_end_s + margin_s;
    eve_recording loop = eve_recording_part(sound, from_s, to_s);
    eve_contour contour = {0}, along_loop = {0};
    status = eve_recording_usable(&loop, error);
    if (status == EVE_OK)
        status = find_contour(cut, sound, &loop, &contour, other_hz, error);
    exemplar->f0_hz = contour.f0_hz;
    info->n_f0 = contour.n_steps;
    info->f0_step_s = EVE_CONTOUR_STEP_S;
    if (status != EVE_OK)
        return status;
    if (contour.f0_hz)
        along_loop = eve_contour_part(&contour, from_s, to_s);
    if (!eve_character_measure(&loop, contour.f0_hz ? &along_loop : NULL, &exemplar->character))
        return eve_fail_nomem(error);
    return eve_exemplar_make_layers(exemplar, error);
}

eve_status
eve_voice_exemplar_make(const eve_excerpt *cut, eve_built_info *out, eve_error *error)
{
    double end = fmin(round(cut->end_s * cut->rate_hz), (double)cut->n_frames);
    double first = fmin(round(cut->start_s * cut->rate_hz), end);
    size_t n_frames = (size_t)(end - first);
    *out = (eve_built_info){
        .start_s = first / cut->rate_hz, .end_s = end / cut->rate_hz, .other_f0_hz = -1};
    if (end - first > EVE_MAX_EXEMPLAR_S * cut->rate_hz)
        return eve_fail(error, EVE_ERR_LIMIT,
                        "an exemplar holds at most %d seconds, and 2 to 4 are enough; choose a "
                        "shorter stretch or loop",
                        EVE_MAX_EXEMPLAR_S);
    eve_exemplar *exemplar = eve_exemplar_new();
    if (!exemplar)
        return eve_fail_nomem(error);
    exemplar->info.rate_hz = cut->rate_hz;
    exemplar->info.n_frames = n_frames;
    exemplar->audio = eve_duplicate(cut->audio + (size_t)first, n_frames, sizeof *cut->audio);
    eve_recording sound = {0};
    eve_status status = EVE_OK;
    if (exemplar->audio && eve_recording_prepare(exemplar->audio, n_frames, cut->rate_hz, &sound))
        status = analyse(cut, &sound, exemplar, &out->other_f0_hz, error);
    else
        status = eve_fail_nomem(error);
    free(sound.samples);
    if (status != EVE_OK) {
        eve_exemplar_free(exemplar);
        return status;
    }
    out->exemplar = exemplar;
    /* Tracking may have led from the first reading to the second. */
    if (fabs(out->other_f0_hz - exemplar->character.f0_hz) < 0.05 * exemplar->character.f0_hz)
        out->other_f0_hz = -1;
    out->hardly_rough = eve_character_hardly_rough(&exemplar->character);
    return EVE_OK;
}
