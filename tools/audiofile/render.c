#include "config.h"

#include "audiofile/render.h"

#include "audiofile/formats.h"
#include "audiofile/reader.h"
#include "audiofile/writer.h"
#include "cli/text.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#define BLOCK_SAMPLES 8192
#define LIVE_BLOCK_FRAMES 128 /* so that a live pipe is not held up to fill a block */

typedef struct {
    const effect *how;
    render_report *report;
    reader *in;
    writer *out;
    eve_stream *stream;
    double rate_hz;
    size_t n_channels, block_frames, latency;
    uint64_t n_fed; /* frames given to the stream */
    size_t next_change;
    /* The input as stored: `latency` frames that the stream still holds, then the newest block. */
    double *exact;
    float *audio;
} renderer;

static bool
start_stream(renderer *r, eve_error *error)
{
    const effect *how = r->how;
    if (eve_stream_new(how->model, r->rate_hz, r->n_channels, how->flags, &r->stream, error))
        return false;
    eve_stream_reset(r->stream, how->seed);
    eve_stream_set_amount(r->stream, how->amount);
    eve_stream_set_amount_curve(r->stream, how->amount_curve);
    eve_stream_set_f0_curve(r->stream, how->f0_curve);
    eve_stream_set_style(r->stream, how->style);
    if (eve_stream_set_follow(r->stream, how->follow, how->follow_from, how->follow_to))
        return error_fail(error, "cannot follow the voice from %g to %g; give another range",
                          how->follow_from, how->follow_to);
    for (size_t i = 0; i < how->n_params; i++)
        if (eve_stream_set_param(r->stream, how->params[i].name, how->params[i].value, error))
            return false;
    r->latency = eve_stream_latency(r->stream);
    r->exact = calloc((r->latency + r->block_frames) * r->n_channels, sizeof *r->exact);
    r->audio = calloc(r->block_frames * r->n_channels, sizeof *r->audio);
    return (r->exact && r->audio) || error_nomem(error);
}

/* Make the changes of style that are due, and give the frames until the next, up to `most`. */
static size_t
change_style(renderer *r, size_t most)
{
    for (; r->next_change < r->how->n_changes; r->next_change++) {
        const style_change *change = &r->how->changes[r->next_change];
        double ahead = round(change->time_s * r->rate_hz) - (double)r->n_fed;
        if (ahead > 0)
            return ahead < (double)most ? (size_t)ahead : most;
        eve_stream_set_style(r->stream, change->style);
    }
    return most;
}

static void
run_stream(renderer *r, size_t n_frames)
{
    for (size_t done = 0, n; done < n_frames; done += n, r->n_fed += n) {
        n = change_style(r, n_frames - done);
        float *audio = r->audio + done * r->n_channels;
        eve_stream_process(r->stream, audio, audio, n);
    }
}

/* Returns whether all were finite. */
static bool
narrow(const double *restrict exact, float *restrict audio, size_t n_samples)
{
    int n_finite = 0;
    for (size_t i = 0; i < n_samples; i++) {
        audio[i] = (float)exact[i];
        n_finite += fabsf(audio[i]) <= FLT_MAX;
    }
    return (size_t)n_finite == n_samples;
}

/* The stream works in floats, which cannot carry 32-bit whole numbers or doubles. So wherever it
 * gave its input back, the sample as stored stands. Returns whether any changed. */
static bool
take_changes(double *restrict exact, const float *restrict audio, size_t n_samples)
{
    int n_changed = 0;
    for (size_t i = 0; i < n_samples; i++) {
        double stored = exact[i], made = audio[i];
        int changed = audio[i] != (float)stored;
        exact[i] = changed ? made : stored;
        n_changed += changed;
    }
    return n_changed > 0;
}

/* Pass the newest block through. What comes out before the input's first frame is dropped. */
static bool
pass_block(renderer *r, size_t n_frames, eve_error *error)
{
    size_t held = r->latency * r->n_channels, n_samples = n_frames * r->n_channels;
    size_t n_early = r->n_fed < r->latency ? r->latency - (size_t)r->n_fed : 0;
    r->report->had_non_finite |= !narrow(r->exact + held, r->audio, n_samples);
    run_stream(r, n_frames);
    if (n_early < n_frames) {
        size_t first = n_early * r->n_channels;
        r->report->changed |= take_changes(r->exact + first, r->audio + first, n_samples - first);
        if (!writer_write(r->out, r->exact + first, n_frames - n_early, error))
            return false;
    }
    memmove(r->exact, r->exact + n_samples, held * sizeof *r->exact);
    return true;
}

static bool
pass_all(renderer *r, const render_job *job, eve_error *error)
{
    double *newest = r->exact + r->latency * r->n_channels;
    double n_promised = (double)reader_describe(r->in)->n_frames;
    size_t n;
    do {
        if (!reader_read(r->in, newest, r->block_frames, &n, error) || !pass_block(r, n, error))
            return false;
        r->report->length_s = (double)r->n_fed / r->rate_hz;
        if (job->progress)
            job->progress(job->context, r->report->length_s,
                          n_promised > 0 ? (double)r->n_fed / n_promised : -1);
    } while (n == r->block_frames);
    for (size_t left = r->latency; left > 0; left -= n) {
        n = left < r->block_frames ? left : r->block_frames;
        memset(newest, 0, n * r->n_channels * sizeof *newest);
        if (!pass_block(r, n, error))
            return false;
    }
    return true;
}

static bool
render(renderer *r, const render_job *job, eve_error *error)
{
    if (!reader_open(job->in_path, 0, &r->in, error))
        return false;
    const sound_info *source = reader_describe(r->in);
    bool is_live = source->is_stream && r->how->flags & EVE_STREAM_LIVE;
    r->rate_hz = source->rate_hz;
    r->n_channels = source->n_channels;
    r->block_frames = is_live ? LIVE_BLOCK_FRAMES : BLOCK_SAMPLES / r->n_channels;
    int format = job->format;
    if ((!format && !format_choose(job->out_path, source, &format, error)) ||
        !start_stream(r, error) || !writer_open(job->out_path, format, source, &r->out, error) ||
        !pass_all(r, job, error))
        return false;
    /* Another program may yet recover what lies past the damage. */
    if (reader_truncated(r->in) && reader_is_at(r->in, job->out_path))
        return error_fail(error,
                          "%s: cut short or damaged, so it is not replaced; give the output "
                          "another name",
                          source->name);
    r->report->voiced = eve_stream_voiced_frames(r->stream) > 0;
    r->report->truncated = reader_truncated(r->in);
    r->report->clipped = writer_clipped(r->out);
    r->report->lost_chunks = source->chunks.overflowed;
    r->report->narrowed_to_bits = format_narrows(source->format, format) ? format_bits(format) : 0;
    return true;
}

bool
render_file(const effect *how, const render_job *job, render_report *report, eve_error *error)
{
    *report = (render_report){0};
    renderer r = {.how = how, .report = report};
    bool ok = render(&r, job, error);
    if (ok)
        ok = writer_commit(r.out, error);
    else
        writer_discard(r.out);
    reader_close(r.in);
    eve_stream_free(r.stream);
    free(r.exact);
    free(r.audio);
    return ok;
}
