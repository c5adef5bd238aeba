#include "config.h"

#include "audiofile/audio.h"

#include "audiofile/fold.h"
#include "audiofile/reader.h"
#include "audiofile/writer.h"
#include "cli/text.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

#define BLOCK_FRAMES 1024

static bool
read_finite(reader *in, double *block, size_t *n_frames, eve_error *error)
{
    if (!reader_read(in, block, BLOCK_FRAMES, n_frames, error))
        return false;
    size_t n_samples = *n_frames * reader_describe(in)->n_channels;
    for (size_t i = 0; i < n_samples; i++)
        block[i] = fabs(block[i]) <= FLT_MAX ? block[i] : 0;
    return true;
}

static bool
check_length(const sound_info *info, uint64_t n_frames, size_t n_channels, eve_error *error)
{
    size_t max_frames = RECORDING_MAX_SAMPLES / n_channels;
    if (n_frames <= max_frames)
        return true;
    return error_fail(error,
                      "%s: longer than the %zu minutes that can be analysed at once at this rate; "
                      "cut out the part you need, for example with sox's trim",
                      info->name, max_frames / (size_t)info->rate_hz / 60);
}

static bool
choose_weights(reader *in, double *weights, eve_error *error)
{
    const sound_info *info = reader_describe(in);
    fold_moments m = {.n_channels = info->n_channels};
    double block[BLOCK_FRAMES * EVE_MAX_CHANNELS];
    size_t n_frames;
    do {
        if (!read_finite(in, block, &n_frames, error) ||
            !check_length(info, m.n_frames + n_frames, 1, error))
            return false;
        fold_measure(&m, block, n_frames);
    } while (n_frames > 0);
    fold_weigh(&m, weights);
    return reader_rewind(in, error);
}

/* weights is NULL to keep the channels apart. */
static bool
read_samples(reader *in, const double *weights, recording *audio, eve_error *error)
{
    const sound_info *info = reader_describe(in);
    double block[BLOCK_FRAMES * EVE_MAX_CHANNELS];
    size_t capacity = 0, n_frames;
    do {
        if (!read_finite(in, block, &n_frames, error) ||
            !check_length(info, audio->n_frames + n_frames, audio->n_channels, error))
            return false;
        if (weights)
            fold_in_place(block, n_frames, info->n_channels, weights);
        size_t used = audio->n_frames * audio->n_channels, added = n_frames * audio->n_channels;
        if (used + added >= capacity) {
            size_t promised = info->n_frames > 0 ? (size_t)info->n_frames * audio->n_channels : 0;
            capacity = 1 + (promised >= used + added ? promised : (used + added) / 2 * 3 + 1);
            float *grown = realloc(audio->samples, capacity * sizeof *grown);
            if (!grown)
                return error_fail(error, "%s: out of memory; use a shorter part", info->name);
            audio->samples = grown;
        }
        for (size_t i = 0; i < added; i++)
            audio->samples[used + i] = (float)block[i];
        audio->n_frames += n_frames;
    } while (n_frames > 0);
    return true;
}

/* A loop's end is exclusive, and samplers do write ends that lie past the audio. */
static void
read_loop(SNDFILE *file, recording *audio)
{
    SF_INSTRUMENT instrument = {0};
    if (!sf_command(file, SFC_GET_INSTRUMENT, &instrument, sizeof instrument) ||
        instrument.loop_count < 1 || instrument.loops[0].mode == SF_LOOP_NONE)
        return;
    double start = instrument.loops[0].start;
    double end = fmin(instrument.loops[0].end, (double)audio->n_frames);
    if (start < end) {
        audio->loop_start_s = start / audio->rate_hz;
        audio->loop_end_s = end / audio->rate_hz;
    }
}

static bool
load(const char *path, bool mono, recording *out, eve_error *error)
{
    *out = (recording){0};
    reader *in;
    if (!reader_open(path, mono ? READER_REWINDS : 0, &in, error))
        return false;
    const sound_info *info = reader_describe(in);
    recording audio = {.n_channels = mono ? 1 : info->n_channels, .rate_hz = info->rate_hz};
    bool mixes = audio.n_channels < info->n_channels;
    double weights[EVE_MAX_CHANNELS] = {0};
    bool ok = (info->n_frames < 0 ||
               check_length(info, (uint64_t)info->n_frames, audio.n_channels, error)) &&
              (!mixes || choose_weights(in, weights, error)) &&
              read_samples(in, mixes ? weights : NULL, &audio, error);
    if (ok) {
        read_loop(info->header, &audio);
        audio.verdict = reader_verdict(in);
        *out = audio;
    } else {
        free(audio.samples);
    }
    reader_close(in);
    return ok;
}

