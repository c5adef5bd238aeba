#include "config.h"

#include "audiofile/parts/decoder.h"

#include "audiofile/formats.h"
#include "audiofile/parts/chunked.h"
#include "audiofile/preface.h"
#include "cli/text.h"

#include <stdlib.h>
#include <strings.h>

#define BLOCK_SAMPLES 32768
#define GRAIN_FRAMES 192 /* divides the frames of every layer of MP3 */

/* One part, as libsndfile has it open. */
typedef struct {
    chunked found; /* of any part but a pipe's, only found.part */
    SF_INFO info;
    port whole, audio; /* views of the file */
    SNDFILE *header;
    SNDFILE *samples;   /* header, or a second handle where that would not give them all */
    int64_t n_promised; /* -1 if it does not say */
    int64_t n_most, n_read;
    bool had_error;
} open_part;

struct decoder {
    port *file;
    sound_info *info;
    open_part first, later, *now; /* now is NULL at the end */
    sound_verdict verdict;
    short steps[BLOCK_SAMPLES];
};

static int64_t
frame_bytes(const open_part *p)
{
    return (int64_t)format_sample_bytes(p->info.format) * p->info.channels;
}

static port
view_of(port *file, const part *p, int64_t start, int64_t end)
{
    return (port){.whole = file, .patches = &p->patches, .start = start, .length = end - start};
}

static bool
can_be_bare(const open_part *p)
{
    return format_is_wav(p->info.format) && frame_bytes(p) > 0 &&
           p->found.part.kind == PART_CHUNKED &&
           (p->info.format & SF_FORMAT_ENDMASK) != SF_ENDIAN_BIG;
}

/* Read a WAV's samples as bare ones, where no size in its header can say how many there are. */
static bool
open_bare(port *file, open_part *p, int64_t end, sound_refusal *why)
{
    p->audio = view_of(file, &p->found.part, p->found.part.audio_start, end);
    SF_INFO bare = {.samplerate = p->info.samplerate,
                    .channels = p->info.channels,
                    .format = SF_FORMAT_RAW | SF_ENDIAN_LITTLE | format_encoding(p->info.format)};
    p->samples = sound_open_port(&p->audio, SFM_READ, &bare, why);
    return p->samples != NULL;
}

static bool
open_streamed(port *pipe, int64_t start, open_part *p, sound_refusal *why)
{
    *why = (sound_refusal){"Not uncompressed WAV"};
    if (!chunked_open(pipe, start, &p->found))
        return false;
    const chunked *c = &p->found;
    p->whole = view_of(pipe, &c->part, start, c->part.audio_start);
    p->header = sound_open_port(&p->whole, SFM_READ, &p->info, why);
    if (!p->header || !can_be_bare(p))
        return false;
    p->n_promised = c->declared_audio_end < 0
                        ? -1
                        : (c->declared_audio_end - c->part.audio_start) / frame_bytes(p);
    return open_bare(pipe, p, PORT_ENDLESS, why);
}

static bool
check_chunked(port *file, open_part *p, sound_refusal *why)
{
    part *found = &p->found.part;
    int64_t n_bytes = found->audio_end - found->audio_start;
    if (frame_bytes(p) == 0) {
        /* Codecs keep counts of their own, which may be stale too. In WAV, MP3's is a guess. */
        if (!found->flaw && (found->outgrew || (n_bytes > 0 && p->info.frames == 0)))
            found->flaw = FLAW_DAMAGED;
        if (format_encoding(p->info.format) == FORMAT_MP3)
            p->n_promised = -1;
        return true;
    }
    /* libsndfile reads a Wave64 file's last chunks as samples. */
    p->n_promised = p->n_most = n_bytes / frame_bytes(p);
    if (p->info.frames >= p->n_promised)
        return true;
    if (!can_be_bare(p)) {
        found->flaw = FLAW_DAMAGED;
        return true;
    }
    return open_bare(file, p, found->audio_end, why);
}

/* An MP3 without a Xing tag gets a length guessed from its first frame, and libsndfile stops there,
 * which at a variable bit rate loses much. Unable to find the end, it makes no guess. */
