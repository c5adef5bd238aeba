#include "config.h"

#include "audiofile/reader.h"

#include "audiofile/formats.h"
#include "audiofile/ogg.h"
#include "audiofile/preface.h"
#include "base/system.h"
#include "cli/text.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* What sox declares, give or take a frame, when it cannot go back to write the length. */
#define SOX_PIPED_AIFF_BYTES 0x7F000000

struct reader {
    sound_info info;
    const char *path; /* NULL for a pipe */
    port file;        /* the file, the pipe, or the pipe's copy */
    port head;        /* what has been taken from a pipe, in memory */
    port detour;      /* the samples, where info.header cannot be trusted to give them all */
    SNDFILE *samples; /* info.header, or a second handle on the detour */
    int64_t n_read;
    bool ended, truncated;
};

static bool
fail_to_read(const reader *in, int cause, eve_error *error)
{
    return error_fail(error, "%s: cannot read: %s%s", in->info.name, strerror(cause),
                      cause == EISDIR ? "; name the files in it" : "");
}

static bool
fail_to_decode(const reader *in, const sound_refusal *why, eve_error *error)
{
    const char *name = in->info.name;
    if (in->file.length == 0)
        return error_fail(error, "%s: is empty; check the program that made it", name);
    if (!in->path)
        return error_fail(error,
                          "%s: cannot read as audio (%s); send WAV, as `ffmpeg -i FILE "
                          "-f wav -` does",
                          name, why->text);
    const char *extension = path_extension(name);
    char *converted = text_format("%.*s%s.wav", (int)(extension - name), name,
                                  strcmp(extension, ".wav") == 0 ? "-converted" : "");
    char *from = text_shell_quote_path(name);
    char *to = converted ? text_shell_quote_path(converted) : NULL;
    if (from && to)
        error_set(error,
                  "%s: cannot read as audio (%s). If it is audio, convert it:\n"
                  "  ffmpeg -i %s %s",
                  name, why->text, from, to);
    else
        error_set(error, "out of memory");
    free(converted);
    free(from);
    free(to);
    return false;
}

static bool
describe(reader *in, const SF_INFO *found, eve_error *error)
{
    if (found->samplerate < EVE_MIN_RATE_HZ || found->samplerate > EVE_MAX_RATE_HZ)
        return error_fail(error,
                          "%s: its rate of %d Hz is not within %d to %d Hz; resample it, "
                          "as `sox IN -r 48000 OUT` does",
                          in->info.name, found->samplerate, EVE_MIN_RATE_HZ, EVE_MAX_RATE_HZ);
    if (found->channels > EVE_MAX_CHANNELS)
        return error_fail(error,
                          "%s: has %d channels and the limit is %d; pick the voice's, as "
                          "`sox IN OUT remix 1` does",
                          in->info.name, found->channels, EVE_MAX_CHANNELS);
    in->info.format = found->format;
    in->info.rate_hz = found->samplerate;
    in->info.n_channels = (size_t)found->channels;
    in->info.n_frames = found->frames >= PORT_ENDLESS / 64 ? -1 : found->frames;
    in->samples = in->info.header;
    return true;
}

/* Festival starts with a header that declares no samples. Where it cannot seek back to mend that,
 * the true header lands after the samples, and would sound as a click at full scale. */
static bool
is_stray_header(const unsigned char bytes[PORT_TRAILER_BYTES])
{
    return chunks_kind_of(bytes) == CHUNKS_WAV &&
           memcmp(bytes + PORT_TRAILER_BYTES - CHUNK_HEAD_BYTES, "data", 4) == 0;
}

/* The bytes from the offset to the end of the file or a stray header. */
static int64_t
measure_samples(port *file, int64_t offset)
{
    unsigned char last[PORT_TRAILER_BYTES];
    file->position = file->length - PORT_TRAILER_BYTES;
    bool has_stray = file->position >= offset &&
                     port_read(file, last, sizeof last) == sizeof last && is_stray_header(last);
    return file->length - offset - (has_stray ? PORT_TRAILER_BYTES : 0);
}