bool
recording_load(const char *path, recording *out, eve_error *error)
{
    return load(path, false, out, error);
}

bool
recording_load_mono(const char *path, recording *out, eve_error *error)
{
    return load(path, true, out, error);
}

static eve_status
run_with_loop(eve_builder *builder, const recording *audio, double start_s, double end_s,
              eve_error *error)
{
    eve_status status = eve_builder_set_loop(builder, start_s, end_s, error);
    if (status != EVE_OK)
        return status;
    return eve_builder_run(builder, audio->samples, audio->n_frames, audio->rate_hz, error);
}

eve_status
recording_build(eve_builder *builder, const recording *audio, eve_error *unused_loop,
                eve_error *error)
{
    unused_loop->message[0] = '\0';
    eve_status status =
        run_with_loop(builder, audio, audio->loop_start_s, audio->loop_end_s, error);
    if (status == EVE_OK || status == EVE_ERR_CANCELLED || audio->loop_end_s == 0)
        return status;
    *unused_loop = *error;
    return run_with_loop(builder, audio, 0, 0, error);
}

static bool
fits_16_bits(const recording *audio)
{
    for (size_t i = 0; i < audio->n_frames * audio->n_channels; i++) {
        float steps = audio->samples[i] * 32768;
        if (!(steps >= -32768 && steps <= 32767 && steps == floorf(steps)))
            return false;
    }
    return true;
}

/* A sampler chunk with one forward loop, whose end is stored as its last frame. */
static bool
add_loop(const recording *audio, chunk_list *chunks)
{
    enum {
        PERIOD_NS = 8,
        UNITY_NOTE = 12,
        N_LOOPS = 28,
        LOOP_START = 44,
        LOOP_END = 48,
        SIZE = 60,
        MIDDLE_C = 60
    };
    long long start = llrint(audio->loop_start_s * audio->rate_hz);
    long long end = llrint(audio->loop_end_s * audio->rate_hz);
    if (start < 0 || end <= start)
        return true;
    unsigned char *smpl = chunks_add(chunks, "smpl", SIZE);
    if (!smpl)
        return false;
    eve_bytes_put(smpl + PERIOD_NS, 4, EVE_LITTLE_ENDIAN, (uint64_t)llrint(1e9 / audio->rate_hz));
    eve_bytes_put(smpl + UNITY_NOTE, 4, EVE_LITTLE_ENDIAN, MIDDLE_C);
    eve_bytes_put(smpl + N_LOOPS, 4, EVE_LITTLE_ENDIAN, 1);
    eve_bytes_put(smpl + LOOP_START, 4, EVE_LITTLE_ENDIAN, (uint64_t)start);
    eve_bytes_put(smpl + LOOP_END, 4, EVE_LITTLE_ENDIAN, (uint64_t)end - 1);
    return true;
}

bool
recording_save(const char *path, const recording *audio, eve_error *error)
{
    if (audio->n_channels < 1 || audio->n_channels > EVE_MAX_CHANNELS)
        return error_fail(error, "%s: cannot write %zu channels", path, audio->n_channels);
    sound_info info = {
        .name = path,
        .format = SF_FORMAT_WAV | (fits_16_bits(audio) ? SF_FORMAT_PCM_16 : SF_FORMAT_FLOAT),
        .rate_hz = (int)lrint(audio->rate_hz),
        .n_channels = audio->n_channels,
        .n_frames = (int64_t)audio->n_frames,
        .chunks.kind = CHUNKS_WAV,
    };
    writer *out = NULL;
    bool ok = (add_loop(audio, &info.chunks) || error_nomem(error)) &&
              writer_open(path, info.format, &info, &out, error) &&
              writer_write_floats(out, audio->samples, audio->n_frames, error);
    if (ok)
        ok = writer_commit(out, error);
    else
        writer_discard(out);
    chunks_clear(&info.chunks);
    return ok;
}
