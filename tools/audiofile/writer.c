#include "config.h"

#include "audiofile/writer.h"

#include "audiofile/formats.h"
#include "audiofile/metadata.h"
#include "audiofile/ogg.h"
#include "audiofile/preface.h"
#include "audiofile/wav.h"
#include "base/system.h"
#include "cli/outfile.h"
#include "cli/text.h"

#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <unistd.h>

#define BLOCK_SAMPLES 32768

/* AIFF's sizes have 32 bits. This leaves room for the other chunks. */
#define AIFF_MAX_BYTES ((int64_t)UINT32_MAX - 2 * (int64_t)CHUNKS_MAX_BYTES)

/* Of libsndfile's scale, where 0 is best: about Vorbis quality 8 and LAME's V2. Its defaults are
 * meant for finished music, and a growl is mostly the noise that codecs save on. */
#define LOSSY_COMPRESSION 0.2

struct writer {
    const char *path;
    int format;
    size_t n_channels;
    outfile *file;
    port target;     /* the outfile */
    port body;       /* what libsndfile writes: a WAV's bare samples, or else a whole file */
    bool is_spooled; /* the body is a temporary file, since the target cannot seek */
    SNDFILE *sound;
    wav_layout wav;
    chunk_list extras; /* for any format but WAV */
    bool reorders;
    size_t source_channel[EVE_MAX_CHANNELS];
    int64_t n_frames, n_promised; /* n_promised is -1 if a WAV's first header gave no length */
    bool clipped;
    double widened[BLOCK_SAMPLES], reordered[BLOCK_SAMPLES];
    union {
        short narrow[BLOCK_SAMPLES];
        int wide[BLOCK_SAMPLES];
    } steps;
};

static bool
fail_to_write(const writer *out, eve_error *error)
{
    int cause = out->body.cause ? out->body.cause : out->target.cause;
    if (out->is_spooled && out->body.cause)
        return error_fail(error,
                          "%s: cannot keep a temporary copy; set TMPDIR to a folder with "
                          "room",
                          out->path);
    if (cause)
        return outfile_explain(out->file, cause, error);
    return error_fail(error, "%s: the encoder failed; write a .wav file instead", out->path);
}

static bool
check_size(const writer *out, int64_t n_frames, eve_error *error)
{
    int64_t n_bytes = n_frames * (int64_t)out->n_channels * format_sample_bytes(out->format);
    if (format_container(out->format) == SF_FORMAT_AIFF && n_bytes > AIFF_MAX_BYTES)
        return error_fail(error,
                          "%s: too long for AIFF, which ends at 4 GiB; name it .wav, .caf "
                          "or .flac",
                          out->path);
    return true;
}

static bool
open_sound(writer *out, int format, const sound_info *source, eve_error *error)
{
    SF_INFO info = {
        .samplerate = source->rate_hz, .channels = (int)out->n_channels, .format = format};
    sound_refusal why;
    if ((out->sound = sound_open_port(&out->body, SFM_WRITE, &info, &why)))
        return true;
    if (out->body.cause)
        return fail_to_write(out, error);
    return error_fail(error, "%s: cannot write (%s); name it .wav", out->path, why.text);
}

/* Standard output that the shell sent to a new file can have its header mended too. */
static bool
can_rewrite(int fd)
{
    eve_facts facts;
    return eve_fd_facts(fd, &facts) && facts.kind == EVE_KIND_FILE && facts.n_bytes == 0 &&
           !eve_appends(fd);
}

static bool
start_wav(writer *out, const sound_info *source, eve_error *error)
{
    wav_layout *wav = &out->wav;
    if (!metadata_wav_chunks(out->format, source, &wav->chunks))
        return error_nomem(error);
    wav->frame_bytes = (int64_t)out->n_channels * format_sample_bytes(out->format);
    wav->is_rf64 = format_container(out->format) == SF_FORMAT_RF64;
    /* Left out where it cannot be needed, as simple programs count on a header of 44 bytes. */
    bool may_grow = source->n_frames < 0 || !wav_fits(wav, source->n_frames);
    bool rewrites = can_rewrite(out->target.fd);
    wav->has_room = wav->is_rf64 || (may_grow && rewrites);
    out->n_promised = source->n_frames;
    if (!wav_write_header(wav, out->n_promised, &out->target))
        return fail_to_write(out, error);
    out->target.seeks = rewrites;
    out->body = (port){.fd = out->target.fd};
    return open_sound(out, SF_FORMAT_RAW | SF_ENDIAN_LITTLE | format_encoding(out->format), source,
                      error);
}

static size_t
room_for_preface(const writer *out)
{
    int container = format_container(out->format);
    if (container == SF_FORMAT_AIFF || out->extras.count == 0)
        return 0;
    size_t size = out->extras.items[0].size;
    return container == SF_FORMAT_OGG ? ogg_room_for_comments(size) : size;
}