/* Read a WAV file's samples as bare ones, which no size in its header then cuts short. */
static bool
open_bare_samples(reader *in, wav_extent extent, eve_error *error)
{
    sound_info *info = &in->info;
    in->detour = (port){.fd = in->file.fd,
                        .seeks = in->file.seeks,
                        .start = extent.offset,
                        .length = extent.n_bytes < 0 ? PORT_ENDLESS : extent.n_bytes};
    if (extent.n_bytes < 0 && extent.declares_none)
        in->detour.is_trailer = is_stray_header;
    SF_INFO bare = {.samplerate = info->rate_hz,
                    .channels = (int)info->n_channels,
                    .format = SF_FORMAT_RAW | SF_ENDIAN_LITTLE | format_encoding(info->format)};
    sound_refusal why;
    if (!(in->samples = sound_open_port(&in->detour, SFM_READ, &bare, &why)))
        return fail_to_decode(in, &why, error);
    info->n_frames = extent.n_bytes < 0 ? -1 : bare.frames;
    return true;
}

/* An MP3 without a length tag gets a length guessed from its first frame, and libsndfile stops
 * there, which at a variable bit rate loses much. Unable to find the end, it makes no guess. */
static void
avoid_guessed_length(reader *in)
{
    in->detour =
        (port){.fd = in->file.fd, .seeks = true, .length = in->file.length, .hides_end = true};
    SF_INFO found = {0};
    sound_refusal why;
    SNDFILE *samples = sound_open_port(&in->detour, SFM_READ, &found, &why);
    if (samples && found.frames == SF_COUNT_MAX) {
        in->samples = samples;
        in->info.n_frames = -1;
    } else if (samples) {
        sf_close(samples);
    }
}

/* libsndfile mends the sizes of a file that is cut short and says so only in its log, with lines
 * such as "SSND : 802436 (should be 401189)". */
static bool
log_shows_truncation(SNDFILE *sound)
{
    static const char *const sizes[] = {" SSND :", "riff :", "Data Size   :", "data :"};
    static const char mended[] = " (should be ";
    char log[8192] = "";
    sf_command(sound, SFC_GET_LOG_INFO, log, sizeof log);
    for (size_t i = 0; i < sizeof sizes / sizeof *sizes; i++) {
        char *at = strstr(log, sizes[i]);
        long long declared = at ? strtoll(at + strlen(sizes[i]), &at, 10) : 0;
        bool is_placeholder =
            declared >= SOX_PIPED_AIFF_BYTES - 64 && declared <= SOX_PIPED_AIFF_BYTES + 64;
        if (at && !is_placeholder && strncmp(at, mended, strlen(mended)) == 0 &&
            declared > strtoll(at + strlen(mended), NULL, 10))
            return true;
    }
    return false;
}

/* libsndfile refuses a CAF file that is cut short, unless it is told that there is more. */
static SNDFILE *
open_cut_caf(reader *in, SF_INFO *found)
{
    in->detour = (port){.fd = in->file.fd, .seeks = true, .length = INT32_MAX + in->file.length};
    char magic[4];
    if (port_read(&in->detour, magic, sizeof magic) < sizeof magic ||
        memcmp(magic, "caff", sizeof magic) != 0)
        return NULL;
    in->detour.position = 0;
    sound_refusal why;
    return sound_open_port(&in->detour, SFM_READ, found, &why);
}

