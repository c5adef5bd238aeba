#include "config.h"

#include "audiofile/parts/chunked.h"

#include <string.h>

/* A file of nothing but empty chunks is not walked to its end. */
#define MAX_VISITS 4096

/* What sox declares, give or take a frame, when it cannot go back to write an AIFF's length. */
#define SOX_PIPED_AIFF_BYTES 0x7F000000

enum {
    FMT_FRAME_BYTES = 12,
    SSND_LEAD_BYTES = 8, /* an offset to the samples, and a block size */
    CAF_LEAD_BYTES = 4,  /* a count of edits */
    AU_OFFSET = 4,
    AU_SIZE = 8,
    AU_HEAD_BYTES = 24,
};

static const chunk_syntax little = {EVE_LITTLE_ENDIAN, 4, 4, 2, false};
static const chunk_syntax big = {EVE_BIG_ENDIAN, 4, 4, 2, false};
static const chunk_syntax wave64 = {EVE_LITTLE_ENDIAN, 16, 8, 8, true};
static const chunk_syntax caf = {EVE_BIG_ENDIAN, 4, 8, 1, false};

typedef struct {
    const char *magic, *audio_chunk;
    const chunk_syntax *syntax;
    int64_t first_chunk;
} container;

static const container containers[] = {
    {"RIFF", "data", &little, 12}, {"RF64", "data", &little, 12}, {"RIFX", "data", &big, 12},
    {"FORM", "SSND", &big, 12},    {"riff", "data", &wave64, 40}, {"caff", "data", &caf, 8},
};

static eve_byte_order
order_of(const chunked *c)
{
    return c->syntax ? c->syntax->order : EVE_BIG_ENDIAN;
}

static uint64_t
number_at(port *file, int64_t at, size_t n_bytes, eve_byte_order order)
{
    unsigned char bytes[8] = {0};
    port_read_at(file, at, bytes, n_bytes);
    return eve_bytes_get(bytes, n_bytes, order);
}

/* What is put in a size that cannot be known yet: all ones by ffmpeg, just under 2 GiB by sox and
 * GStreamer, and 2 GiB by arecord. */
static bool
is_placeholder(uint64_t size)
{
    return (size >= 0x7FFF0000 && size <= 0x80000000) ||
           (size >= 0xFFFF0000 && size <= UINT32_MAX) ||
           (size >= SOX_PIPED_AIFF_BYTES - 64 && size <= SOX_PIPED_AIFF_BYTES + 64);
}

/* -1 if the writer did not know. */
static int64_t
declared_end(port *file, const chunked *c, const size_field *field)
{
    uint64_t size = number_at(file, field->at, field->n_bytes, order_of(c));
    if (field->n_bytes == 0 || size >= PORT_ENDLESS || is_placeholder(size))
        return -1;
    return field->origin + (int64_t)size;
}

static size_field
field_of(int64_t chunk_start, const chunk_syntax *syntax)
{
    int64_t at = chunk_start + (int64_t)syntax->name_bytes;
    int64_t origin = syntax->size_counts_head ? chunk_start : at + (int64_t)syntax->size_bytes;
    return (size_field){at, origin, syntax->size_bytes};
}

/* ds64 is where the 64-bit sizes of an RF64 file are, or 0. */
static void
note_audio_chunk(port *file, int64_t at, const chunk_head *head, int64_t ds64, chunked *c)
{
    c->audio_size = field_of(at, c->syntax);
    if (ds64) {
        c->file_size = (size_field){ds64, c->file_size.origin, 8};
        c->audio_size = (size_field){ds64 + 8, head->body, 8};
    }
    c->part.audio_start = head->body;
    if (c->syntax == &caf)
        c->part.audio_start += CAF_LEAD_BYTES;
    else if (chunk_name_among(head->name, "SSND"))
        c->part.audio_start +=
            SSND_LEAD_BYTES + (int64_t)number_at(file, head->body, 4, EVE_BIG_ENDIAN);
}

static bool
find_audio_chunk(port *file, const container *kind, chunked *c)
{
    c->syntax = kind->syntax;
    if (c->syntax != &caf)
        c->file_size = field_of(c->part.start, c->syntax);
    int64_t at = c->part.start + kind->first_chunk, ds64 = 0;
    chunk_head head;
    for (int i = 0; i < MAX_VISITS && chunk_head_at(file, at, c->syntax, &head); i++) {
        if (chunk_name_among(head.name, kind->audio_chunk)) {
            note_audio_chunk(file, at, &head, ds64, c);
            return true;
        }
        if (chunk_name_among(head.name, "ds64") && strcmp(kind->magic, "RF64") == 0)
            ds64 = head.body;
        if (chunk_name_among(head.name, "fmt "))
            c->has_byte_frames = number_at(file, head.body + FMT_FRAME_BYTES, 2, order_of(c)) == 1;
        at = chunk_skip_padding(file, head.body + head.n_bytes, head.n_bytes, c->syntax);
    }
    return false;
}