static bool
start_other(writer *out, const sound_info *source, eve_error *error)
{
    out->is_spooled = !outfile_temporary_path(out->file);
    out->body = (port){.fd = out->is_spooled ? eve_open_scratch() : out->target.fd, .seeks = true};
    if (out->body.fd < 0) {
        out->body.cause = errno;
        return fail_to_write(out, error);
    }
    if (!metadata_extra_chunks(out->format, source, &out->extras))
        return error_nomem(error);
    out->body.start = (int64_t)room_for_preface(out);
    if (!open_sound(out, out->format, source, error))
        return false;
    /* A PEAK chunk holds the time of day. The header shrinks without it. */
    sf_command(out->sound, SFC_SET_ADD_PEAK_CHUNK, NULL, SF_FALSE);
    if (format_encoding(out->format) == SF_FORMAT_VORBIS ||
        format_encoding(out->format) == FORMAT_MP3)
        sf_command(out->sound, SFC_SET_COMPRESSION_LEVEL, &(double){LOSSY_COMPRESSION},
                   sizeof(double));
    metadata_give(out->sound, out->format, source);
    return true;
}

static void
plan_channel_order(writer *out, const sound_info *source)
{
    bool from_ogg = format_container(source->format) == SF_FORMAT_OGG;
    bool to_ogg = format_container(out->format) == SF_FORMAT_OGG;
    out->reorders = from_ogg != to_ogg && out->n_channels > 2;
    for (size_t in_ogg = 0; in_ogg < out->n_channels; in_ogg++) {
        size_t in_wav = ogg_channel_in_wav(out->n_channels, in_ogg);
        out->source_channel[to_ogg ? in_ogg : in_wav] = to_ogg ? in_wav : in_ogg;
    }
}

static bool
start(writer *out, const sound_info *source, eve_error *error)
{
    if (!check_size(out, source->n_frames, error) || !outfile_open(out->path, &out->file, error))
        return false;
    out->target.fd = outfile_fd(out->file);
    if (eve_is_terminal(out->target.fd))
        return error_fail(error, "will not write audio to a terminal; name a file or add a pipe");
    plan_channel_order(out, source);
    return format_is_wav(out->format) ? start_wav(out, source, error)
                                      : start_other(out, source, error);
}

bool
writer_open(const char *path, int format, const sound_info *source, writer **out, eve_error *error)
{
    *out = NULL;
    writer *made = calloc(1, sizeof *made);
    if (!made)
        return error_nomem(error);
    made->path = path;
    made->format = format;
    made->n_channels = source->n_channels;
    if (!start(made, source, error)) {
        writer_discard(made);
        return false;
    }
    *out = made;
    return true;
}

/* libsndfile's own conversion either wraps or rounds down. Adding and taking away 1.5 * 2^52
 * rounds to the nearest whole number in a way that the compiler can put in vectors. */
static inline double
nearest_step(double sample, double full_scale)
{
    double steps = sample * full_scale;
    steps = steps < full_scale - 1 ? steps : full_scale - 1;
    steps = steps > -full_scale ? steps : -full_scale;
    return (double)(steps + 0x1.8p52) - 0x1.8p52;
}

/* A double's bits are ordered as its magnitude is, so the top bit of this difference says "above",
 * and a loop of such sums needs no branch. */
static bool
any_beyond_full_scale(const double *samples, size_t n_samples)
{
    const uint64_t full_scale_bits = 0x3FF0000000000000;
    uint64_t signs = 0;
    for (size_t i = 0; i < n_samples; i++) {
        union {
            double value;
            uint64_t bits;
        } magnitude = {fabs(samples[i])};
        signs |= full_scale_bits - magnitude.bits;
    }
    return signs >> 63;
}

static const double *
reorder(writer *out, const double *samples, size_t n_samples)
{
    for (size_t frame = 0; frame < n_samples; frame += out->n_channels)
        for (size_t c = 0; c < out->n_channels; c++)
            out->reordered[frame + c] = samples[frame + out->source_channel[c]];
    return out->reordered;
}

static sf_count_t
encode(writer *out, const double *given, size_t n_samples)
{
    const double *restrict samples = out->reorders ? reorder(out, given, n_samples) : given;
    int bits = format_bits(out->format);
    if (bits == 0)
        return sf_write_double(out->sound, samples, (sf_count_t)n_samples);
    out->clipped |= any_beyond_full_scale(samples, n_samples);
    double full_scale = ldexp(1, bits - 1), step = ldexp(1, (bits <= 16 ? 16 : 32) - bits);
    if (bits <= 16) {
        for (size_t i = 0; i < n_samples; i++)
            out->steps.narrow[i] = (short)(int)(nearest_step(samples[i], full_scale) * step);
        return sf_write_short(out->sound, out->steps.narrow, (sf_count_t)n_samples);
    }
    for (size_t i = 0; i < n_samples; i++)
        out->steps.wide[i] = (int)(nearest_step(samples[i], full_scale) * step);
    return sf_write_int(out->sound, out->steps.wide, (sf_count_t)n_samples);
}

/* The commonest case, in a few vector instructions. Floats near 384 lie one 16-bit step apart, so
 * adding that rounds as nearest_step does, and leaves the steps in the low bits. False if any
 * sample does not fit. */
