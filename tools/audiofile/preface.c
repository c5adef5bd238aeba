#include "config.h"

#include "audiofile/preface.h"

#include "audiofile/ogg.h"

#include <stdlib.h>
#include <string.h>

/* ID3v2.4, sections 3 and 4. */
enum {
    ID3_VERSION = 3,
    ID3_FLAGS = 5,
    ID3_SIZE = 6,
    ID3_HEAD_BYTES = 10, /* of the tag, of its footer and of each frame */
    ID3_HAS_FOOTER = 0x10,
    ID3_UTF8 = 3,
};

/* RFC 9639, section 8. */
enum {
    FLAC_START_BYTES = 42, /* "fLaC" and the stream info */
    FLAC_HEAD_BYTES = 4,
    FLAC_LAST = 0x80,
    FLAC_PADDING = 1,
    FLAC_COMMENTS = 4,
    FLAC_PICTURE = 6,
    FLAC_MAX_BLOCKS = 1024,
    FLAC_MAX_BLOCK_BYTES = 0xFFFFFF,
};

static const struct {
    int kind;
    char frame[5];
} id3_frames[] = {
    {SF_STR_TITLE, "TIT2"},     {SF_STR_ARTIST, "TPE1"},      {SF_STR_ALBUM, "TALB"},
    {SF_STR_DATE, "TDRC"},      {SF_STR_TRACKNUMBER, "TRCK"}, {SF_STR_GENRE, "TCON"},
    {SF_STR_COPYRIGHT, "TCOP"}, {SF_STR_COMMENT, "COMM"},
};

/* ID3's sizes have seven bits in each of four bytes. */
static size_t
get_id3_size(const unsigned char *at)
{
    size_t size = 0;
    for (int i = 0; i < 4; i++)
        size = size << 7 | (at[i] & 0x7Fu);
    return size;
}

static void
put_id3_size(unsigned char *at, size_t size)
{
    for (int i = 3; i >= 0; i--, size >>= 7)
        at[i] = size & 0x7F;
}

size_t
preface_measure_id3(const unsigned char *head)
{
    if (memcmp(head, "ID3", 3) != 0 || head[ID3_VERSION] < 2 || head[ID3_VERSION] > 4)
        return 0;
    return get_id3_size(head + ID3_SIZE) +
           (head[ID3_FLAGS] & ID3_HAS_FOOTER ? 2 : 1) * (size_t)ID3_HEAD_BYTES;
}

static bool
scan_id3(port *file, size_t size, chunk_list *list)
{
    list->overflowed |= size > CHUNKS_MAX_BYTES;
    if (size > CHUNKS_MAX_BYTES || (int64_t)size > file->length)
        return true;
    unsigned char *data = chunks_add(list, "ID3 ", size);
    file->position = 0;
    if (data)
        port_read(file, data, size);
    return data != NULL;
}

/* The size of the blocks worth keeping, heads included. Copies up to `room` bytes if given any. */
static size_t
gather_flac(port *file, unsigned char *kept, size_t room)
{
    size_t total = 0;
    unsigned char head[FLAC_HEAD_BYTES] = {0};
    file->position = 4;
    for (int i = 0; i < FLAC_MAX_BLOCKS && !(head[0] & FLAC_LAST); i++) {
        if (port_read(file, head, sizeof head) < sizeof head)
            break;
        size_t size = (size_t)eve_bytes_get(head + 1, 3, EVE_BIG_ENDIAN);
        int64_t end = file->position + (int64_t)size;
        unsigned char type = head[0] & (FLAC_LAST - 1);
        if ((type == FLAC_COMMENTS || type == FLAC_PICTURE) && end <= file->length) {
            if (kept && total + sizeof head + size <= room) {
                kept[total] = type;
                port_read(file, eve_bytes_put(kept + total + 1, 3, EVE_BIG_ENDIAN, size), size);
            }
            total += sizeof head + size;
        }
        if (total > CHUNKS_MAX_BYTES)
            break;
        file->position = end;
    }
    return total;
}

static bool
scan_flac(port *file, chunk_list *list)
{
    size_t size = gather_flac(file, NULL, 0);
    list->overflowed |= size > CHUNKS_MAX_BYTES;
    if (size > CHUNKS_MAX_BYTES || size == 0)
        return true;
    unsigned char *data = chunks_add(list, "fLaC", size);
    if (data)
        gather_flac(file, data, size);
    return data != NULL;
}

/* Comments are the encoder's name, a count, and that many texts, each after its length. Gives their
 * size without what follows them; 0 if they are damaged. */
static size_t
measure_comments(const unsigned char *bytes, size_t n_bytes)
{
    uint64_t at = n_bytes < 4 ? n_bytes : 4 + eve_bytes_get(bytes, 4, EVE_LITTLE_ENDIAN);
    if (at + 4 > n_bytes)
        return 0;
    uint64_t count = eve_bytes_get(bytes + at, 4, EVE_LITTLE_ENDIAN);
    for (at += 4; count > 0 && at + 4 <= n_bytes; count--)
        at += 4 + eve_bytes_get(bytes + at, 4, EVE_LITTLE_ENDIAN);
    return count == 0 && at <= n_bytes ? (size_t)at : 0;
}

