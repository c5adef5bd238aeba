/* Playing the vocal from anywhere, and saving it. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "audiofile/audio.h"
#include "cli/text.h"
#include "web/web.h"

enum {
    BLOCK_FRAMES = 4096,
    FADE_FRAMES = 256, /* the last that are rendered, kept back for a cross-fade */
    MOST_FRAMES = 65536,
    LONGEST_MINUTES = 20
};

/* A take is exact from the first growl that begins a second or more after a seek. So this makes
 * what is played the same as what is saved, but in a very long note. */
#define RUN_IN_S 8.0

static recording vocal;
static eve_stream *stream;
static unsigned long edition; /* of the choices that the stream was made with */
static size_t n_fed, next_frame;
static bool has_tail;
/* Interleaved. The first FADE_FRAMES of `wet` are the tail of the last call. */
static float wet[(MOST_FRAMES + FADE_FRAMES) * EVE_MAX_CHANNELS];
static float planes[2 * MOST_FRAMES * EVE_MAX_CHANNELS];

static void
report_peaks(json_writer *json, size_t n_peaks)
{
    uint64_t n_samples = (uint64_t)vocal.n_frames * vocal.n_channels;
    json_open_array(json, "peaks");
    for (uint64_t p = 0; p < n_peaks; p++) {
        float peak = 0;
        for (uint64_t i = n_samples * p / n_peaks; i < n_samples * (p + 1) / n_peaks; i++)
            peak = fmaxf(peak, fabsf(vocal.samples[i]));
        json_number(json, NULL, peak);
    }
    json_close_array(json);
}

bool
web_open_vocal(const char *path, size_t n_peaks)
{
    recording next;
    if (!recording_load(path, &next, &web.error))
        return false;
    if (next.n_frames == 0 || (double)next.n_frames > 60 * LONGEST_MINUTES * next.rate_hz) {
        free(next.samples);
        return next.n_frames
                   ? error_fail(&web.error, "%s: longer than the %d minutes that this page takes",
                                path, LONGEST_MINUTES)
                   : error_fail(&web.error, "%s: holds no audio", path);
    }
    free(vocal.samples);
    vocal = next;
    has_tail = false;
    json_writer json;
    if (!web_report_begin(&json))
        return false;
    json_number(&json, "rate", vocal.rate_hz);
    json_integer(&json, "channels", (int64_t)vocal.n_channels);
    json_integer(&json, "frames", (int64_t)vocal.n_frames);
    json_string(&json, "flaw", vocal.verdict.flaw);
    report_peaks(&json, n_peaks);
    return web_report_end(&json);
}

/* The stream's next frames go to out, or nowhere if that is NULL. Silence follows the vocal. */
static void
feed(float *out, size_t n_frames)
{
    static float block[BLOCK_FRAMES * EVE_MAX_CHANNELS];
    size_t frame_bytes = vocal.n_channels * sizeof *block;
    for (size_t done = 0, n; done < n_frames; done += n, n_fed += n) {
        n = n_frames - done < BLOCK_FRAMES ? n_frames - done : BLOCK_FRAMES;
        size_t left = n_fed < vocal.n_frames ? vocal.n_frames - n_fed : 0;
        memset(block, 0, n * frame_bytes);
        if (left > 0)
            memcpy(block, vocal.samples + n_fed * vocal.n_channels,
                   (left < n ? left : n) * frame_bytes);
        eve_stream_process(stream, block, out ? out + done * vocal.n_channels : block, n);
    }
}

static bool
restart(size_t frame)
{
    eve_stream_free(stream);
    stream = NULL;
    if (!effect_stream(&web.how, vocal.rate_hz, vocal.n_channels, &stream, &web.error))
        return has_tail = false;
    edition = web.edition;
    n_fed = (size_t)fmax(0, (double)frame - RUN_IN_S * vocal.rate_hz);
    eve_stream_seek(stream, n_fed);
    feed(NULL, frame - n_fed + eve_stream_latency(stream));
    float head[FADE_FRAMES * EVE_MAX_CHANNELS];
    feed(head, FADE_FRAMES);
    for (size_t i = 0; i < FADE_FRAMES * vocal.n_channels; i++) {
        float share = (float)i / (float)(FADE_FRAMES * vocal.n_channels);
        wet[i] = share * head[i] + (has_tail ? (1 - share) * wet[i] : 0);
    }
    return has_tail = true;
}

const float *
web_play(size_t frame, size_t n_frames)
{
    size_t n_channels = vocal.n_channels;
    if (n_frames > MOST_FRAMES || frame > vocal.n_frames || n_frames > vocal.n_frames - frame) {
        error_set(&web.error, "there is no such part of the vocal");
        return NULL;
    }
    if ((!has_tail || edition != web.edition || frame != next_frame) && !restart(frame))
        return NULL;
    feed(wet + FADE_FRAMES * n_channels, n_frames);
    for (size_t c = 0; c < n_channels; c++) {
        for (size_t i = 0; i < n_frames; i++) {
            planes[c * n_frames + i] = wet[i * n_channels + c];
            planes[(n_channels + c) * n_frames + i] = vocal.samples[(frame + i) * n_channels + c];
        }
    }
    memmove(wet, wet + n_frames * n_channels, FADE_FRAMES * n_channels * sizeof *wet);
    next_frame = frame + n_frames;
    return planes;
}

static void
tell_progress(void *context, double done_s, double share)
{
    (void)context;
    (void)done_s;
    web_progress(share);
}

bool
web_save(const char *in_path, const char *out_path)
{
    render_job job = {.in_path = in_path, .out_path = out_path, .progress = tell_progress};
    render_report report;
    json_writer json;
    if (!render_file(&web.how, &job, &report, &web.error) || !web_report_begin(&json))
        return false;
    json_bool(&json, "changed", report.changed);
    json_number(&json, "tooHighSeconds", report.too_high_s);
    return web_report_end(&json);
}
