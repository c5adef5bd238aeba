#include "config.h"

#include "audiofile/render.h"

#include "audiofile/formats.h"
#include "audiofile/ogg.h"
#include "audiofile/reader.h"
#include "audiofile/writer.h"
#include "cli/text.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#define BLOCK_SAMPLES 32768
#define PIPE_BLOCK_SAMPLES 8192
#define LIVE_BLOCK_FRAMES 128 /* so that a live pipe is not held up to fill a block */
#define HOT_PEAK 1.26f        /* 2 dB over full scale; a lossy codec's overshoot is less */

typedef struct {
    const effect *how;
    const render_job *job;
    render_report *report;
    reader *in;
    writer *out;
    eve_stream *stream;
    double rate_hz;
    size_t n_channels, block_frames, latency;
    uint64_t n_fed;      /* frames given to the stream */
    uint64_t first, end; /* the frames to write */
    bool may_be_hot;     /* the input has no full scale */
    float *dry; /* the input: `latency` frames that the stream still holds, then the newest block */
    float *wet;
    double *exact; /* the same as dry but as stored, if floats cannot hold that; else NULL */
} renderer;

/* Floating point cannot clip, so there the limiter would only take level away. */
static bool
start_stream(renderer *r, int format, eve_error *error)
{
    if (!effect_stream(r->how, r->rate_hz, r->n_channels, &r->stream, error))
        return false;
    if (format_is_floating(format))
        eve_stream_set_ceiling(r->stream, INFINITY);
    r->latency = eve_stream_latency(r->stream);
    return true;
}

static bool
allocate(renderer *r, const sound_info *source, eve_error *error)
{
    bool is_live = source->is_stream && r->how->flags & EVE_STREAM_LIVE;
    size_t most = source->is_stream ? PIPE_BLOCK_SAMPLES : BLOCK_SAMPLES;
    r->block_frames = is_live ? LIVE_BLOCK_FRAMES : most / r->n_channels;
    size_t n_samples = (r->latency + r->block_frames) * r->n_channels;
    r->dry = calloc(n_samples, sizeof *r->dry);
    r->wet = calloc(r->block_frames * r->n_channels, sizeof *r->wet);
    if (format_needs_doubles(source->format) && !(r->exact = calloc(n_samples, sizeof *r->exact)))
        return error_nomem(error);
    return (r->dry && r->wet) || error_nomem(error);
}

static void
inspect(const float *samples, size_t n_samples, render_report *report)
{
    int n_finite = 0, n_hot = 0;
    for (size_t i = 0; i < n_samples; i++) {
        n_finite += fabsf(samples[i]) <= FLT_MAX;
        n_hot += fabsf(samples[i]) > HOT_PEAK;
    }
    report->had_non_finite |= (size_t)n_finite < n_samples;
    report->limited |= n_hot > 0 && (size_t)n_finite == n_samples;
}

static bool
read_block(renderer *r, size_t *n_frames, eve_error *error)
{
    size_t held = r->latency * r->n_channels;
    if (r->exact ? !reader_read(r->in, r->exact + held, r->block_frames, n_frames, error)
                 : !reader_read_floats(r->in, r->dry + held, r->block_frames, n_frames, error))
        return false;
    size_t n_samples = *n_frames * r->n_channels;
    if (r->exact)
        for (size_t i = held; i < held + n_samples; i++)
            r->dry[i] = (float)r->exact[i];
    if (r->may_be_hot)
        inspect(r->dry + held, n_samples, r->report);
    return true;
}

/* The stream works in floats, which cannot carry 32-bit whole numbers or doubles. So wherever it
 * gave its input back, the sample as stored stands. */
static bool
write_frames(renderer *r, size_t first_frame, size_t n_frames, eve_error *error)
{
    size_t first = first_frame * r->n_channels, end = first + n_frames * r->n_channels;
    if (!r->report->changed) {
        int n_changed = 0;
        for (size_t i = first; i < end; i++)
            n_changed += r->wet[i] != r->dry[i];
        r->report->changed = n_changed > 0;
    }
    if (!r->exact)
        return writer_write_floats(r->out, r->wet + first, n_frames, error);
    for (size_t i = first; i < end; i++)
        r->exact[i] = r->wet[i] != r->dry[i] ? r->wet[i] : r->exact[i];
    return writer_write(r->out, r->exact + first, n_frames, error);
}

/* Where among the next n_frames of output this frame of the input falls. */
static size_t
place_of(const renderer *r, uint64_t frame, size_t n_frames)
{
    uint64_t due = frame + r->latency, ahead = due > r->n_fed ? due - r->n_fed : 0;
    return ahead < n_frames ? (size_t)ahead : n_frames;
}