static void
avoid_guessed_length(port *file, open_part *p)
{
    const part *found = &p->found.part;
    p->audio = found->kind == PART_MP3 ? view_of(file, found, found->audio_start, found->audio_end)
                                       : view_of(file, found, found->start, found->end);
    p->audio.hides_end = true;
    SF_INFO info = {0};
    SNDFILE *samples = sound_open_port(&p->audio, SFM_READ, &info, &(sound_refusal){0});
    if (samples) {
        p->samples = samples;
        p->n_promised = info.frames == SF_COUNT_MAX ? -1 : info.frames;
    }
}

static bool
open_stored(port *file, int64_t start, const char *path, open_part *p, sound_refusal *why)
{
    const part *found = &p->found.part;
    p->found.part = part_find(file, start, path && strcasecmp(path_extension(path), ".mp3") == 0);
    p->found.is_over = true;
    p->whole = view_of(file, found, found->start, found->end);
    p->header = sound_open_port(&p->whole, SFM_READ, &p->info, why);
    if (!p->header && path && found->kind == PART_OTHER && file->length > 0)
        p->header = sound_open_path(path, &p->info, &(sound_refusal){0});
    if (!(p->samples = p->header))
        return false;
    p->n_promised = p->info.frames >= PORT_ENDLESS / 64 ? -1 : p->info.frames;
    if (found->n_frames > 0)
        p->n_promised = found->n_frames;
    if (format_container(p->info.format) == FORMAT_MPEG)
        avoid_guessed_length(file, p);
    return found->kind != PART_CHUNKED || check_chunked(file, p, why);
}

static bool
open_at(port *file, int64_t start, const char *path, open_part *p, sound_refusal *why)
{
    *p = (open_part){.n_most = PORT_ENDLESS};
    return file->seeks ? open_stored(file, start, path, p, why)
                       : open_streamed(file, start, p, why);
}

static void
close_part(open_part *p)
{
    if (p->samples && p->samples != p->header)
        sf_close(p->samples);
    if (p->header)
        sf_close(p->header);
    p->samples = p->header = NULL;
}

bool
decoder_can_stream(port *pipe)
{
    open_part trial = {0};
    bool can = open_streamed(pipe, 0, &trial, &(sound_refusal){0});
    close_part(&trial);
    return can;
}

static bool
gather_metadata(decoder *d)
{
    const part *found = &d->first.found.part;
    port view = d->first.whole;
    chunk_list *chunks = &d->info->chunks;
    if (found->kind == PART_CHUNKED)
        return chunks_scan(&view, found->audio_end - found->start, chunks);
    /* An ID3 tag may stand in front of FLAC or Ogg, too. */
    return preface_scan(&view, chunks) && (found->start == 0 || preface_scan(d->file, chunks));
}

static void
describe(const open_part *first, sound_info *info)
{
    info->header = first->header;
    info->format = first->info.format;
    info->rate_hz = first->info.samplerate;
    info->n_channels = (size_t)first->info.channels;
    info->n_frames = first->found.part.next ? -1 : first->n_promised;
}

decoder *
decoder_open(port *file, const char *path, sound_info *info, sound_refusal *why)
{
    *why = (sound_refusal){"Out of memory"};
    decoder *d = calloc(1, sizeof *d);
    if (!d)
        return NULL;
    d->file = file;
    d->info = info;
    d->now = &d->first;
    if (!open_at(file, 0, path, &d->first, why) || !gather_metadata(d)) {
        decoder_close(d);
        return NULL;
    }
    describe(&d->first, info);
    info->is_stream = !file->seeks;
    d->verdict.flaw = d->first.found.part.flaw;
    return d;
}

void
decoder_close(decoder *d)
{
    if (!d)
        return;
    close_part(&d->first);
    close_part(&d->later);
    chunks_clear(&d->info->chunks);
    d->info->header = NULL;
    free(d);
}

static void
note_flaw(decoder *d, const char *flaw)
{
    if (!d->verdict.flaw)
        d->verdict.flaw = flaw;
}

