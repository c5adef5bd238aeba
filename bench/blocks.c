/* blocks VOICE: each model's latency, also without what a host can give up, and
 * its CPU time for blocks of 64 frames.
 * blocks --floor VOICE: the CPU time of the morph's FFTs alone, in ms per second of audio. */
#include <stdio.h>
#include <string.h>

#include "audiofile/audio.h"
#include "base/memory.h"
#include "dsp/cycle.h"
#include "timing.h"

const char cli_name[] = "blocks";

enum {
    BLOCK = 64
};

static void
time_blocks(eve_stream *stream, const recording *voice, double *times_s, size_t n_blocks)
{
    float out[BLOCK];
    for (size_t i = 0; i < n_blocks; i++) {
        double before_s = clock_s(CLOCK_THREAD_CPUTIME_ID);
        eve_stream_process(stream, voice->samples + i * BLOCK, out, BLOCK);
        times_s[i] = clock_s(CLOCK_THREAD_CPUTIME_ID) - before_s;
    }
}

/* NaN if there can be no such stream. */
static double
latency_ms(const eve_model_info *model, unsigned flags, double rate_hz)
{
    eve_stream *stream = NULL;
    if (eve_stream_new(model->name, rate_hz, 1, flags, &stream, NULL) != EVE_OK)
        return NAN;
    double ms = 1e3 * (double)eve_stream_latency(stream) / rate_hz;
    eve_stream_free(stream);
    return ms;
}

static bool
report_model(eve_db *db, const eve_model_info *model, unsigned flags, const recording *voice,
             eve_error *error)
{
    size_t n_blocks = voice->n_frames / BLOCK;
    double *times_s = calloc(n_blocks + 1, sizeof *times_s);
    eve_style *style = NULL;
    eve_stream *stream = NULL;
    bool ok =
        times_s && n_blocks > 0 &&
        (!model->default_style || !eve_db_load_style(db, model->default_style, &style, error)) &&
        !eve_stream_new(model->name, voice->rate_hz, 1, flags, &stream, error);
    if (ok) {
        eve_stream_set_style(stream, style);
        time_blocks(stream, voice, times_s, n_blocks);
        printf("%-16s %-7s %10.1f %10.1f %11.1f %10.1f %10.1f\n", model->name,
               flags ? "live" : "studio", latency_ms(model, flags, voice->rate_hz),
               latency_ms(model, flags | EVE_STREAM_NO_ENDINGS, voice->rate_hz),
               latency_ms(model, flags | EVE_STREAM_NO_ENDINGS | EVE_STREAM_GIVEN_PITCH,
                          voice->rate_hz),
               1e6 * quantile(times_s, n_blocks, 0.999), 1e6 * quantile(times_s, n_blocks, 1));
    }
    eve_stream_free(stream);
    eve_style_free(style);
    free(times_s);
    return ok;
}

static bool
report_models(const recording *voice, eve_error *error)
{
    eve_db *db = NULL;
    bool ok = eve_db_open(NULL, 0, &db, error) == EVE_OK;
    printf("%-24s %10s %10s %11s %10s %10s\n", "", "latency ms", "no endings", "given pitch",
           "99.9% us", "worst us");
    for (size_t i = 0; ok && eve_model_at(i); i++)
        ok = report_model(db, eve_model_at(i), 0, voice, error) &&
             (!eve_model_at(i)->runs_live ||
              report_model(db, eve_model_at(i), EVE_STREAM_LIVE, voice, error));
    eve_db_close(db);
    return ok;
}

/* One transform each way twice in every voiced cycle, with a point for every frame. */
static bool
report_floor(const recording *voice, eve_error *error)
{
    eve_curve *pitch = NULL;
    eve_cycle_kit *kit = eve_cycle_kit_new_sparse(voice->rate_hz / EVE_MIN_F0_HZ + 1);
    float *points = kit ? eve_calloc_aligned(kit->most_points, sizeof *points) : NULL;
    eve_complex *bins = kit ? eve_calloc_aligned(kit->most_points, sizeof *bins) : NULL;
    bool ok = points && bins &&
              !eve_track_pitch(voice->samples, voice->n_frames, 1, voice->rate_hz, &pitch, error);
    const eve_cycle_size *size = NULL;
    double length_s = (double)voice->n_frames / voice->rate_hz, time_s = 0;
    double before_s = clock_s(CLOCK_THREAD_CPUTIME_ID);
    while (ok && time_s < length_s) {
        double f0_hz = eve_curve_value(pitch, time_s);
        time_s += f0_hz > 0 ? 1 / f0_hz : 0.003;
        for (int mark = 0; f0_hz > 0 && mark < EVE_MARKS_PER_CYCLE; mark += kit->stride) {
            size = eve_cycle_size_for(kit, size, voice->rate_hz / f0_hz);
            eve_fft_forward(size->fft, points, bins);
            eve_fft_inverse(size->fft, bins, points);
        }
    }
    printf("%.3f\n", 1e3 * (clock_s(CLOCK_THREAD_CPUTIME_ID) - before_s) / length_s);
    eve_curve_free(pitch);
    eve_cycle_kit_free(kit);
    free(points);
    free(bins);
    return ok;
}

int
main(int argc, char **argv)
{
    bool floor_only = argc == 3 && strcmp(argv[1], "--floor") == 0;
    if (argc != 2 && !floor_only) {
        fputs("usage: blocks [--floor] VOICE\n", stderr);
        return 2;
    }
    recording voice = {0};
    eve_error error = {"out of memory, or too short a recording"};
    bool ok = recording_load_mono(argv[argc - 1], &voice, &error) &&
              (floor_only ? report_floor(&voice, &error) : report_models(&voice, &error));
    if (!ok)
        fprintf(stderr, "%s: %s\n", cli_name, error.message);
    free(voice.samples);
    return !ok;
}