static bool
open_file(reader *in, eve_error *error)
{
    sound_info *info = &in->info;
    wav_extent extent;
    if (!chunks_scan(&in->file, &info->chunks, &extent) || !preface_scan(&in->file, &info->chunks))
        return error_nomem(error);
    if (in->file.cause)
        return fail_to_read(in, in->file.cause, error);
    SF_INFO found = {0};
    sound_refusal why;
    info->header = sound_open_fd(in->file.fd, &found, &why);
    if (!info->header && in->path && in->file.length > 0) /* some formats are known by name */
        info->header = sound_open_path(in->path, &found, &(sound_refusal){0});
    bool is_whole = info->header != NULL;
    if (!is_whole && !(info->header = open_cut_caf(in, &found)))
        return fail_to_decode(in, &why, error);
    if (!describe(in, &found, error))
        return false;
    bool is_plain = format_sample_bytes(info->format) > 0;
    if (extent.offset && extent.n_bytes < 0 && is_plain) {
        extent.n_bytes = measure_samples(&in->file, extent.offset);
        if (!open_bare_samples(in, extent, error))
            return false;
    } else if (format_container(info->format) == FORMAT_MPEG) {
        avoid_guessed_length(in);
    }
    in->truncated = extent.offset ? extent.n_bytes > in->file.length - extent.offset
                                  : !is_whole || log_shows_truncation(info->header);
    /* The length of MP3 inside WAV is a guess. */
    info->length_is_exact =
        is_whole && !(format_is_wav(info->format) && format_encoding(info->format) == FORMAT_MP3);
    return true;
}

/* Move n_bytes more from the pipe to the head, and point at them; NULL if they did not all come. */
static const unsigned char *
take(reader *in, uint64_t n_bytes)
{
    size_t used = (size_t)in->head.length;
    unsigned char *grown =
        n_bytes <= CHUNKS_MAX_BYTES - used ? realloc(in->head.memory, used + n_bytes) : NULL;
    if (!grown)
        return NULL;
    in->head.memory = grown;
    size_t n_taken = port_read(&in->file, grown + used, n_bytes);
    in->head.length += (int64_t)n_taken;
    return n_taken == n_bytes ? grown + used : NULL;
}

/* Take all that comes before a WAV's samples; false if the pipe holds something else. */
static bool
take_wav_header(reader *in)
{
    const unsigned char *at = take(in, CHUNKS_FILE_HEAD_BYTES);
    if (!at || chunks_kind_of(at) != CHUNKS_WAV)
        return false;
    for (int i = 0; i < CHUNKS_MAX_COUNT && (at = take(in, CHUNK_HEAD_BYTES)); i++) {
        if (memcmp(at, "data", 4) == 0)
            return true;
        uint64_t size = eve_bytes_get(at + 4, 4, EVE_LITTLE_ENDIAN);
        if (!take(in, size + size % 2))
            break;
    }
    return false;
}

static void
close_sound(reader *in)
{
    if (in->samples && in->samples != in->info.header)
        sf_close(in->samples);
    if (in->info.header)
        sf_close(in->info.header);
    in->samples = in->info.header = NULL;
    chunks_clear(&in->info.chunks);
}

static bool
copy_pipe_to_file(reader *in, eve_error *error)
{
    port copy = {.fd = eve_open_scratch(), .seeks = true};
    if (copy.fd < 0)
        copy.cause = errno;
    bool ok =
        port_write(&copy, in->head.memory, (size_t)in->head.length) && port_copy(&in->file, &copy);
    if (copy.cause)
        error_set(error, "%s: cannot keep a temporary copy: %s; set TMPDIR to a folder with room",
                  in->info.name, strerror(copy.cause));
    else if (!ok)
        fail_to_read(in, in->file.cause, error);
    close(in->file.fd);
    in->file = copy;
    return ok;
}

/* Uncompressed WAV is read as it arrives. Other formats need to seek, and so a copy. */
static bool
open_pipe(reader *in, unsigned flags, eve_error *error)
{
    sound_info *info = &in->info;
    in->file.length = PORT_ENDLESS;
    if (!(flags & READER_REWINDS) && take_wav_header(in)) {
        SF_INFO found = {0};
        wav_extent extent;
        if (!chunks_scan(&in->head, &info->chunks, &extent))
            return error_nomem(error);
        in->head.position = 0;
        info->header = sound_open_port(&in->head, SFM_READ, &found, &(sound_refusal){0});
        info->is_stream = info->header && extent.offset && format_sample_bytes(found.format);
        info->length_is_exact = info->is_stream;
        if (info->is_stream)
            return describe(in, &found, error) && open_bare_samples(in, extent, error);
        close_sound(in);
    }
    return copy_pipe_to_file(in, error) && open_file(in, error);
}

