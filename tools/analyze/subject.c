#include "analyze/subject.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/system.h"
#include "cli/cli.h"
#include "cli/text.h"

/* The mean salience of noise stays below this. */
#define LEAST_MEAN_SALIENCE 0.3
#define LEAST_TOO_HIGH_S 0.1
#define BLOCK_FRAMES 512

static eve_status
find_stretch(subject *s, const subject_options *options, eve_error *error)
{
    if (eve_builder_new(&s->builder) != EVE_OK) {
        error_set(error, "out of memory");
        return EVE_ERR_NOMEM;
    }
    eve_status status = eve_builder_set_range(s->builder, options->start_s, options->end_s, error);
    if (status == EVE_OK)
        status = eve_builder_set_f0(s->builder, options->f0_hz, error);
    if (status == EVE_OK)
        status =
            eve_builder_run(s->builder, s->mono.samples, s->mono.n_frames, s->mono.rate_hz, error);
    s->stretch = eve_builder_result_at(s->builder, 0);
    return status;
}

static void
find_periodicities(subject *s)
{
    size_t n = eve_excitation_peaks(s->excitation, s->stretch->start_s, s->stretch->end_s,
                                    s->periodicity_hz, s->salience, MOST_PERIODICITIES);
    while (n > 0 && s->salience[n - 1] < LEAST_MEAN_SALIENCE)
        n--;
    s->n_periodicities = n;
}

/* Only a stream tells of a voice above the tracker's range. */
static void
warn_if_too_high(const char *path, const recording *audio)
{
    eve_stream *stream = NULL;
    if (eve_stream_new(NULL, audio->rate_hz, audio->n_channels, 0, &stream, NULL) != EVE_OK)
        return;
    float scratch[BLOCK_FRAMES * EVE_MAX_CHANNELS];
    for (size_t at = 0; at < audio->n_frames; at += BLOCK_FRAMES)
        eve_stream_process(stream, audio->samples + at * audio->n_channels, scratch,
                           audio->n_frames - at < BLOCK_FRAMES ? audio->n_frames - at
                                                               : BLOCK_FRAMES);
    double high_s = (double)eve_stream_too_high_frames(stream) / audio->rate_hz;
    if (high_s > LEAST_TOO_HIGH_S)
        cli_warn("%s: %.1f s lie above %d Hz, which is out of range, and count as unvoiced", path,
                 high_s, EVE_MAX_F0_HZ);
    eve_stream_free(stream);
}

bool
subject_open(subject *s, const char *path, const subject_options *options, eve_error *error)
{
    *s = (subject){.path = path, .options = *options};
    if (!recording_load_mono(path, &s->mono, error))
        return false;
    recording_warn(path, &s->mono);
    if (options->start_s > 0 && options->start_s >= subject_length_s(s))
        return error_fail(error, "%s: --start is past its end, at %.3f s", path,
                          subject_length_s(s));
    s->start_s = options->start_s;
    s->end_s = fmin(options->end_s, subject_length_s(s));
    warn_if_too_high(path, &s->mono);
    return true;
}

bool
subject_track(subject *s, eve_error *error)
{
    /* The stream mixes the channels in its own way, so it gets them all, unless they came from a
     * pipe or do not fit. */
    eve_facts file;
    recording all = {0};
    eve_error cause;
    bool reread = strcmp(s->path, "-") != 0 && eve_path_facts(s->path, &file) &&
                  file.kind == EVE_KIND_FILE && recording_load(s->path, &all, &cause);
    const recording *audio = reread ? &all : &s->mono;
    eve_status status = eve_track_pitch(audio->samples, audio->n_frames, audio->n_channels,
                                        audio->rate_hz, &s->sung_f0, &cause);
    if (reread)
        free(all.samples);
    return status == EVE_OK || error_fail(error, "%s: %s", s->path, cause.message);
}

bool
subject_find_notes(subject *s, eve_error *error)
{
    eve_error cause;
    return eve_notes_find(s->mono.samples, s->mono.n_frames, s->mono.rate_hz, &s->notes, &cause) ==
               EVE_OK ||
           error_fail(error, "%s: %s", s->path, cause.message);
}

bool
subject_analyse(subject *s, eve_error *error)
{
    eve_status status = find_stretch(s, &s->options, &s->why_not);
    if (status != EVE_OK && status != EVE_ERR_UNSUITABLE)
        return error_fail(error, "%s: %s", s->path, s->why_not.message);
    eve_error cause;
    if (eve_excitation_new(s->mono.samples, s->mono.n_frames, s->mono.rate_hz, &s->excitation,
                           &cause) != EVE_OK)
        return error_fail(error, "%s: %s", s->path, cause.message);
    if (s->stretch)
        find_periodicities(s);
    return true;
}

void
subject_close(subject *s)
{
    free(s->mono.samples);
    eve_notes_free(s->notes);
    eve_curve_free(s->sung_f0);
    eve_builder_free(s->builder);
    eve_excitation_free(s->excitation);
}
