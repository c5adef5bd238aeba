#include "config.h"

#include "audiofile/reader.h"

#include "audiofile/ffmpeg.h"
#include "audiofile/formats.h"
#include "audiofile/parts/decoder.h"
#include "audiofile/parts/parts.h"
#include "base/system.h"
#include "cli/text.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

struct reader {
    sound_info info;
    const char *path; /* NULL for a pipe */
    eve_facts facts;  /* of what was opened */
    port file;        /* the file or the pipe, or else the pipe's copy or ffmpeg's output */
    decoder *decoder;
    bool is_converted, was_damaged; /* by ffmpeg */
};

static bool
fail_to_read(const reader *in, int cause, eve_error *error)
{
    return error_fail(error, "%s: cannot read: %s%s", in->info.name, strerror(cause),
                      cause == EISDIR ? "; name the files in it" : "");
}

static bool
fail_to_copy(const reader *in, int cause, eve_error *error)
{
    return error_fail(error,
                      "%s: cannot keep a temporary copy: %s; set TMPDIR to a folder with room",
                      in->info.name, strerror(cause));
}

static bool
fail_to_decode(const reader *in, const sound_refusal *why, bool tried_ffmpeg, eve_error *error)
{
    const char *name = in->info.name;
    if (in->file.cause)
        return fail_to_read(in, in->file.cause, error);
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
                  "%s: cannot read as audio (%s)%s. If it is audio, %sconvert it:\n"
                  "  ffmpeg -i %s %s",
                  name, why->text, tried_ffmpeg ? ", nor through ffmpeg" : "",
                  tried_ffmpeg ? "" : "install ffmpeg, or ", from, to);
    else
        error_set(error, "out of memory");
    free(converted);
    free(from);
    free(to);
    return false;
}

static bool
check_limits(const sound_info *info, eve_error *error)
{
    if (info->rate_hz < EVE_MIN_RATE_HZ || info->rate_hz > EVE_MAX_RATE_HZ)
        return error_fail(error,
                          "%s: its rate of %d Hz is not within %d to %d Hz; resample it, "
                          "as `sox IN -r 48000 OUT` does",
                          info->name, info->rate_hz, EVE_MIN_RATE_HZ, EVE_MAX_RATE_HZ);
    if (info->n_channels > EVE_MAX_CHANNELS)
        return error_fail(error,
                          "%s: has %zu channels and the limit is %d; pick the voice's, as "
                          "`sox IN OUT remix 1` does",
                          info->name, info->n_channels, EVE_MAX_CHANNELS);
    return true;
}

static bool
start_decoder(reader *in, sound_refusal *why)
{
    in->decoder = decoder_open(&in->file, in->is_converted ? NULL : in->path, &in->info, why);
    if (in->is_converted)
        in->info.format = FORMAT_FOREIGN;
    return in->decoder != NULL;
}

static port
open_scratch(void)
{
    port scratch = {.fd = eve_open_scratch(), .seeks = true};
    scratch.cause = scratch.fd < 0 ? errno : 0;
    return scratch;
}

static void
replace_file(reader *in, port copy)
{
    port_close(&in->file);
    in->file = copy;
}

static bool
open_through_ffmpeg(reader *in, const sound_refusal *why, eve_error *error)
{
    port wav = open_scratch();
    ffmpeg_result result = ffmpeg_decode(in->path, &wav);
    if (wav.cause || result == FFMPEG_REFUSED || result == FFMPEG_MISSING) {
        port_close(&wav);
        return wav.cause ? fail_to_copy(in, wav.cause, error)
                         : fail_to_decode(in, why, result == FFMPEG_REFUSED, error);
    }
    replace_file(in, wav);
    in->is_converted = true;
    in->was_damaged = result == FFMPEG_DAMAGED;
    bool has_audio = start_decoder(in, &(sound_refusal){0}) && in->info.n_frames != 0;
    return has_audio || fail_to_decode(in, why, true, error);
}

/* What to say of a file of eve's own that is given as a recording; NULL for any other. */
static const char *
own_kind(port *file)
{
    if (port_holds(file, 0, "SQLite f", 8))
        return "a database, not audio; give it with --db";
    if (port_holds(file, 0, "evestyle", 8))
        return "a style file for the plug-ins, not audio; use its database or its recording";
    return NULL;
}