/* An error just where the header says that the audio ends is litter after it. */
static void
judge_part(decoder *d, const open_part *p)
{
    if (p->n_read < p->n_promised || (p->had_error && p->n_read != p->n_promised))
        note_flaw(d, FLAW_DAMAGED);
    note_flaw(d, p->found.part.flaw);
    d->verdict.outgrew |= p->found.part.outgrew || (p->n_promised > 0 && p->n_read > p->n_promised);
}

/* Whatever holds the first part's samples must hold this one's too. */
static bool
continues(const SF_INFO *first, const SF_INFO *later)
{
    bool are_ogg = format_container(first->format) == SF_FORMAT_OGG &&
                   format_container(later->format) == SF_FORMAT_OGG;
    return later->samplerate == first->samplerate && later->channels == first->channels &&
           (later->format == first->format || are_ogg);
}

static void
go_to_next_part(decoder *d)
{
    int64_t next = d->now->found.part.next;
    judge_part(d, d->now);
    close_part(&d->later);
    d->now = NULL;
    if (next && open_at(d->file, next, NULL, &d->later, &(sound_refusal){0}) &&
        continues(&d->first.info, &d->later.info))
        d->now = &d->later;
    else if (next)
        note_flaw(d, d->later.found.part.flaw ? d->later.found.part.flaw : FLAW_MORE);
    /* Chunks may follow the samples, and their writer would die if nobody read them. */
    if (!d->now)
        port_drain(d->file);
}

/* How many frames may be asked for at once. */
static size_t
safe_to_read(port *file, open_part *p, size_t wanted)
{
    size_t most = BLOCK_SAMPLES / (size_t)p->info.channels;
    /* A read that meets damage in an MP3 gives nothing, so none may reach past a frame's end. In
     * FLAC, a long one gives up on all that follows. */
    if (format_container(p->info.format) == FORMAT_MPEG || p->found.part.kind == PART_FLAC)
        most = GRAIN_FRAMES - (size_t)(p->n_read % GRAIN_FRAMES);
    wanted = wanted < most ? wanted : most;
    if (file->seeks)
        return p->n_most - p->n_read < (int64_t)wanted ? (size_t)(p->n_most - p->n_read) : wanted;
    int64_t at = p->found.part.audio_start + p->n_read * frame_bytes(p);
    port_forget(file, at);
    chunked_follow(file, &p->found, at + (int64_t)wanted * frame_bytes(p));
    int64_t n_sure = (p->found.part.audio_end - at) / frame_bytes(p);
    return n_sure < (int64_t)wanted ? (size_t)n_sure : wanted;
}

/* libsndfile's own conversion of 16 bits goes a sample at a time, in small reads. */
static sf_count_t
read_floats(decoder *d, float *restrict floats, sf_count_t n_frames)
{
    const open_part *p = d->now;
    if (format_encoding(p->info.format) != SF_FORMAT_PCM_16)
        return sf_readf_float(p->samples, floats, n_frames);
    n_frames = sf_readf_short(p->samples, d->steps, n_frames);
    for (sf_count_t i = 0, n = n_frames * p->info.channels; i < n; i++)
        floats[i] = (float)d->steps[i] * 0x1p-15f;
    return n_frames;
}

size_t
decoder_read(decoder *d, float *floats, double *doubles, size_t max_frames)
{
    size_t done = 0;
    while (d->now && done < max_frames && !d->file->cause) {
        open_part *p = d->now;
        size_t first = done * d->info->n_channels;
        sf_count_t n = (sf_count_t)safe_to_read(d->file, p, max_frames - done);
        if (n > 0) {
            n = floats ? read_floats(d, floats + first, n)
                       : sf_readf_double(p->samples, doubles + first, n);
            p->had_error |= sf_error(p->samples) != SF_ERR_NO_ERROR;
        }
        if (n <= 0) {
            go_to_next_part(d);
            continue;
        }
        p->n_read += n;
        done += (size_t)n;
    }
    return done;
}

sound_verdict
decoder_verdict(const decoder *d)
{
    return d->verdict;
}