/* Ogg's comments have the form of FLAC's, and are kept as such a block. */
static bool
scan_ogg(port *file, chunk_list *list)
{
    size_t n_bytes = ogg_read_comments(file, NULL, FLAC_MAX_BLOCK_BYTES);
    unsigned char *packet = calloc(n_bytes + 1, 1), *block = NULL;
    if (!packet)
        return false;
    size_t size = measure_comments(packet, ogg_read_comments(file, packet, n_bytes));
    list->overflowed = size == 0 && n_bytes == FLAC_MAX_BLOCK_BYTES;
    if (size > 0 && (block = chunks_add(list, "fLaC", FLAC_HEAD_BYTES + size))) {
        block[0] = FLAC_COMMENTS;
        memcpy(eve_bytes_put(block + 1, 3, EVE_BIG_ENDIAN, size), packet, size);
    }
    free(packet);
    return size == 0 || block;
}

bool
preface_scan(port *file, chunk_list *list)
{
    unsigned char head[ID3_HEAD_BYTES];
    file->position = 0;
    if (port_read(file, head, sizeof head) < sizeof head)
        return true;
    if (preface_measure_id3(head) > 0)
        return scan_id3(file, preface_measure_id3(head), list);
    if (memcmp(head, "OggS", 4) == 0)
        return scan_ogg(file, list);
    return memcmp(head, "fLaC", 4) != 0 || scan_flac(file, list);
}

/* The size of the frames. Writes them too if `at`, which is zeroed, is not NULL. */
static size_t
make_id3_frames(SNDFILE *from, unsigned char *at)
{
    size_t total = 0;
    for (size_t i = 0; i < sizeof id3_frames / sizeof *id3_frames; i++) {
        const char *text = sf_get_string(from, id3_frames[i].kind);
        if (!text || !*text)
            continue;
        /* A comment has a language, here unknown, and an empty title. */
        bool is_comment = id3_frames[i].kind == SF_STR_COMMENT;
        size_t lead = is_comment ? 5 : 1, size = lead + strlen(text) + 1;
        if (at) {
            unsigned char *body = at + total + ID3_HEAD_BYTES;
            memcpy(at + total, id3_frames[i].frame, 4);
            put_id3_size(at + total + 4, size);
            body[0] = ID3_UTF8;
            memset(body + 1, 'X', is_comment ? 3 : 0);
            memcpy(body + lead, text, strlen(text) + 1);
        }
        total += ID3_HEAD_BYTES + size;
    }
    return total;
}

/* A chunk may be padded beyond its tag, and in an MP3 the rest would be taken for audio. */
static bool
copy_id3(const chunk *tag, chunk_list *list)
{
    size_t size = tag->size < ID3_HEAD_BYTES ? 0 : preface_measure_id3(tag->data);
    return size == 0 || size > tag->size ||
           chunks_add_copy(list, "ID3 ", &(chunk){.size = size, .data = tag->data});
}

bool
preface_add_id3(const sound_info *source, chunk_list *list)
{
    const chunk *tag = chunks_find(&source->chunks, "ID3 ");
    if (tag || (tag = chunks_find(&source->chunks, "id3 ")))
        return copy_id3(tag, list);
    size_t size = source->header ? make_id3_frames(source->header, NULL) : 0;
    if (size == 0)
        return true;
    unsigned char *data = chunks_add(list, "ID3 ", ID3_HEAD_BYTES + size);
    if (!data)
        return false;
    memcpy(data, "ID3", sizeof "ID3");
    data[ID3_VERSION] = 4;
    put_id3_size(data + ID3_SIZE, size);
    make_id3_frames(source->header, data + ID3_HEAD_BYTES);
    return true;
}

static chunk
find_comments(const chunk *blocks)
{
    for (size_t at = 0, size; at + FLAC_HEAD_BYTES <= blocks->size; at += FLAC_HEAD_BYTES + size) {
        unsigned char *body = blocks->data + at + FLAC_HEAD_BYTES;
        size = (size_t)eve_bytes_get(blocks->data + at + 1, 3, EVE_BIG_ENDIAN);
        if (blocks->data[at] == FLAC_COMMENTS && size <= blocks->size - at - FLAC_HEAD_BYTES)
            return (chunk){.size = measure_comments(body, size), .data = body};
    }
    return (chunk){0};
}

bool
preface_add_comments(const sound_info *source, chunk_list *list)
{
    const chunk *blocks = chunks_find(&source->chunks, "fLaC");
    chunk comments = blocks ? find_comments(blocks) : (chunk){0};
    return comments.size == 0 || chunks_add_copy(list, "OggS", &comments);
}

/* The stream info moves to the front and the blocks follow it. The encoder always writes comments
 * next; a file may have only one such block, so that one becomes padding. */
bool
preface_insert_flac(const chunk *blocks, port *file)
{
    unsigned char start[FLAC_START_BYTES], head[FLAC_HEAD_BYTES];
    file->position = (int64_t)blocks->size;
    if (port_read(file, start, sizeof start) < sizeof start ||
        port_read(file, head, sizeof head) < sizeof head)
        return false;
    file->position = 0;
    port_write(file, start, sizeof start);
    port_write(file, blocks->data, blocks->size);
    head[0] = (head[0] & FLAC_LAST) | FLAC_PADDING;
    port_write(file, head, sizeof head);
    static const char zeros[256];
    for (size_t left = (size_t)eve_bytes_get(head + 1, 3, EVE_BIG_ENDIAN), n; left > 0; left -= n) {
        n = left < sizeof zeros ? left : sizeof zeros;
        port_write(file, zeros, n);
    }
    return !file->cause;
}