static bool
open_any(reader *in, const char *path, unsigned flags, eve_error *error)
{
    bool is_standard = strcmp(path, "-") == 0;
    in->info.name = is_standard ? "standard input" : path;
    int fd = in->file.fd = is_standard ? eve_dup(STDIN_FILENO) : eve_open(path, O_RDONLY, 0);
    eve_facts facts;
    if (fd < 0 || !eve_fd_facts(fd, &facts))
        return fail_to_read(in, errno, error);
    if (facts.kind == EVE_KIND_FOLDER)
        return fail_to_read(in, EISDIR, error);
    if (facts.kind == EVE_KIND_DEVICE)
        return error_fail(error, "%s: is a terminal or a device; name a file or pipe audio in",
                          in->info.name);
    if (facts.kind != EVE_KIND_FILE || lseek(fd, 0, SEEK_CUR) != 0)
        return open_pipe(in, flags, error);
    in->path = is_standard ? NULL : path;
    in->file.seeks = true;
    in->file.length = facts.n_bytes;
    return open_file(in, error);
}

bool
reader_open(const char *path, unsigned flags, reader **out, eve_error *error)
{
    *out = NULL;
    reader *in = calloc(1, sizeof *in);
    if (!in)
        return error_nomem(error);
    if (!open_any(in, path, flags, error)) {
        reader_close(in);
        return false;
    }
    *out = in;
    return true;
}

void
reader_close(reader *in)
{
    if (!in)
        return;
    close_sound(in);
    if (in->file.fd >= 0)
        close(in->file.fd);
    free(in->head.memory);
    free(in);
}

const sound_info *
reader_describe(const reader *in)
{
    return &in->info;
}

/* Opening again is the one way back that every codec has. */
bool
reader_rewind(reader *in, eve_error *error)
{
    size_t n_channels = in->info.n_channels;
    close_sound(in);
    in->n_read = 0;
    in->ended = false;
    if (!open_file(in, error))
        return false;
    return in->info.n_channels == n_channels ||
           error_fail(error, "%s: changed while it was being read; try again", in->info.name);
}

static void
note_end(reader *in)
{
    in->ended = true;
    in->truncated |= in->info.length_is_exact && in->n_read < in->info.n_frames;
    if (format_container(in->info.format) == SF_FORMAT_OGG)
        in->truncated |= !ogg_is_whole(&in->file);
    /* Chunks may follow the samples, and their writer would die if nobody read them. */
    char rest[4096];
    while (in->info.is_stream && port_read(&in->file, rest, sizeof rest) > 0)
        continue;
}

/* A read that meets damage in an MP3 gives nothing at all, so none may reach past a frame's end. */
static size_t
safe_to_read(const reader *in, size_t wanted)
{
    const size_t grain = 192; /* divides the frames of every layer */
    size_t most = grain - (size_t)in->n_read % grain;
    return format_container(in->info.format) == FORMAT_MPEG && most < wanted ? most : wanted;
}

bool
reader_read(reader *in, double *samples, size_t max_frames, size_t *n_frames, eve_error *error)
{
    *n_frames = 0;
    while (!in->ended && *n_frames < max_frames) {
        sf_count_t n = sf_readf_double(in->samples, samples + *n_frames * in->info.n_channels,
                                       (sf_count_t)safe_to_read(in, max_frames - *n_frames));
        int status = sf_error(in->samples);
        if (in->detour.cause)
            return fail_to_read(in, in->detour.cause, error);
        if (status == SF_ERR_SYSTEM)
            return error_fail(error, "%s: %s", in->info.name, sf_strerror(in->samples));
        in->truncated |= status != SF_ERR_NO_ERROR;
        if (n <= 0) {
            note_end(in);
            break;
        }
        in->n_read += n;
        *n_frames += (size_t)n;
    }
    return true;
}

bool
reader_truncated(const reader *in)
{
    return in->truncated;
}

bool
reader_is_at(const reader *in, const char *path)
{
    eve_facts own, other;
    return eve_fd_facts(in->file.fd, &own) && eve_path_facts(path, &other) &&
           eve_same_file(&own, &other);
}
