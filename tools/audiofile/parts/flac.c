/* The length in a FLAC header is hidden from the decoder, which then goes on to the last frame. */
#include "config.h"

#include "audiofile/parts/parts.h"
#include "audiofile/parts/tail.h"

/* RFC 9639, section 8. */
enum {
    FIRST_BLOCK = 4,
    BLOCK_HEAD_BYTES = 4,
    LAST_BLOCK = 0x80,
    MAX_BLOCKS = 1024,
    LENGTH = 21, /* the last 36 bits of five bytes */
    LENGTH_BYTES = 5,
};
#define LENGTH_MASK ((UINT64_C(1) << 36) - 1)

static int64_t
skip_blocks(port *file, int64_t at)
{
    unsigned char head[BLOCK_HEAD_BYTES] = {0};
    for (int i = 0; i < MAX_BLOCKS && !(head[0] & LAST_BLOCK); i++) {
        if (port_read_at(file, at, head, sizeof head) < sizeof head)
            break;
        at += BLOCK_HEAD_BYTES + (int64_t)eve_bytes_get(head + 1, 3, EVE_BIG_ENDIAN);
    }
    return at < file->length ? at : file->length;
}

bool
flac_find(port *file, int64_t start, part *out)
{
    unsigned char bytes[LENGTH_BYTES];
    if (!port_holds(file, start, "fLaC", 4) ||
        port_read_at(file, start + LENGTH, bytes, sizeof bytes) < sizeof bytes)
        return false;
    uint64_t packed = eve_bytes_get(bytes, sizeof bytes, EVE_BIG_ENDIAN);
    *out = (part){.kind = PART_FLAC, .start = start, .n_frames = (int64_t)(packed & LENGTH_MASK)};
    port_patch(&out->patches, start + LENGTH, sizeof bytes, EVE_BIG_ENDIAN, packed & ~LENGTH_MASK);
    out->audio_start = skip_blocks(file, start + FIRST_BLOCK);
    out->end = out->audio_end = tail_search(file, out->audio_start, PORT_ENDLESS, NULL);
    out->next = tail_walk(file, out->end, NULL, 0).next;
    return true;
}