static bool
find_audio(port *file, chunked *c)
{
    int64_t start = c->part.start;
    for (size_t i = 0; i < sizeof containers / sizeof *containers; i++)
        if (port_holds(file, start, containers[i].magic, 4))
            return find_audio_chunk(file, &containers[i], c);
    if (!port_holds(file, start, ".snd", 4))
        return false;
    c->part.audio_start = start + (int64_t)number_at(file, start + AU_OFFSET, 4, EVE_BIG_ENDIAN);
    c->audio_size = (size_field){start + AU_SIZE, c->part.audio_start, 4};
    return c->part.audio_start >= start + AU_HEAD_BYTES;
}

bool
chunked_open(port *file, int64_t start, chunked *out)
{
    chunked c = {.part = {.kind = PART_CHUNKED, .start = start}};
    if (!find_audio(file, &c) || c.part.audio_start > file->length)
        return false;
    int64_t end = declared_end(file, &c, &c.file_size);
    c.declared_end = end < 0 ? 0 : end;
    c.declared_audio_end = declared_end(file, &c, &c.audio_size);
    /* Recorders that mean to come back write a size of 0, and so do files with no samples. */
    if (c.declared_audio_end <= c.part.audio_start)
        c.declared_audio_end = -1;
    c.part.audio_end = c.part.audio_start;
    *out = c;
    return true;
}

/* Junk within the size that the header gives for the whole is just damaged metadata. */
static void
finish(port *file, chunked *c, tail after)
{
    if (!after.is_clean && after.end < c->declared_end)
        after = tail_walk(file, c->declared_end, c->syntax, 0);
    c->part.end = after.end;
    c->part.next = after.next;
    c->part.flaw = after.is_clean ? NULL : FLAW_MORE;
    c->is_over = true;
}

/* The samples are over, or else their size is stale. */
static void
pass_declared_end(port *file, chunked *c)
{
    int64_t at = c->part.audio_end;
    if (c->syntax)
        at = chunk_skip_padding(file, at, at - c->part.audio_start, c->syntax);
    tail after = tail_walk(file, at, c->syntax, c->declared_end);
    if (after.is_clean || (after.has_known && !port_holds(file, at, "TAG", 3)))
        finish(file, c, after);
    else
        c->part.outgrew = true;
}

/* A file with no samples may go straight on with chunks of any name. */
static bool
is_empty(port *file, chunked *c)
{
    int64_t at = c->part.audio_start;
    if (c->declared_end <= at)
        return false;
    tail after = tail_walk(file, at, c->syntax, c->declared_end);
    if (after.end == c->declared_end)
        finish(file, c, after);
    return c->is_over;
}

/* The search runs a byte ahead, since that byte may be the padding before a chunk. */
static void
search_for_end(port *file, chunked *c, int64_t position)
{
    part *p = &c->part;
    int64_t end = tail_search(file, p->audio_end, position + 2, c->syntax);
    if (end < 0) {
        p->audio_end = position;
        return;
    }
    tail after = tail_walk(file, end, c->syntax, 0);
    bool is_padded = c->has_byte_frames && end > p->audio_end && after.end > end &&
                     (end - p->audio_start) % 2 == 0 && port_holds(file, end - 1, "", 1);
    p->audio_end = end - is_padded;
    finish(file, c, after);
}

void
chunked_follow(port *file, chunked *c, int64_t position)
{
    part *p = &c->part;
    while (!c->is_over && p->audio_end < position) {
        if (p->audio_end < c->declared_audio_end)
            p->audio_end = c->declared_audio_end;
        else if (p->audio_end == c->declared_audio_end && !p->outgrew)
            pass_declared_end(file, c);
        else if (p->audio_end > p->audio_start || !is_empty(file, c))
            search_for_end(file, c, position);
    }
}

static void
patch_size(chunked *c, const size_field *field, int64_t end)
{
    uint64_t size = (uint64_t)(end - field->origin);
    if (field->n_bytes == 4 && size > UINT32_MAX)
        size = UINT32_MAX;
    if (field->n_bytes > 0)
        port_patch(&c->part.patches, field->at, field->n_bytes, order_of(c), size);
}

void
chunked_mend(const port *file, chunked *c)
{
    part *p = &c->part;
    if (p->audio_end > file->length) {
        p->audio_end = file->length;
        p->flaw = FLAW_DAMAGED;
    }
    if (p->end > file->length || !c->syntax)
        p->end = c->syntax ? file->length : p->audio_end;
    patch_size(c, &c->audio_size, p->audio_end);
    patch_size(c, &c->file_size, p->end);
}
