/* A part of an MP3 file is an unbroken run of frames of one rate and number of channels. Its first
 * frame may hold a Xing tag, whose count of frames is all that the decoder would read. */
#include "config.h"

#include "audiofile/parts/parts.h"
#include "audiofile/parts/tail.h"

#include <string.h>

/* Other data can pass for a frame or two, but hardly for so many in a row. */
#define SURE_FRAMES 4
#define MAX_TAG_PADDING_BYTES 4096

enum {
    HEAD_BYTES = 4,
    MAX_SIDE_BYTES = 32,
    XING_FRAMES = 8,
    XING_BYTES = 12,
    XING_HAS_FRAMES = 1,
    XING_HAS_BYTES = 2,
    XING_SIZE = 16,
};

typedef struct {
    int64_t n_bytes;
    unsigned kind; /* equal for frames of one stream */
    int64_t xing;  /* where in the file its Xing tag is; 0 if it has none */
} mp3_frame;

/* ISO/IEC 11172-3, section 2.4.2.3, and 13818-3. Gives 0 for no frame, or one of free format. */
static int64_t
measure_frame(const unsigned char *head)
{
    static const short kbits[5][16] = {
        {0, 32, 64, 96, 128, 160, 192, 224, 256, 288, 320, 352, 384, 416, 448},
        {0, 32, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320, 384},
        {0, 32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320},
        {0, 32, 48, 56, 64, 80, 96, 112, 128, 144, 160, 176, 192, 224, 256},
        {0, 8, 16, 24, 32, 40, 48, 56, 64, 80, 96, 112, 128, 144, 160},
    };
    static const int rates_hz[4] = {44100, 48000, 32000}, divisors[4] = {4, 0, 2, 1};
    int divisor = divisors[head[1] >> 3 & 3], layer = 4 - (head[1] >> 1 & 3);
    if (head[0] != 0xFF || head[1] < 0xE0 || divisor == 0 || layer == 4)
        return 0;
    int row = divisor == 1 ? layer - 1 : layer == 1 ? 3 : 4;
    int bits_a_second = 1000 * kbits[row][head[2] >> 4];
    int rate_hz = rates_hz[head[2] >> 2 & 3] / divisor, padding = head[2] >> 1 & 1;
    if (bits_a_second == 0 || rate_hz == 0)
        return 0;
    if (layer == 1)
        return (int64_t)4 * (12 * bits_a_second / rate_hz + padding);
    return (layer == 3 && divisor > 1 ? 72 : 144) * bits_a_second / rate_hz + padding;
}

static bool
frame_at(port *file, int64_t at, mp3_frame *out)
{
    unsigned char bytes[HEAD_BYTES + MAX_SIDE_BYTES + 4] = {0};
    if (port_read_at(file, at, bytes, sizeof bytes) < HEAD_BYTES)
        return false;
    bool is_mono = bytes[3] >> 6 == 3, is_mpeg1 = (bytes[1] >> 3 & 3) == 3;
    int side_bytes = is_mpeg1 ? (is_mono ? 17 : MAX_SIDE_BYTES) : (is_mono ? 9 : 17);
    const unsigned char *word = bytes + HEAD_BYTES + side_bytes;
    bool has_xing = memcmp(word, "Xing", 4) == 0 || memcmp(word, "Info", 4) == 0;
    *out = (mp3_frame){.n_bytes = measure_frame(bytes),
                       .kind = (bytes[1] & 0x1Eu) << 8 | (bytes[2] & 0x0Cu) | is_mono,
                       .xing = has_xing ? at + HEAD_BYTES + side_bytes : 0};
    return out->n_bytes > 0;
}

static bool
starts_run(port *file, int64_t at)
{
    mp3_frame first, frame;
    if (!frame_at(file, at, &first))
        return false;
    for (int i = 0; i < SURE_FRAMES && at != file->length; i++, at += frame.n_bytes)
        if (!frame_at(file, at, &frame) || frame.kind != first.kind)
            return false;
    return true;
}

/* -1 if there is none. */
static int64_t
search_for_run(port *file, int64_t at)
{
    unsigned char block[4096];
    for (size_t n; (n = port_read_at(file, at, block, sizeof block)) > 0; at += (int64_t)n)
        for (size_t i = 0; i < n; i++)
            if (block[i] == 0xFF && starts_run(file, at + (int64_t)i))
                return at + (int64_t)i;
    return -1;
}

/* Some encoders count the tag's own frame, and some do not. */
static void
mend_xing(port *file, int64_t xing, int64_t n_frames, part *p)
{
    unsigned char tag[XING_SIZE] = {0};
    port_read_at(file, xing, tag, sizeof tag);
    unsigned flags = tag[XING_FRAMES - 1];
    if (!(flags & XING_HAS_FRAMES))
        return;
    int64_t declared = (int64_t)eve_bytes_get(tag + XING_FRAMES, 4, EVE_BIG_ENDIAN);
    if (declared > n_frames + 1)
        p->flaw = FLAW_DAMAGED;
    p->outgrew = declared > 0 && declared < n_frames - 1;
    port_patch(&p->patches, xing + XING_FRAMES, 4, EVE_BIG_ENDIAN, (uint64_t)n_frames);
    /* Of no use here, but mpg123 prints a complaint unless it covers all but an ID3v1 tag. */
    int64_t end = p->end;
    if (end - ID3V1_BYTES >= p->audio_end && port_holds(file, end - ID3V1_BYTES, "TAG", 3))
        end -= ID3V1_BYTES;
    if (flags & XING_HAS_BYTES)
        port_patch(&p->patches, xing + XING_BYTES, 4, EVE_BIG_ENDIAN,
                   (uint64_t)(end - p->audio_start));
}

/* Gives the count of frames after the first. */
static int64_t
follow_run(port *file, mp3_frame first, part *p)
{
    mp3_frame frame;
    int64_t at = p->audio_start + first.n_bytes, n_after = 0;
    for (; frame_at(file, at, &frame) && frame.kind == first.kind && !frame.xing; n_after++) {
        if (at + frame.n_bytes > file->length) {
            p->flaw = FLAW_DAMAGED;
            break;
        }
        at += frame.n_bytes;
    }
    p->end = p->audio_end = at < file->length ? at : file->length;
    return n_after;
}

/* Frames that come after anything but tags and their padding have lost some before them. */
static void
look_past_run(port *file, part *p)
{
    tail after = tail_walk(file, p->audio_end, NULL, 0);
    int64_t run = after.next ? -1 : search_for_run(file, after.end);
    p->next = run < 0 ? after.next : run;
    if (!p->next && after.end <= file->length)
        p->end = after.end;
    if (!p->flaw && run > after.end + (after.has_known ? MAX_TAG_PADDING_BYTES : 0))
        p->flaw = FLAW_DAMAGED;
    if (!p->flaw && run < 0 && !after.is_clean)
        p->flaw = FLAW_MORE;
}

bool
mp3_find(port *file, int64_t start, bool skips_junk, part *out)
{
    int64_t first = tail_skip_tags(file, start);
    int64_t run = starts_run(file, first) ? first : skips_junk ? search_for_run(file, first) : -1;
    mp3_frame frame;
    if (run < 0 || !frame_at(file, run, &frame))
        return false;
    *out = (part){.kind = PART_MP3, .start = run == first ? start : run, .audio_start = run};
    int64_t n_after = follow_run(file, frame, out);
    look_past_run(file, out);
    if (frame.xing)
        mend_xing(file, frame.xing, n_after, out);
    return true;
}
