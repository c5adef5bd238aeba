#include "config.h"

#include "common/audio.h"

#include "common/outfile.h"
#include "common/reader.h"
#include "common/text.h"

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
check_length(const reader_info *info, uint64_t n_frames, size_t n_channels, eve_error *error)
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
    const reader_info *info = reader_describe(in);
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
    const reader_info *info = reader_describe(in);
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
    const reader_info *info = reader_describe(in);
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

bool
recording_save(const char *path, const recording *audio, eve_error *error)
{
    outfile *file;
    if (!outfile_open(path, &file, error))
        return false;
    SF_INFO info = {.samplerate = (int)lrint(audio->rate_hz),
                    .channels = (int)audio->n_channels,
                    .format =
                        SF_FORMAT_WAV | (fits_16_bits(audio) ? SF_FORMAT_PCM_16 : SF_FORMAT_FLOAT)};
    SNDFILE *sound = sf_open_fd(outfile_fd(file), SFM_WRITE, &info, SF_FALSE);
    bool ok = sound != NULL;
    if (ok) {
        sf_command(sound, SFC_SET_ADD_PEAK_CHUNK, NULL, SF_FALSE);
        sf_command(sound, SFC_SET_CLIPPING, NULL, SF_TRUE);
        SF_INSTRUMENT instrument = {.gain = 1, .basenote = 60, .velocity_hi = 127, .key_hi = 127};
        instrument.loop_count = 1;
        instrument.loops[0].mode = SF_LOOP_FORWARD;
        instrument.loops[0].start = (uint32_t)llrint(audio->loop_start_s * audio->rate_hz);
        instrument.loops[0].end = (uint32_t)llrint(audio->loop_end_s * audio->rate_hz);
        if (audio->loop_end_s > audio->loop_start_s)
            sf_command(sound, SFC_SET_INSTRUMENT, &instrument, sizeof instrument);
        sf_count_t n_frames = (sf_count_t)audio->n_frames;
        ok = sf_writef_float(sound, audio->samples, n_frames) == n_frames;
    }
    if (!ok)
        error_set(error, "%s: cannot write: %s", path, sf_strerror(sound));
    if (sound)
        sf_close(sound);
    if (ok)
        return outfile_commit(file, error);
    outfile_discard(file);
    return false;
}