static bool
pass_block(renderer *r, size_t n_frames, eve_error *error)
{
    size_t held = r->latency * r->n_channels, n_samples = n_frames * r->n_channels;
    size_t first = place_of(r, r->first, n_frames), end = place_of(r, r->end, n_frames);
    eve_stream_process(r->stream, r->dry + held, r->wet, n_frames);
    r->n_fed += n_frames;
    if (first < end && !write_frames(r, first, end - first, error))
        return false;
    memmove(r->dry, r->dry + n_samples, held * sizeof *r->dry);
    if (r->exact)
        memmove(r->exact, r->exact + n_samples, held * sizeof *r->exact);
    return true;
}

static bool
pass_all(renderer *r, eve_error *error)
{
    double n_promised = fmin((double)reader_describe(r->in)->n_frames, (double)r->end);
    size_t n;
    do {
        if (!read_block(r, &n, error) || !pass_block(r, n, error))
            return false;
        r->report->length_s = (double)r->n_fed / r->rate_hz;
        if (r->job->progress)
            r->job->progress(r->job->context, r->report->length_s,
                             n_promised > 0 ? fmin((double)r->n_fed / n_promised, 1) : -1);
    } while (n == r->block_frames && r->n_fed < r->end + r->latency);
    if (r->first > 0 && r->first >= r->n_fed)
        return error_fail(error, "%s: ends at %.1f s, before the stretch that starts at %.1f s",
                          reader_describe(r->in)->name, r->report->length_s, r->job->start_s);
    for (size_t left = r->latency; left > 0; left -= n) {
        n = left < r->block_frames ? left : r->block_frames;
        memset(r->dry + r->latency * r->n_channels, 0, n * r->n_channels * sizeof *r->dry);
        if (!pass_block(r, n, error))
            return false;
    }
    return true;
}

static uint64_t
frame_at(const renderer *r, double time_s)
{
    return (uint64_t)fmin(fmax(round(time_s * r->rate_hz), 0), PORT_ENDLESS);
}

/* An excerpt leaves the metadata behind, whose cues and time stamps would be wrong. */
static bool
start_writer(renderer *r, const sound_info *source, int format, eve_error *error)
{
    const render_job *job = r->job;
    r->first = frame_at(r, job->start_s);
    r->end = job->end_s > 0 ? frame_at(r, job->end_s) : PORT_ENDLESS;
    if (job->end_s <= 0)
        return writer_open(job->out_path, format, source, &r->out, error);
    sound_info excerpt = {.name = source->name,
                          .format = source->format,
                          .rate_hz = source->rate_hz,
                          .n_channels = source->n_channels,
                          .n_frames = (int64_t)(r->end - r->first)};
    return writer_open(job->out_path, format, &excerpt, &r->out, error);
}

/* What was not read may yet be recovered by another program. */
static bool
check_input_survives(const renderer *r, const sound_info *source, eve_error *error)
{
    const char *loss = reader_verdict(r->in).flaw;
    if (!loss && source->format == FORMAT_FOREIGN)
        loss = "read through ffmpeg, and may hold video or other tracks";
    return !loss || !reader_is_at(r->in, r->job->out_path) ||
           error_fail(error, "%s: %s, so it is not replaced; give the output another name",
                      source->name, loss);
}

static void
finish_report(const renderer *r, const sound_info *source, int format)
{
    render_report *report = r->report;
    report->voiced = eve_stream_voiced_frames(r->stream) > 0;
    report->too_high_s = (double)eve_stream_too_high_frames(r->stream) / r->rate_hz;
    report->verdict = reader_verdict(r->in);
    report->overran = writer_overran(r->out);
    report->clipped = writer_clipped(r->out);
    report->limited &= report->changed && !format_is_floating(format);
    report->lost_chunks = source->chunks.overflowed ||
                          (!ogg_is_built_in && format_container(format) == SF_FORMAT_OGG &&
                           chunks_find(&source->chunks, "fLaC"));
    report->narrowed_to_bits = format_narrows(source->format, format) ? format_bits(format) : 0;
}

static bool
render(renderer *r, eve_error *error)
{
    if (!reader_open(r->job->in_path, 0, &r->in, error))
        return false;
    const sound_info *source = reader_describe(r->in);
    r->rate_hz = source->rate_hz;
    r->n_channels = source->n_channels;
    r->may_be_hot = format_bits(source->format) == 0;
    int format = r->job->format;
    if ((!format && !format_choose(r->job->out_path, source, &format, error)) ||
        !start_stream(r, format, error) || !allocate(r, source, error) ||
        !start_writer(r, source, format, error) || !pass_all(r, error) ||
        !check_input_survives(r, source, error))
        return false;
    finish_report(r, source, format);
    return true;
}

bool
render_file(const effect *how, const render_job *job, render_report *report, eve_error *error)
{
    *report = (render_report){0};
    renderer r = {.how = how, .job = job, .report = report};
    bool ok = render(&r, error);
    reader_close(r.in); /* first, as not every system can replace a file that is open */
    if (ok)
        ok = writer_commit(r.out, error);
    else
        writer_discard(r.out);
    eve_stream_free(r.stream);
    free(r.exact);
    free(r.dry);
    free(r.wet);
    return ok;
}