static bool
round_to_16_bits(const float *restrict samples, size_t n_samples, short *restrict steps)
{
    const uint32_t lowest_bits = 0x43C00000 - 32768; /* of 383 */
    uint32_t spread = 0;
    for (size_t i = 0; i < n_samples; i++) {
        union {
            float value;
            uint32_t bits;
        } sum = {samples[i] + 384.0f};
        spread |= sum.bits - lowest_bits;
        steps[i] = (short)sum.bits;
    }
    return spread <= UINT16_MAX;
}

static sf_count_t
encode_floats(writer *out, const float *samples, size_t n_samples)
{
    if (format_bits(out->format) == 16 && !out->reorders &&
        round_to_16_bits(samples, n_samples, out->steps.narrow))
        return sf_write_short(out->sound, out->steps.narrow, (sf_count_t)n_samples);
    for (size_t i = 0; i < n_samples; i++)
        out->widened[i] = samples[i];
    return encode(out, out->widened, n_samples);
}

static bool
write_blocks(writer *out, const void *samples, bool are_floats, size_t n_frames, eve_error *error)
{
    out->n_frames += (int64_t)n_frames;
    if (!check_size(out, out->n_frames, error))
        return false;
    size_t most = BLOCK_SAMPLES - BLOCK_SAMPLES % out->n_channels,
           total = n_frames * out->n_channels;
    for (size_t done = 0, n; done < total; done += n) {
        n = total - done < most ? total - done : most;
        sf_count_t n_written = are_floats ? encode_floats(out, (const float *)samples + done, n)
                                          : encode(out, (const double *)samples + done, n);
        if (n_written != (sf_count_t)n || out->body.cause)
            return fail_to_write(out, error);
    }
    return true;
}

bool
writer_write(writer *out, const double *samples, size_t n_frames, eve_error *error)
{
    return write_blocks(out, samples, false, n_frames, error);
}

bool
writer_write_floats(writer *out, const float *samples, size_t n_frames, eve_error *error)
{
    return write_blocks(out, samples, true, n_frames, error);
}

bool
writer_overran(const writer *out)
{
    return format_is_wav(out->format) && !out->target.seeks && out->n_promised >= 0 &&
           out->n_frames > out->n_promised;
}

bool
writer_clipped(const writer *out)
{
    return out->clipped;
}

static bool
finish_wav(writer *out)
{
    /* In a stream that has not declared this length, padding would be taken for a sample. */
    bool has_length = out->target.seeks || out->n_frames == out->n_promised;
    if (has_length && out->body.length % 2 && !port_write(&out->body, "", 1))
        return false;
    if (!out->target.seeks || out->n_frames == out->n_promised)
        return true;
    out->target.position = 0;
    return wav_write_header(&out->wav, out->n_frames, &out->target);
}

static bool
append_aiff_chunks(writer *out)
{
    port *file = &out->body;
    unsigned char size[4];
    file->position = file->length;
    port_write(file, "", (size_t)(file->length % 2));
    chunks_write(&out->extras, file);
    eve_bytes_put(size, sizeof size, EVE_BIG_ENDIAN, (uint64_t)file->length - CHUNK_HEAD_BYTES);
    file->position = 4;
    return port_write(file, size, sizeof size);
}

static bool
insert_preface(writer *out)
{
    const chunk *preface = &out->extras.items[0];
    port *file = &out->body;
    file->length += file->start;
    file->start = file->position = 0;
    return format_container(out->format) == SF_FORMAT_FLAC
               ? preface_insert_flac(preface, file)
               : port_write(file, preface->data, preface->size);
}

static bool
finish_other(writer *out)
{
    int container = format_container(out->format);
    const chunk *preface = &out->extras.items[0]; /* empty if there is none */
    if ((container == SF_FORMAT_AIFF && !append_aiff_chunks(out)) ||
        (container == SF_FORMAT_OGG && !ogg_finish(&out->body, preface->data, preface->size)) ||
        (out->body.start > 0 && !insert_preface(out)))
        return false;
    out->body.position = 0;
    return !out->is_spooled || port_copy(&out->body, &out->target);
}

bool
writer_commit(writer *out, eve_error *error)
{
    /* Some encoders write their header only with the first sample. */
    if (out->n_frames == 0)
        sf_command(out->sound, SFC_UPDATE_HEADER_NOW, NULL, 0);
    bool ok = sf_close(out->sound) == 0 && !out->body.cause &&
              (format_is_wav(out->format) ? finish_wav(out) : finish_other(out));
    out->sound = NULL;
    if (ok) {
        ok = outfile_commit(out->file, error);
        out->file = NULL;
    } else {
        fail_to_write(out, error);
    }
    writer_discard(out);
    return ok;
}

void
writer_discard(writer *out)
{
    if (!out)
        return;
    if (out->sound)
        sf_close(out->sound);
    if (out->is_spooled && out->body.fd >= 0)
        close(out->body.fd);
    outfile_discard(out->file);
    chunks_clear(&out->wav.chunks);
    chunks_clear(&out->extras);
    free(out);
}
