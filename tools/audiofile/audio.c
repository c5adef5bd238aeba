#include "config.h"

#include "audiofile/audio.h"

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

typedef struct {
    double sum[EVE_MAX_CHANNELS];
    double products[EVE_MAX_CHANNELS][EVE_MAX_CHANNELS];
    uint64_t n_frames;
} moments;

static double
covariance(const moments *m, size_t a, size_t b)
{
    return m->n_frames ? m->products[a][b] - m->sum[a] * m->sum[b] / (double)m->n_frames : 0;
}

static bool
measure_moments(reader *in, moments *m, eve_error *error)
{
    const sound_info *info = reader_describe(in);
    size_t n_channels = info->n_channels, n_frames;
    double block[BLOCK_FRAMES * EVE_MAX_CHANNELS];
    do {
        if (!read_finite(in, block, &n_frames, error) ||
            !check_length(info, m->n_frames += n_frames, 1, error))
            return false;
        for (const double *x = block; x < block + n_frames * n_channels; x += n_channels)
            for (size_t a = 0; a < n_channels; a++) {
                m->sum[a] += x[a];
                for (size_t b = 0; b < n_channels; b++)
                    m->products[a][b] += x[a] * x[b];
            }
    } while (n_frames > 0);
    return reader_rewind(in, error);
}

/* Weigh each channel by its covariance with the loudest one. A voice that is on one side, on both
 * or in opposite polarity then comes out as it is on that channel. */
static bool
choose_weights(reader *in, double *weights, eve_error *error)
{
    size_t n_channels = reader_describe(in)->n_channels, loudest = 0;
    moments m = {0};
    if (!measure_moments(in, &m, error))
        return false;
    for (size_t c = 1; c < n_channels; c++)
        if (covariance(&m, c, c) > covariance(&m, loudest, loudest))
            loudest = c;
    double total = 0;
    for (size_t c = 0; c < n_channels; c++)
        total += fabs(covariance(&m, loudest, c));
    for (size_t c = 0; c < n_channels; c++)
        weights[c] = total > 0 ? covariance(&m, loudest, c) / total : 1 / (double)n_channels;
    return true;
}

static void
mix_in_place(double *block, size_t n_frames, size_t n_channels, const double *weights)
{
    for (size_t i = 0; i < n_frames; i++) {
        double sum = 0;
        for (size_t c = 0; c < n_channels; c++)
            sum += weights[c] * block[i * n_channels + c];
        block[i] = sum;
    }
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
            mix_in_place(block, n_frames, info->n_channels, weights);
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
        audio.truncated = reader_truncated(in);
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

static bool
write_samples(writer *out, const recording *audio, eve_error *error)
{
    double block[BLOCK_FRAMES * EVE_MAX_CHANNELS];
    for (size_t done = 0; done < audio->n_frames; done += BLOCK_FRAMES) {
        size_t left = audio->n_frames - done, n_frames = left < BLOCK_FRAMES ? left : BLOCK_FRAMES;
        for (size_t i = 0; i < n_frames * audio->n_channels; i++)
            block[i] = audio->samples[done * audio->n_channels + i];
        if (!writer_write(out, block, n_frames, error))
            return false;
    }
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
        .length_is_exact = true,
        .chunks.kind = CHUNKS_WAV,
    };
    writer *out = NULL;
    bool ok = (add_loop(audio, &info.chunks) || error_nomem(error)) &&
              writer_open(path, info.format, &info, &out, error) &&
              write_samples(out, audio, error);
    if (ok)
        ok = writer_commit(out, error);
    else
        writer_discard(out);
    chunks_clear(&info.chunks);
    return ok;
}