static bool
open_decoder(reader *in, eve_error *error)
{
    const char *kind = own_kind(&in->file);
    if (kind)
        return error_fail(error, "%s: is %s", in->info.name, kind);
    sound_refusal why;
    if (start_decoder(in, &why))
        return !in->file.cause || fail_to_read(in, in->file.cause, error);
    if (in->path && in->file.length > 0 && !in->file.cause && !in->is_converted)
        return open_through_ffmpeg(in, &why, error);
    return fail_to_decode(in, &why, false, error);
}

static bool
copy_pipe_to_file(reader *in, eve_error *error)
{
    port copy = open_scratch();
    in->file.position = 0;
    bool ok = !copy.cause && port_copy(&in->file, &copy);
    if (copy.cause)
        fail_to_copy(in, copy.cause, error);
    else if (!ok)
        fail_to_read(in, in->file.cause, error);
    replace_file(in, copy);
    return ok;
}

/* Uncompressed WAV is read from a pipe as it arrives. Other formats need to seek, and so a copy. */
static bool
open_source(reader *in, const char *path, unsigned flags, eve_error *error)
{
    bool is_standard = strcmp(path, "-") == 0;
    in->info.name = is_standard ? "standard input" : path;
    int fd = in->file.fd = is_standard ? eve_dup(STDIN_FILENO) : eve_open(path, O_RDONLY, 0);
    if (fd < 0 || !eve_fd_facts(fd, &in->facts))
        return fail_to_read(in, errno, error);
    if (in->facts.kind == EVE_KIND_FOLDER)
        return fail_to_read(in, EISDIR, error);
    if (in->facts.kind == EVE_KIND_DEVICE)
        return error_fail(error, "%s: is a terminal or a device; name a file or pipe audio in",
                          in->info.name);
    if (in->facts.kind != EVE_KIND_FILE || lseek(fd, 0, SEEK_CUR) != 0) {
        in->file.length = PORT_ENDLESS;
        return (!(flags & READER_REWINDS) && decoder_can_stream(&in->file)) ||
               copy_pipe_to_file(in, error);
    }
    in->path = is_standard ? NULL : path;
    in->file.seeks = true;
    in->file.length = in->facts.n_bytes;
    return true;
}

bool
reader_open(const char *path, unsigned flags, reader **out, eve_error *error)
{
    *out = NULL;
    reader *in = calloc(1, sizeof *in);
    if (!in)
        return error_nomem(error);
    if (!open_source(in, path, flags, error) || !open_decoder(in, error) ||
        !check_limits(&in->info, error)) {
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
    decoder_close(in->decoder);
    port_close(&in->file);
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
    decoder_close(in->decoder);
    return (start_decoder(in, &(sound_refusal){0}) && in->info.n_channels == n_channels) ||
           error_fail(error, "%s: changed while it was being read; try again", in->info.name);
}

bool
reader_read(reader *in, double *samples, size_t max_frames, size_t *n_frames, eve_error *error)
{
    *n_frames = decoder_read(in->decoder, NULL, samples, max_frames);
    return !in->file.cause || fail_to_read(in, in->file.cause, error);
}

bool
reader_read_floats(reader *in, float *samples, size_t max_frames, size_t *n_frames,
                   eve_error *error)
{
    *n_frames = decoder_read(in->decoder, samples, NULL, max_frames);
    return !in->file.cause || fail_to_read(in, in->file.cause, error);
}

sound_verdict
reader_verdict(const reader *in)
{
    sound_verdict verdict = decoder_verdict(in->decoder);
    if (in->was_damaged)
        verdict.flaw = FLAW_DAMAGED;
    return verdict;
}

bool
reader_truncated(const reader *in)
{
    return reader_verdict(in).flaw != NULL;
}

bool
reader_is_at(const reader *in, const char *path)
{
    eve_facts other;
    return in->facts.kind == EVE_KIND_FILE && eve_path_facts(path, &other) &&
           eve_same_file(&in->facts, &other);
}
